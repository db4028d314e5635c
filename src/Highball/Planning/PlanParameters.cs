namespace Highball.Planning;

/// <summary>
/// The tunables of the steps between and around the stages. A share is of the time that is left when its step begins.
/// A grace is the seconds by which a step may run over its deadline.
/// </summary>
internal sealed record PlanParameters
{
    public static PlanParameters Default { get; } = new();

    /// <summary>The share of the whole run that the first paths may take, at the cost of the later stages.</summary>
    public double FirstPlanShare { get; init; } = 0.75;

    /// <summary>The share for working out the wagons' figures again, after the feedback has moved trains.</summary>
    public double WagonReviewShare { get; init; } = 0.15;

    /// <summary>The share for explaining rejections, if locomotives or stations are still to be planned.</summary>
    public double PathReasonsShare { get; init; } = 0.2;

    /// <summary>The share for the bound on the fleet that holds for any timetable.</summary>
    public double FleetBoundShare { get; init; } = 0.1;

    /// <summary>The grace for that bound.</summary>
    public double FleetBoundGrace { get; init; } = 0.3;

    /// <summary>However slow the start, planning keeps so many seconds of its time limit.</summary>
    public double LeastPlanningSeconds { get; init; } = 0.5;

    /// <summary>In a comparison of wagons' costs, the share of the time limit for the plan without wagons.</summary>
    public double UnsynchronisedPlanShare { get; init; } = 0.25;
}
