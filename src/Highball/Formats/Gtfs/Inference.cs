namespace Highball.Formats;

/// <summary>
/// Finds the sections that trips run over. Two successive stops are joined directly only if no way over shorter
/// sections is nearly as straight, and no stopping train shows a way round that the express could have taken.
/// </summary>
internal sealed class Inference
{
    /// <summary>How much longer a line is than the straight way between its stations.</summary>
    public const double Winding = 1.1;

    /// <summary>The speed that gives a length to a section with no coordinates.</summary>
    public const double UsualKmh = 70;

    private const double NearlyStraight = 1.25;
    private const double LongestWayRound = 2;
    private const double MostSpeedUp = 2.5;
    private const double TopKmh = 330;

    private readonly FeedStop[] stations;
    private readonly Dictionary<FeedStop, int> numbers;
    private readonly List<FeedTrip> patterns;

    // For each two successive stops: the fewest seconds that a trip takes between them.
    private readonly Dictionary<(int, int), double> hops = [];

    public Inference(List<FeedTrip> trips)
    {
        stations = [.. trips.SelectMany(trip => trip.Calls).Select(call => call.Station).Distinct()];
        numbers = stations.Index().ToDictionary(station => station.Item, station => station.Index);
        patterns = [.. trips.DistinctBy(trip => string.Join(',', trip.Calls.Select(call => numbers[call.Station])))];
        foreach (FeedTrip trip in trips)
        {
            double[] times = Times(trip);
            for (int i = 1; i < times.Length; i++)
            {
                double seconds = times[i] - (trip.Calls[i - 1].Departure ?? times[i - 1]);
                if (Pair(trip, i - 1, i) is var hop && hop.Item1 != hop.Item2)
                {
                    hops[hop] = Math.Min(hops.GetValueOrDefault(hop, double.MaxValue), Math.Max(seconds, 30));
                }
            }
        }
    }

    /// <summary>The network, with kilometres as costs. The stations are numbered as in the array.</summary>
    public (ImportNetwork Railway, FeedStop[] Stations) Infer(Assumptions assumptions)
    {
        Dictionary<(int, int), double> waysRound = WaysRound();
        Lines lines = new(stations.Length);
        (int From, int To)[] shortestFirst = [.. hops.Keys.OrderBy(Km)];
        foreach ((int from, int to) in shortestFirst)
        {
            if (lines.Route(from, to, Longest((from, to))) is null)
            {
                lines.Join(from, to, Km((from, to)));
            }
        }

        // Round a horseshoe, a stopping train's sections may be longer than the express's hop, and so have come later.
        foreach ((int from, int to) in shortestFirst.Reverse().Where(waysRound.ContainsKey))
        {
            if (lines.Part(from, to) && lines.Route(from, to, Longest((from, to))) is null)
            {
                lines.Join(from, to, Km((from, to)));
            }
        }

        HashSet<string> taken = [];
        foreach (FeedStop station in stations.Where(station => station.Position is null))
        {
            assumptions.Add(
                $"Stations with no position are as far from their neighbours as a train gets at {UsualKmh} km/h.",
                $"{station}"
            );
        }

        return (
            new([.. stations.Select(station => Naming.Free(station.Id.Replace('|', '/'), taken))], numbers, lines),
            stations
        );

        double Longest((int, int) hop) => Math.Max(NearlyStraight * Km(hop), 1.05 * waysRound.GetValueOrDefault(hop));
    }

    /// <summary>The arrival at each call, with blank ones spread evenly.</summary>
    private static double[] Times(FeedTrip trip)
    {
        double[] times = new double[trip.Calls.Count];
        for (int i = 0, known = 0; i < times.Length; i++)
        {
            if (trip.Calls[i].Arrival is int arrival)
            {
                for (int j = known + 1; j < i; j++)
                {
                    times[j] = double.Lerp(
                        trip.Calls[known].Departure!.Value,
                        arrival,
                        (j - known) / (double)(i - known)
                    );
                }

                (times[i], known) = (arrival, i);
            }
        }

        return times;
    }

    private (int, int) Pair(FeedTrip trip, int i, int j) =>
        (numbers[trip.Calls[i].Station], numbers[trip.Calls[j].Station]) is var (a, b) && a < b ? (a, b) : (b, a);

    private double Km((int From, int To) hop) =>
        Math.Clamp(
            (Winding * stations[hop.From].KmTo(stations[hop.To].Position)) ?? (UsualKmh * hops[hop] / 3600),
            0.1,
            20_000
        );

    /// <summary>
    /// For each hop, the shortest way between its ends of a trip that stops on it and is not far slower.
    /// </summary>
    private Dictionary<(int, int), double> WaysRound()
    {
        Dictionary<(int, int), double> ways = [];
        foreach (FeedTrip trip in patterns)
        {
            double[] times = Times(trip);
            HashSet<(int, int)> own = [.. Enumerable.Range(1, times.Length - 1).Select(i => Pair(trip, i - 1, i))];
            for (int i = 0; i < times.Length; i++)
            {
                double km = 0;
                for (int j = i + 1; j < times.Length; j++)
                {
                    km += hops.ContainsKey(Pair(trip, j - 1, j)) ? Km(Pair(trip, j - 1, j)) : 0;
                    (int, int) hop = Pair(trip, i, j);
                    if (
                        !own.Contains(hop)
                        && hops.TryGetValue(hop, out double seconds)
                        && (
                            km <= LongestWayRound * Km(hop)
                            || trip.Calls[i].Station.KmTo(trip.Calls[j].Station.Position) is null
                        )
                        && times[j] - times[i] <= MostSpeedUp * seconds
                        && km <= TopKmh * seconds / 3600
                    )
                    {
                        ways[hop] = Math.Min(ways.GetValueOrDefault(hop, km), km);
                    }
                }
            }
        }

        return ways;
    }
}
