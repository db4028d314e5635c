using System.Diagnostics;
using Highball.Formats;
using Highball.Model;
using Highball.Planning;
using Microsoft.AspNetCore.Http;

namespace Highball.Cli.Workbench;

/// <summary>Plans in the background, one run at a time, and keeps the latest plan.</summary>
internal sealed class Runner : IDisposable
{
    private const int MostSeconds = 3600;

    private readonly Lock gate = new();
    private readonly Stopwatch clock = new();
    private CancellationTokenSource stop = new();
    private Task run = Task.CompletedTask;
    private volatile Func<string> progress = () => "";
    private RunStatus status;
    private Fault[] errors = [];
    private FinishedPlan? latest;

    public FinishedPlan Latest => latest ?? throw Refusal.Missing("plan yet", "Plan the scenario first.");

    public void Start(ScenarioVersion draft, RunOrder order)
    {
        lock (gate)
        {
            if (status == RunStatus.Running)
            {
                throw new Refusal(
                    StatusCodes.Status409Conflict,
                    "busy",
                    "A run is going on.",
                    "Wait for it, or stop it."
                );
            }

            Scenario scenario = draft.RequireSound();
            FinishedPlan? before = latest?.Title == draft.Title ? latest : null;
            PlanOptions options = Options(order, before?.Result.Plan);
            stop.Dispose();
            (stop, status, errors, progress) = (new(), RunStatus.Running, [], () => "a first plan, and its bounds");
            clock.Restart();
            CancellationToken stopped = stop.Token;
            run = Task.Factory.StartNew(
                () => Plan(draft, scenario, options, before, stopped),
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
        await run.WaitAsync(TimeSpan.FromSeconds(seconds > 0 ? Math.Min(seconds, 60) : 0))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (gate)
        {
            return new(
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
        Dictionary<string, Stages> stages = Enum.GetValues<Stages>().ToDictionary(Names.Of);
        if (
            order.TimeLimit is < 0 or > MostSeconds
            || order.Iterations < 0
            || order.LocomotiveWorthH is < 0 or > 1000
            || order.Stages?.All(name => stages.ContainsKey(name ?? "")) == false
        )
        {
            throw Refusal.Bad(
                "An option is out of range.",
                $"The time limit is from 0 to {MostSeconds} s, a locomotive is worth from 0 to 1000 h, and the stages are {Words.List(stages.Keys)}."
            );
        }

        return new()
        {
            TimeLimit = (order.TimeLimit ?? (order.Iterations is null ? null : MostSeconds)) is double seconds
                ? TimeSpan.FromSeconds(seconds)
                : null,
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
        ScenarioVersion draft,
        Scenario scenario,
        PlanOptions options,
        FinishedPlan? before,
        CancellationToken stopped
    )
    {
        (FinishedPlan? finished, Fault[] faults) = (null, []);
        try
        {
            PlanResult result = Planner.Plan(scenario, options, stopped);
            result.Changes ??= before is null ? null : PlanDifferences.Of(before.Result.Plan, result, _ => null);
            finished = new(draft, result, before?.Result, (latest?.State.Number ?? 0) + 1);
        }
        catch (Exception e)
        {
            faults = Guard.Describe(e).Faults;
        }

        lock (gate)
        {
            clock.Stop();
            (latest, errors, status) = (
                finished ?? latest,
                faults,
                finished is null ? RunStatus.Failed : RunStatus.Done
            );
        }
    }
}
