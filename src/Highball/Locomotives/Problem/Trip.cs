namespace Highball.Locomotives;

/// <summary>
/// A freight train's run between two places where locomotives can join or leave it. The start of a given locomotive is
/// written as a trip too: a trip of no train, which arrives at the station one turnaround before the locomotive is
/// available. Trips are referred to by their position in <see cref="RosterProblem.Trips"/>.
/// </summary>
/// <param name="Train">The position in <see cref="RosterProblem.Trains"/>; <see cref="None"/> for a start.</param>
/// <param name="From">The index of the station where the trip begins.</param>
/// <param name="To">The index of the station where the trip ends.</param>
/// <param name="Departure">The second at which the trip begins.</param>
/// <param name="Arrival">The second at which the trip ends.</param>
internal readonly record struct Trip(int Train, int From, int To, int Departure, int Arrival)
{
    /// <summary>Stands in place of a position where there is no trip, or no train.</summary>
    public const int None = -1;

    /// <summary>The same train's trip before this trip, or <see cref="None"/>.</summary>
    public int Previous { get; init; } = None;

    /// <summary>The same train's trip after this trip, or <see cref="None"/>.</summary>
    public int Next { get; init; } = None;

    public int Seconds => Arrival - Departure;
}
