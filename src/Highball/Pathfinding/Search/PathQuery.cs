using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;

namespace Highball.Pathfinding;

/// <summary>What an <see cref="IntervalSearch"/> is asked.</summary>
/// <param name="Routes">Where the train may go.</param>
/// <param name="Traffic">The other trains.</param>
/// <param name="Window">The earliest departure and the latest arrival.</param>
internal readonly record struct PathQuery(RouteGraph Routes, Traffic Traffic, Interval Window)
{
    /// <summary>Paths whose journey time and penalties come to more are of no interest.</summary>
    public int CostLimit { get; init; } = PathSearch.NoLimit;

    /// <summary>The train leaves its origin no later than this.</summary>
    public int LatestDeparture { get; init; } = Window.To;

    /// <summary>The cost is the time from the departure, or from this instant if that is earlier.</summary>
    public int LatestClockStart { get; init; } = Window.To;

    /// <summary>The penalties for running through planned trains; null if the train may not.</summary>
    public DisplacementPenalties? Penalties { get; init; }

    /// <summary>
    /// The only directed sections on which the train may take the other line; null for all that allow it.
    /// </summary>
    public HashSet<int>? OtherLineOn { get; init; }

    /// <summary>It is heeded on a graph of all routes, where a search can take long.</summary>
    public Deadline? Deadline { get; init; }

    /// <summary>
    /// The same query without the departures whose shift would take any path's whole cost above a limit.
    /// </summary>
    public PathQuery WithAffordableShift(int mostCost)
    {
        if (Routes.Rules.Preference is not DeparturePreference preference)
        {
            return this;
        }

        Interval departures = preference.DeparturesCostingAtMost(Math.Max(0, mostCost - Routes.Nodes[0].ToGo));
        return this with
        {
            Window = Window with { From = Math.Max(Window.From, departures.From) },
            LatestDeparture = Math.Min(LatestDeparture, departures.To),
        };
    }
}
