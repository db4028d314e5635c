namespace Highball.Locomotives;

/// <summary>
/// An arc of a <see cref="TimeSpaceNetwork"/>: a wait, a trip, an empty run, or the way to or from a maintenance.
/// </summary>
/// <param name="Tail">The node that the arc leaves.</param>
/// <param name="Head">The node that the arc leads to.</param>
internal readonly record struct TimeSpaceArc(int Tail, int Head)
{
    /// <summary>No real move that the arc stands for is shorter.</summary>
    public long Metres { get; init; }

    /// <summary>The trip that a locomotive on the arc hauls or rides with, if any.</summary>
    public int Trip { get; init; } = Locomotives.Trip.None;

    /// <summary>A locomotive whose maintenance deadline is before this time can't take the arc.</summary>
    public int MovesUntil { get; init; } = RosterProblem.NoMove;

    /// <summary>The locomotive's new maintenance deadline, if the arc ends a maintenance.</summary>
    public int? NewDeadline { get; init; }

    public bool IsTrip => Trip != Locomotives.Trip.None;

    /// <summary>Whether the arc is no trip, and has no bearing on maintenance.</summary>
    public bool IsPlain => !IsTrip && MovesUntil == RosterProblem.NoMove && NewDeadline is null;

    public bool MayBeHauledBy(LocomotiveType type) => IsTrip && type.MayHaul[Trip];
}
