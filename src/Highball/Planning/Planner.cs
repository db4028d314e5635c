using System.Diagnostics;
using Highball.Model;
using Highball.Wagons;

namespace Highball.Planning;

/// <summary>Makes plans.</summary>
public static class Planner
{
    /// <summary>Runs the stages in order, within one time limit, and checks the plan.</summary>
    /// <param name="scenario">The network, the fixed trains and the requests.</param>
    /// <param name="options">The limits and the method; the defaults if null.</param>
    /// <param name="cancellation">
    /// Ends the search early. The best plan so far is returned, and nothing is thrown.
    /// </param>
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
        options ??= new();
        ArgumentOutOfRangeException.ThrowIfLessThan(
            options.TimeLimit ?? TimeSpan.Zero,
            TimeSpan.Zero,
            nameof(options.TimeLimit)
        );
        ArgumentOutOfRangeException.ThrowIfNegative(options.Iterations ?? 0, nameof(options.Iterations));
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads ?? 1, 1, nameof(options.Threads));
        ArgumentOutOfRangeException.ThrowIfLessThan(
            options.LocomotiveWorth ?? TimeSpan.Zero,
            TimeSpan.Zero,
            nameof(options.LocomotiveWorth)
        );
        return new PlanRun(scenario, options, cancellation).Plan();
    }

    /// <summary>Plans the scenario without and with its wagons, and compares those with single-group trains.</summary>
    internal static CostComparison Compare(Scenario scenario, PlanOptions limits, CancellationToken cancellation)
    {
        Stopwatch clock = Stopwatch.StartNew();
        Plan apart = Plan(
            scenario,
            new(limits) { PathMethod = PathMethod.FirstComeFirstServed, TimeLimit = limits.TimeLimit / 4 },
            cancellation
        ).Plan;
        PlanOptions options = new(limits)
        {
            Stages = Stages.Wagons,
            SpentElsewhere = limits.SpentElsewhere + clock.Elapsed,
        };
        return new(scenario, Plan(scenario, options, cancellation), apart);
    }
}
