using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>
/// Draws legs that could well come after or before a given one: at the same station, and near in time.
/// </summary>
internal sealed class NeighbouringTrips
{
    // Near partners keep a chain tight; the far ones make the gaps that maintenance needs.
    private static readonly int[] Offsets = [-2, -1, -1, 0, 0, 0, 1, 1, 2, 3, 4, 5, 7, 9, 12, 16];

    private readonly Trip[] legs;
    private readonly int[] byDeparture;
    private readonly int[] byArrival;
    private readonly int[] firstAfter;
    private readonly int[] lastBefore;

    public NeighbouringTrips(RosterProblem problem, int[] among)
    {
        legs = problem.Legs;
        long[] departures = Array.ConvertAll(among, leg => Key(legs[leg].From, legs[leg].Departure));
        long[] arrivals = Array.ConvertAll(among, leg => Key(legs[leg].To, legs[leg].Arrival));
        Array.Sort(departures, byDeparture = [.. among]);
        Array.Sort(arrivals, byArrival = [.. among]);
        (firstAfter, lastBefore) = (new int[problem.LegCount], new int[problem.LegCount]);
        foreach (int leg in among)
        {
            firstAfter[leg] = SortedNumbers.FirstAtLeast(departures, Key(legs[leg].To, legs[leg].Arrival));
            lastBefore[leg] = SortedNumbers.FirstAtLeast(arrivals, Key(legs[leg].From, legs[leg].Departure) + 1) - 1;
        }

        static long Key(int station, int time) => ((long)station << 32) + time;
    }

    public int Any(Rng rng) => byDeparture[rng.Next(byDeparture.Length)];

    /// <summary>A leg that leaves from where this one arrives; <see cref="Trip.None"/> if the draw finds none.</summary>
    public int After(int leg, Rng rng) =>
        firstAfter[leg] + Offsets[rng.Next(Offsets.Length)] is int at
        && at >= 0
        && at < byDeparture.Length
        && legs[byDeparture[at]].From == legs[leg].To
            ? byDeparture[at]
            : Trip.None;

    public int Before(int leg, Rng rng) =>
        lastBefore[leg] - Offsets[rng.Next(Offsets.Length)] is int at
        && at >= 0
        && at < byArrival.Length
        && legs[byArrival[at]].To == legs[leg].From
            ? byArrival[at]
            : Trip.None;
}
