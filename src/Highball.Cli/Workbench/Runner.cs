using System.Diagnostics;
using Highball.Formats;
using Highball.Model;
using Highball.Planning;

namespace Highball.Cli.Workbench;

/// <summary>Plans in the background, one run at a time, and keeps the latest plan.</summary>
internal sealed class Runner : IDisposable
{
    private const int MostSeconds = 3600;
    private const int MostSecondsToWait = 60;
    private const int MostWorthHours = 1000;

    private readonly Lock gate = new();
    private readonly Stopwatch clock = new();
    private CancellationTokenSource stop = new();
    private Task run = Task.CompletedTask;
    private volatile Func<string> progress = () => "";
    private RunStatus status;
    private Fault[] errors = [];
    private FinishedPlan? latest;

    public FinishedPlan Latest => latest ?? throw Refusal.Missing("plan yet", "Plan the scenario first.");

    public void Start(ScenarioVersion snapshot, RunOrder order)
    {
        lock (gate)
        {
            if (status == RunStatus.Running)
            {
                throw Refusal.Busy("A run is going on.", "Wait for the run to end, or stop it.");
            }

            Scenario scenario = snapshot.RequireSound();
            FinishedPlan? before = latest?.Title == snapshot.Title ? latest : null;
            PlanOptions options = Options(order, before?.Result.Plan);
            stop.Dispose();
            stop = new CancellationTokenSource();
            status = RunStatus.Running;
            errors = [];
            progress = () => "finding a first plan and its bounds";
            clock.Restart();
            CancellationToken stopped = stop.Token;
            run = Task.Factory.StartNew(
                () => Plan(snapshot, scenario, options, before, stopped),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }
    }

    public void Stop()
    {
        lock (gate)
        {
            stop.Cancel();
        }
    }

    /// <summary>The state once the run has ended, or so many seconds have passed.</summary>
    public async Task<RunState> StateAfter(double seconds)
    {
        await run.WaitAsync(TimeSpan.FromSeconds(seconds > 0 ? Math.Min(seconds, MostSecondsToWait) : 0))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (gate)
        {
            return new RunState(
                status,
                Math.Round(clock.Elapsed.TotalSeconds, 3),
                status == RunStatus.Running ? progress() : "",
                errors,
                latest?.State
            );
        }
    }

    public void Dispose()
    {
        Stop();
        stop.Dispose();
    }

    private PlanOptions Options(RunOrder order, Plan? before)
    {
        Dictionary<string, Stages> stages = Enum.GetValues<Stages>().ToDictionary(EnumNames.Of);
        if (
            order.TimeLimit is < 0 or > MostSeconds
            || order.Iterations < 0
            || order.LocomotiveWorthH is < 0 or > MostWorthHours
            || order.Stages?.All(name => stages.ContainsKey(name ?? "")) == false
        )
        {
            throw Refusal.Bad(
                "An option is out of range.",
                $"The time limit is from 0 to {MostSeconds} s, "
                    + $"a locomotive is worth from 0 to {MostWorthHours} h, "
                    + $"and the stages are {Words.List(stages.Keys)}."
            );
        }

        // A run that is limited by its iterations alone still ends in time.
        double? seconds = order.TimeLimit ?? (order.Iterations is null ? null : MostSeconds);
        return new PlanOptions
        {
            TimeLimit = seconds is null ? null : TimeSpan.FromSeconds(seconds.Value),
            Iterations = order.Iterations,
            Seed = order.Seed,
            Stages = order.Stages?.Aggregate(Stages.Paths, (all, name) => all | stages[name]),
            Feedback = order.Feedback,
            LocomotiveWorth = order.LocomotiveWorthH is double hours ? TimeSpan.FromHours(hours) : null,
            From = order.Mode == RunMode.Fresh ? null : before,
            KeepsAll = order.Mode == RunMode.KeepAll,
            Pinned = [.. order.Pins?.OfType<string>() ?? []],
            OnProgress = words => progress = words,
        };
    }

    private void Plan(
        ScenarioVersion snapshot,
        Scenario scenario,
        PlanOptions options,
        FinishedPlan? before,
        CancellationToken stopped
    )
    {
        FinishedPlan? finished = null;
        Fault[] faults = [];
        try
        {
            PlanResult result = Planner.Plan(scenario, options, stopped);
            if (before is not null)
            {
                result.Changes ??= PlanDifferences.Of(before.Result.Plan, result, _ => null);
            }

            finished = new FinishedPlan(snapshot, result, before?.Result, (latest?.State.Number ?? 0) + 1);
        }
        catch (Exception e)
        {
            faults = Guard.FaultsOf(e);
        }

        lock (gate)
        {
            clock.Stop();
            latest = finished ?? latest;
            errors = faults;
            status = finished is null ? RunStatus.Failed : RunStatus.Done;
        }
    }
}
