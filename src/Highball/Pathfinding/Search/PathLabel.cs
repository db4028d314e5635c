namespace Highball.Pathfinding;

/// <summary>
/// An interval of times at which a train can be at a node by one sequence of gaps, and what each time costs.
/// <para>
/// The cost is the journey time so far. It is flat for as long as the departure from the origin can be put off to
/// match, and then rises second by second. So being there at time t costs max(LeastCost, t − ClockStart).
/// </para>
/// <para>
/// A train whose departures are rounded really leaves its origin at the last multiple before t less that cost. Rounding
/// down keeps the order of any two labels, so the search ignores it, and <see cref="ArrivalChoice"/> allows for it at
/// the end. For that to hold, a stand rounds <c>LeastCost</c> up to a multiple, and every penalty is a multiple.
/// </para>
/// </summary>
/// <param name="From">The first time.</param>
/// <param name="To">The last time, which is included.</param>
/// <param name="LeastCost">The cost where it is flat.</param>
/// <param name="ClockStart">The latest departure from the origin, less any penalties on the way.</param>
/// <param name="Step">The step of the <see cref="SearchTrail"/> by which the train got there.</param>
internal record struct PathLabel(int From, int To, int LeastCost, int ClockStart, int Step)
{
    /// <summary>The latest time that costs no more than the first.</summary>
    public readonly int LatestCheapest => Math.Min(Math.Max(unchecked(ClockStart + LeastCost), From), To);

    public readonly int CostAt(int time) => Math.Max(LeastCost, unchecked(time - ClockStart));
}
