using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>
/// Draws trips that could well come after or before a given trip: at the same station, and near in time.
/// </summary>
internal sealed class NeighbouringTrips
{
    private readonly int[] offsets = [.. SwapParameters.Default.NeighbourOffsets];
    private readonly Trip[] trips;

    // The trips in order of station and then of time, by their departures and by their arrivals.
    private readonly int[] byDeparture;
    private readonly int[] byArrival;

    // By trip: the position of the first departure after its arrival, and of the last arrival before its departure.
    private readonly int[] firstDepartureAfter;
    private readonly int[] lastArrivalBefore;

    public NeighbouringTrips(RosterProblem problem, int[] among)
    {
        trips = problem.Trips;
        long[] departures = Array.ConvertAll(among, DepartureKey);
        long[] arrivals = Array.ConvertAll(among, ArrivalKey);
        byDeparture = [.. among];
        byArrival = [.. among];
        Array.Sort(departures, byDeparture);
        Array.Sort(arrivals, byArrival);
        firstDepartureAfter = new int[problem.TripCount];
        lastArrivalBefore = new int[problem.TripCount];
        foreach (int trip in among)
        {
            firstDepartureAfter[trip] = SortedNumbers.FirstAtLeast(departures, ArrivalKey(trip));
            lastArrivalBefore[trip] = SortedNumbers.FirstAtLeast(arrivals, DepartureKey(trip) + 1) - 1;
        }
    }

    public int DrawAny(Rng rng) => byDeparture[rng.Next(byDeparture.Length)];

    /// <summary>
    /// A trip that leaves from where this trip arrives; <see cref="Trip.None"/> if the draw finds none.
    /// </summary>
    public int DrawAfter(int trip, Rng rng)
    {
        int other = TripAt(byDeparture, firstDepartureAfter[trip] + DrawOffset(rng));
        return other != Trip.None && trips[other].From == trips[trip].To ? other : Trip.None;
    }

    /// <summary>A trip that arrives where this trip leaves; <see cref="Trip.None"/> if the draw finds none.</summary>
    public int DrawBefore(int trip, Rng rng)
    {
        int other = TripAt(byArrival, lastArrivalBefore[trip] - DrawOffset(rng));
        return other != Trip.None && trips[other].To == trips[trip].From ? other : Trip.None;
    }

    private static int TripAt(int[] order, int position) =>
        position >= 0 && position < order.Length ? order[position] : Trip.None;

    /// <summary>A number that sorts by station, in its upper half, and then by time.</summary>
    private static long SortKey(int station, int time) => ((long)station << 32) + time;

    private long DepartureKey(int trip) => SortKey(trips[trip].From, trips[trip].Departure);

    private long ArrivalKey(int trip) => SortKey(trips[trip].To, trips[trip].Arrival);

    private int DrawOffset(Rng rng) => offsets[rng.Next(offsets.Length)];
}
