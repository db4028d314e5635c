using System.Diagnostics;
using Highball.Model;
using Highball.Wagons;

namespace Highball.Planning;

/// <summary>Makes plans for scenarios.</summary>
public static class Planner
{
    /// <summary>Runs the stages in order, within one time limit, and checks the plan.</summary>
    /// <param name="scenario">The network, the fixed trains and the requests.</param>
    /// <param name="options">The limits, the stages and the methods. If this is null, the defaults apply.</param>
    /// <param name="cancellation">
    /// A token that ends the search early. The best plan so far is then returned, and nothing is thrown.
    /// </param>
    /// <returns>The checked plan, with each stage's figures and reasons.</returns>
    /// <exception cref="ArgumentOutOfRangeException">
    /// A limit is negative, or the number of threads is below one.
    /// </exception>
    /// <exception cref="InputException">A pinned train can't keep its path.</exception>
    /// <exception cref="InvalidOperationException">The plan failed its check, which is a fault in Highball.</exception>
    public static PlanResult Plan(
        Scenario scenario,
        PlanOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new PlanOptions();
        RequireInRange(options);
        return new PlanRun(scenario, options, cancellation).Plan();
    }

    /// <summary>
    /// Plans the scenario without and then with its wagons, and compares the costs of both plans with those of
    /// single-group trains.
    /// </summary>
    internal static CostComparison Compare(Scenario scenario, PlanOptions limits, CancellationToken cancellation)
    {
        Stopwatch clock = Stopwatch.StartNew();
        PlanOptions withoutWagons = new(limits)
        {
            PathMethod = PathMethod.FirstComeFirstServed,
            TimeLimit = limits.TimeLimit * PlanParameters.Default.UnsynchronisedPlanShare,
        };
        Plan unsynchronised = Plan(scenario, withoutWagons, cancellation).Plan;

        PlanOptions withWagons = new(limits)
        {
            Stages = Stages.Wagons,
            SpentElsewhere = limits.SpentElsewhere + clock.Elapsed,
        };
        PlanResult synchronised = Plan(scenario, withWagons, cancellation);
        return new CostComparison(scenario, synchronised, unsynchronised);
    }

    private static void RequireInRange(PlanOptions options)
    {
        TimeSpan timeLimit = options.TimeLimit ?? TimeSpan.Zero;
        TimeSpan locomotiveWorth = options.LocomotiveWorth ?? TimeSpan.Zero;
        ArgumentOutOfRangeException.ThrowIfLessThan(timeLimit, TimeSpan.Zero, nameof(options.TimeLimit));
        ArgumentOutOfRangeException.ThrowIfNegative(options.Iterations ?? 0, nameof(options.Iterations));
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads ?? 1, 1, nameof(options.Threads));
        ArgumentOutOfRangeException.ThrowIfLessThan(locomotiveWorth, TimeSpan.Zero, nameof(options.LocomotiveWorth));
    }
}
