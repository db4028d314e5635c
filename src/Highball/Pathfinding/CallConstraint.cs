using Highball.Occupation;

namespace Highball.Pathfinding;

/// <summary>What a train must keep to at one station of its route.</summary>
/// <param name="Arrival">When it may arrive.</param>
/// <param name="Departure">When it may leave.</param>
/// <param name="LeastStand">The least time between the two. With none, it may pass.</param>
internal sealed record CallConstraint(Interval Arrival, Interval Departure, int LeastStand)
{
    public static Interval AnyTime { get; } = new(0, Model.Time.Horizon);
}
