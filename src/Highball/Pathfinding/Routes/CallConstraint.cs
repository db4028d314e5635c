using Highball.Operations;

namespace Highball.Pathfinding;

/// <summary>What a planner demands of a train at one station of its route, beyond the rules.</summary>
/// <param name="Arrival">When the train may arrive.</param>
/// <param name="Departure">When it may leave.</param>
/// <param name="LeastStand">The least seconds between the two. If they are zero, the train may pass.</param>
internal sealed record CallConstraint(Interval Arrival, Interval Departure, int LeastStand);
