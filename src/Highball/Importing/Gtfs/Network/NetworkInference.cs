using Highball.Formats;

namespace Highball.Importing;

/// <summary>
/// Infers the sections that a feed's trips run over. Each two successive stops of a trip are a candidate for a section.
/// But an express does not have a line of its own beside the stopping trains. So a candidate becomes a section only if
/// no route over shorter sections is nearly as straight, and no stopping train shows a detour that the express could
/// have followed.
/// </summary>
internal sealed class NetworkInference
{
    private const int SecondsPerHour = 3600;

    private readonly NetworkInferenceParameters parameters;
    private readonly List<FeedTrip> trips;
    private readonly Dictionary<FeedStop, int> numbersByStop;

    // For each candidate section, the fewest seconds that any trip takes between its two stops.
    private readonly Dictionary<ImportStationPair, double> fastestSeconds = [];

    // For a candidate section, the length of the shortest detour that its trains could have followed.
    private readonly Dictionary<ImportStationPair, double> detourKm = [];

    public NetworkInference(List<FeedTrip> trips, NetworkInferenceParameters parameters)
    {
        this.trips = trips;
        this.parameters = parameters;
        Stations = [.. trips.SelectMany(trip => trip.Calls).Select(call => call.Station).Distinct()];
        numbersByStop = Stations.Index().ToDictionary(station => station.Item, station => station.Index);
    }

    /// <summary>The stations at which the trips call, in the order of their numbers.</summary>
    public FeedStop[] Stations { get; }

    /// <summary>The network, whose sections have their kilometres as costs.</summary>
    public ImportNetwork Infer(ImportAssumptions assumptions)
    {
        foreach (FeedTrip trip in trips)
        {
            FindCandidates(trip);
        }

        foreach (FeedTrip trip in trips.DistinctBy(StoppingPattern))
        {
            FindDetours(trip);
        }

        ImportGraph graph = ChooseSections();
        NoteStationsWithoutPosition(assumptions);
        return new ImportNetwork(StationIds(), numbersByStop, graph);
    }

    /// <summary>The arrival at each call, with the blank times spread evenly between the known times.</summary>
    private static double[] Arrivals(FeedTrip trip)
    {
        double[] arrivals = new double[trip.Calls.Count];
        int lastTimed = 0;
        for (int call = 0; call < arrivals.Length; call++)
        {
            if (trip.Calls[call].Arrival is not int arrival)
            {
                continue;
            }

            for (int blank = lastTimed + 1; blank < call; blank++)
            {
                double share = (blank - lastTimed) / (double)(call - lastTimed);
                arrivals[blank] = double.Lerp(trip.Calls[lastTimed].Departure!.Value, arrival, share);
            }

            arrivals[call] = arrival;
            lastTimed = call;
        }

        return arrivals;
    }

    private string StoppingPattern(FeedTrip trip) =>
        string.Join(',', trip.Calls.Select(call => numbersByStop[call.Station]));

    private ImportStationPair PairOf(FeedTrip trip, int oneCall, int otherCall) =>
        ImportStationPair.Of(numbersByStop[trip.Calls[oneCall].Station], numbersByStop[trip.Calls[otherCall].Station]);

    private void FindCandidates(FeedTrip trip)
    {
        double[] arrivals = Arrivals(trip);
        for (int call = 1; call < arrivals.Length; call++)
        {
            ImportStationPair pair = PairOf(trip, call - 1, call);
            if (pair.Lower != pair.Higher)
            {
                double departure = trip.Calls[call - 1].Departure ?? arrivals[call - 1];
                double seconds = Math.Max(arrivals[call] - departure, parameters.LeastSecondsBetweenStops);
                fastestSeconds[pair] = Math.Min(fastestSeconds.GetValueOrDefault(pair, seconds), seconds);
            }
        }
    }

    /// <summary>Finds the candidates between whose two stations this trip makes other stops.</summary>
    private void FindDetours(FeedTrip trip)
    {
        double[] arrivals = Arrivals(trip);
        HashSet<ImportStationPair> servedDirectly =
        [
            .. Enumerable.Range(1, arrivals.Length - 1).Select(call => PairOf(trip, call - 1, call)),
        ];
        for (int first = 0; first < arrivals.Length; first++)
        {
            double km = 0;
            for (int last = first + 1; last < arrivals.Length; last++)
            {
                ImportStationPair lastStep = PairOf(trip, last - 1, last);
                if (fastestSeconds.ContainsKey(lastStep))
                {
                    km += DirectKm(lastStep);
                }

                ImportStationPair pair = PairOf(trip, first, last);
                if (!servedDirectly.Contains(pair) && CouldFollowDetour(pair, km, arrivals[last] - arrivals[first]))
                {
                    detourKm[pair] = Math.Min(detourKm.GetValueOrDefault(pair, km), km);
                }
            }
        }
    }

    /// <summary>
    /// Whether an express runs between two stations, and could have followed a stopping train's detour.
    /// </summary>
    private bool CouldFollowDetour(ImportStationPair pair, double km, double stoppingSeconds)
    {
        if (!fastestSeconds.TryGetValue(pair, out double expressSeconds))
        {
            return false;
        }

        bool isShortEnough = km <= parameters.MostDetourFactor * DirectKm(pair) || StraightKm(pair) is null;
        return isShortEnough
            && stoppingSeconds <= parameters.MostSpeedUpFactor * expressSeconds
            && km <= parameters.TopKmh * expressSeconds / SecondsPerHour;
    }

    private ImportGraph ChooseSections()
    {
        ImportGraph graph = new(Stations.Length);
        ImportStationPair[] shortestFirst = [.. fastestSeconds.Keys.OrderBy(DirectKm)];
        foreach (ImportStationPair candidate in shortestFirst)
        {
            AddSectionIfNeeded(graph, candidate);
        }

        // Round a horseshoe, a stopping train's sections may be longer than the express's direct line, and so have been
        // added after it. Each candidate that has a detour is therefore judged again.
        foreach (ImportStationPair candidate in shortestFirst.Reverse().Where(detourKm.ContainsKey))
        {
            if (graph.RemoveSection(candidate.Lower, candidate.Higher))
            {
                AddSectionIfNeeded(graph, candidate);
            }
        }

        return graph;
    }

    private void AddSectionIfNeeded(ImportGraph graph, ImportStationPair candidate)
    {
        double directKm = DirectKm(candidate);
        double longestRouteKm = Math.Max(
            parameters.NearlyStraightFactor * directKm,
            parameters.DetourToleranceFactor * detourKm.GetValueOrDefault(candidate)
        );
        if (graph.CheapestRoute(candidate.Lower, candidate.Higher, longestRouteKm) is null)
        {
            graph.AddSection(candidate.Lower, candidate.Higher, directKm);
        }
    }

    private double? StraightKm(ImportStationPair pair) => Stations[pair.Lower].KmTo(Stations[pair.Higher].Position);

    /// <summary>The length that a candidate would have as a section.</summary>
    private double DirectKm(ImportStationPair candidate)
    {
        double km = StraightKm(candidate) is double straightKm
            ? parameters.WindingFactor * straightKm
            : parameters.UsualKmh * fastestSeconds[candidate] / SecondsPerHour;
        return Math.Clamp(km, parameters.ShortestSectionKm, parameters.LongestSectionKm);
    }

    private void NoteStationsWithoutPosition(ImportAssumptions assumptions)
    {
        foreach (FeedStop station in Stations.Where(station => station.Position is null))
        {
            assumptions.Add(
                "Stations with no position are as far from their neighbours as a train gets at "
                    + $"{parameters.UsualKmh} km/h.",
                $"{station}"
            );
        }
    }

    /// <summary>An id can't hold |, which separates the items of a list.</summary>
    private string[] StationIds()
    {
        UniqueIds ids = new([]);
        return [.. Stations.Select(station => ids.Take(station.Id.Replace('|', '/')))];
    }
}
