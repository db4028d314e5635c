using Highball.Checking;
using Highball.Model;
using Highball.Optimization;
using Highball.Paths;

namespace Highball.Planning;

/// <summary>Makes plans.</summary>
public static class Planner
{
    /// <summary>Plans the scenario's requests and catalogue, and checks the plan.</summary>
    /// <param name="scenario">The network, the fixed trains and the requests.</param>
    /// <param name="options">The limits and the method; the defaults if null.</param>
    /// <param name="cancellation">
    /// Ends the search early. The best plan so far is returned, and nothing is thrown.
    /// </param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// A limit is negative, or the number of threads is below one.
    /// </exception>
    /// <exception cref="InvalidOperationException">The plan failed its check, which is a fault in Highball.</exception>
    public static PlanResult Plan(
        Scenario scenario,
        PlanOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new();
        ArgumentOutOfRangeException.ThrowIfLessThan(
            options.TimeLimit ?? TimeSpan.Zero,
            TimeSpan.Zero,
            nameof(options.TimeLimit)
        );
        ArgumentOutOfRangeException.ThrowIfNegative(options.Iterations ?? 0, nameof(options.Iterations));
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads ?? 1, 1, nameof(options.Threads));

        TimeSpan? limit = options.TimeLimit ?? (options.Iterations is null ? DefaultTimeLimit(scenario) : null);
        Deadline deadline = Deadline.After(options.TimeLeft ?? limit, cancellation);
        int threads = options.ThreadsToUse;

        // This fills the core that is idle while the planner sets up.
        Task<int> fixedConflicts = new(() => Checker.Check(scenario).Count, TaskCreationOptions.LongRunning);
        if (threads > 1)
        {
            fixedConflicts.Start();
        }
        else
        {
            fixedConflicts.RunSynchronously();
        }

        SearchBudget budget = new(deadline, options.Iterations, options.Seed, threads);
        PathsResult paths = new PathPlanner(
            scenario,
            PlanOptions.MethodNames[(int)options.PathMethod],
            budget,
            options.OnPathProgress
        ).Plan();

        Plan plan = new(paths.Trains, [.. paths.Rejections.Select(rejection => rejection.Request)]);
        Vouch(scenario, plan, paths);
        return new(
            scenario,
            plan,
            paths,
            new(options.Seed, threads, limit, options.Iterations, cancellation.IsCancellationRequested)
        )
        {
            FixedConflicts = fixedConflicts.GetAwaiter().GetResult(),
        };
    }

    /// <summary>Throws unless the plan keeps every rule, and its figures are its own and within their bounds.</summary>
    internal static void Vouch(Scenario scenario, Plan plan, PathsResult paths)
    {
        if (Checker.Check(scenario, plan) is [Violation first, ..] violations)
        {
            throw new InvalidOperationException(
                $"The plan failed its check with {Words.Count(violations.Count, "violation")}. The first is {first}"
            );
        }

        HashSet<string> running = [.. plan.Trains.Select(train => train.Id)];
        decimal weight = scenario.Wanted.Where(request => running.Contains(request.Id)).Sum(request => request.Weight);
        long journey = plan.Trains.Sum(train => (long)train.JourneySeconds);
        if (
            weight != paths.Weight.Value
            || weight > paths.Weight.Bound
            || journey != paths.JourneySeconds.Value
            || journey < paths.JourneySeconds.Bound
        )
        {
            throw new InvalidOperationException("The plan's figures disagree with its trains or with their bounds.");
        }
    }

    private static TimeSpan DefaultTimeLimit(Scenario scenario) =>
        TimeSpan.FromSeconds(Math.Min(1 + (scenario.Requests.Count / 40) + (scenario.PathsOnOffer.Count / 1000), 120));
}
