namespace Highball.Dispatching;

/// <summary>
/// The tunables of <see cref="DispatchSolver"/>. A share of time is a share of the time that is left.
/// </summary>
internal sealed record DispatchParameters
{
    public static DispatchParameters Default { get; } = new();

    /// <summary>How many orders of the trains are tried for a first schedule, before branching looks for one.</summary>
    public long FirstAttempts { get; init; } = 100;

    /// <summary>The seconds by which those attempts may overrun the deadline.</summary>
    public double FirstAttemptsGraceSeconds { get; init; } = 0.5;

    /// <summary>How many operations the branching may time in its search for a first schedule.</summary>
    public long FeasibilityWork { get; init; } = 20_000_000;

    /// <summary>The share of the time that this branching may take.</summary>
    public double FeasibilityShare { get; init; } = 0.2;

    /// <summary>The share of the budget for annealing before the bound, which needs a good schedule.</summary>
    public double FirstAnnealingShare { get; init; } = 0.05;

    /// <summary>The share of the time that the bound may take.</summary>
    public double BoundShare { get; init; } = 0.1;

    public FirstScheduleParameters FirstSchedule { get; init; } = FirstScheduleParameters.Default;

    public DispatchAnnealingParameters Annealing { get; init; } = DispatchAnnealingParameters.Default;

    public DispatchBoundParameters Bound { get; init; } = DispatchBoundParameters.Default;
}
