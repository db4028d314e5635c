using Highball.Formats;

namespace Highball.Importing;

/// <summary>
/// The highest speed that the feed shows on each inferred section. A speed is measured only between two times that the
/// feed gives as exact, on the whole of a trip, so that no time that the import made up or cut short can set a speed.
/// </summary>
internal sealed class SectionSpeeds(ImportGraph graph, double topKmh)
{
    private const int SecondsPerHour = 3600;

    private readonly Dictionary<ImportStationPair, double> fastestKmh = [];

    /// <summary>Null if no run over the section could be measured.</summary>
    public double? FastestKmh(int from, int to) =>
        fastestKmh.TryGetValue(ImportStationPair.Of(from, to), out double kmh) ? kmh : null;

    /// <summary>A run that takes no time is measured together with the next run.</summary>
    public void Measure(List<ImportedVisit> path)
    {
        List<ImportStationPair> sections = [];
        int seconds = 0;
        int firstExact = path.TakeWhile(visit => visit.Timing != ImportedTiming.Exact).Count();
        for (int visit = firstExact + 1; visit < path.Count; visit++)
        {
            sections.Add(ImportStationPair.Of(path[visit - 1].Station, path[visit].Station));
            seconds += path[visit].Arrival - path[visit - 1].Departure;
            if (path[visit].Timing == ImportedTiming.Exact && seconds > 0)
            {
                AddRun(sections, seconds);
                sections.Clear();
                seconds = 0;
            }
        }
    }

    private void AddRun(List<ImportStationPair> sections, int seconds)
    {
        double kmh = sections.Sum(section => graph.Cost(section.Lower, section.Higher)) * SecondsPerHour / seconds;
        if (kmh > topKmh)
        {
            return;
        }

        foreach (ImportStationPair section in sections)
        {
            fastestKmh[section] = Math.Max(kmh, fastestKmh.GetValueOrDefault(section));
        }
    }
}
