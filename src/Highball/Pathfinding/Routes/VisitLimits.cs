namespace Highball.Pathfinding;

/// <summary>
/// How often a train may pass each station. That is once, except where its via stations, its stops or the sides of the
/// stations leave it no other route. So no train doubles back to dodge traffic, or runs through its destination.
/// </summary>
/// <param name="ByStation">The stations whose limit differs from <paramref name="Elsewhere"/>.</param>
/// <param name="Elsewhere">The limit of every other station.</param>
internal sealed record VisitLimits(IReadOnlyDictionary<int, int> ByStation, int Elsewhere = 1)
{
    /// <summary>The limits of a train that need not double back.</summary>
    public static VisitLimits OnceEach { get; } = new(new Dictionary<int, int>());

    public int Of(int station) => ByStation.GetValueOrDefault(station, Elsewhere);

    /// <summary>
    /// Of the stations that a route passes too often, the one that it comes to first; null if there is none.
    /// </summary>
    public int? FirstExceededBy(IEnumerable<int> stations)
    {
        foreach ((int station, int visits) in stations.CountBy(station => station))
        {
            if (visits > Of(station))
            {
                return station;
            }
        }

        return null;
    }
}
