namespace Highball.Importing;

/// <param name="OwnParts">The parts of a train's path that no other train runs for it.</param>
/// <param name="Partners">The names of the trains that it is coupled to.</param>
/// <param name="IsDuplicate">Whether it and its partner are the same from end to end.</param>
internal sealed record TrainCoupling(List<List<ImportedVisit>> OwnParts, string[] Partners, bool IsDuplicate);

/// <summary>
/// Makes one train of trips that run coupled. A feed has a trip for each portion of a train that splits or joins, and
/// may repeat a trip under another id. Two trips are coupled over the stations between a stop that they leave at the
/// same time and a stop that they reach at the same time. The longer trip keeps those runs.
/// </summary>
internal sealed class CoupledTrains
{
    private readonly Dictionary<RunStart, List<TrainAtVisit>> earlierTrains = [];

    /// <summary>Adds a train, and says how it is coupled to earlier trains. The longest must come first.</summary>
    public TrainCoupling Add(ImportedTrain train)
    {
        List<ImportedVisit> visits = train.Visits;
        bool[] isCoupled = new bool[visits.Count - 1];
        HashSet<ImportedTrain> partners = [];
        for (int visit = 0; visit < isCoupled.Length; visit++)
        {
            if (visits[visit].Timing == ImportedTiming.Interpolated)
            {
                continue;
            }

            RunStart start = new(visits[visit].Station, visits[visit + 1].Station, visits[visit].Departure);
            earlierTrains.TryAdd(start, []);
            TrainAtVisit here = new(train, visit);
            foreach (TrainAtVisit other in earlierTrains[start].Where(other => other.Train.Name != train.Name))
            {
                int runs = CommonRuns(here, other);
                if (runs > 0)
                {
                    Array.Fill(isCoupled, true, visit, runs);
                    partners.Add(other.Train);
                    break;
                }
            }

            earlierTrains[start].Add(here);
        }

        List<List<ImportedVisit>> ownParts = OwnParts(visits, isCoupled);
        bool isDuplicate = ownParts.Count == 0 && partners.Count == 1 && partners.First().Visits.Count == visits.Count;
        return new TrainCoupling(ownParts, [.. partners.Select(partner => partner.Name)], isDuplicate);
    }

    /// <summary>
    /// How many runs lead two trains to their next common stop, if they arrive there together; otherwise 0. A stop that
    /// only one portion lists is passed over.
    /// </summary>
    private static int CommonRuns(TrainAtVisit one, TrainAtVisit other)
    {
        int runs = 0;
        foreach ((ImportedVisit first, ImportedVisit second) in one.LaterVisits.Zip(other.LaterVisits))
        {
            runs++;
            if (first.Station != second.Station)
            {
                return 0;
            }

            if (first.Timing != ImportedTiming.Interpolated && second.Timing != ImportedTiming.Interpolated)
            {
                return first.Arrival == second.Arrival ? runs : 0;
            }
        }

        return 0;
    }

    private static List<List<ImportedVisit>> OwnParts(List<ImportedVisit> visits, bool[] isCoupled)
    {
        List<List<ImportedVisit>> parts = [];
        for (int run = 0; run < isCoupled.Length; run++)
        {
            if (isCoupled[run])
            {
                continue;
            }

            if (run == 0 || isCoupled[run - 1])
            {
                parts.Add([visits[run]]);
            }

            parts[^1].Add(visits[run + 1]);
        }

        return parts;
    }

    private readonly record struct RunStart(int Station, int NextStation, int Departure);

    private readonly record struct TrainAtVisit(ImportedTrain Train, int Visit)
    {
        public IEnumerable<ImportedVisit> LaterVisits => Train.Visits.Skip(Visit + 1);
    }
}
