using Highball.Operations;

namespace Highball.Pathfinding;

/// <summary>What a commercial stop or a planner demands of a train at one station of its route.</summary>
/// <param name="Arrival">When the train may arrive.</param>
/// <param name="Departure">When it may leave.</param>
/// <param name="LeastStand">The least seconds between the two. If they are zero, the train may pass.</param>
internal sealed record CallConstraint(Interval Arrival, Interval Departure, int LeastStand)
{
    public static CallConstraint? Of(RequiredStop? stop) =>
        stop is null ? null : new CallConstraint(stop.Within, stop.Within, stop.LeastSeconds);

    /// <summary>What two constraints demand together, either of which may be missing.</summary>
    public static CallConstraint? Both(CallConstraint? one, CallConstraint? other)
    {
        if (one is null || other is null)
        {
            return one ?? other;
        }

        return new CallConstraint(
            Overlap(one.Arrival, other.Arrival),
            Overlap(one.Departure, other.Departure),
            Math.Max(one.LeastStand, other.LeastStand)
        );
    }

    private static Interval Overlap(Interval one, Interval other) =>
        new(Math.Max(one.From, other.From), Math.Min(one.To, other.To));
}
