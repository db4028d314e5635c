using Highball.Model;
using Highball.Optimization;

namespace Highball.Stations;

/// <summary>
/// The sum of a track's shares in the routes of pairs of places, and the number of pairs that use it.
/// </summary>
internal readonly record struct TrackUsage(double Shares, int Pairs)
{
    public double Usage => Math.Round(Shares / Pairs, 9);

    public static TrackUsage operator +(TrackUsage one, TrackUsage other) =>
        new(one.Shares + other.Shares, one.Pairs + other.Pairs);
}

/// <summary>
/// How the routes from one area to another use the tracks, after Branishtov, Shirvanyan and Tumchenko.
/// </summary>
internal sealed record Usage(Area From, Area To, Dictionary<Track, TrackUsage> Tracks)
{
    /// <summary>The tracks of the highest usage, without those that routes end at or that only one pair uses.</summary>
    public IEnumerable<Track> Suggested =>
        Tracks
            .Where(track => track.Value.Pairs > 1 && track.Key.Kind == TrackKind.Plain)
            .GroupBy(track => track.Value.Usage, track => track.Key)
            .MaxBy(equal => equal.Key)
            ?.OrderBy(track => track.Index)
            .AsEnumerable()
        ?? [];

    /// <summary>
    /// For each two areas with routes between them. A track's share is the ways to it times the ways on from it, over
    /// all ways, so no route is listed. There are none if time runs out.
    /// </summary>
    public static Usage[] Of(RouteSet routes, Area[] areas, Deadline deadline)
    {
        Dictionary<int, int> areaOf = areas
            .Index()
            .SelectMany(area => area.Item.Places, (area, place) => (place.Index, Area: area.Index))
            .ToDictionary();
        SortedDictionary<(int From, int To), TrackUsage[]> totals = [];
        Track[] tracks = routes.Graph.Layout.Tracks;
        (double[] waysTo, double[] waysOn) = (new double[routes.States.Length], new double[routes.States.Length]);
        int[] trackOf = [.. routes.States.Select(state => routes.Graph.Vertices[state.Vertex].Element)];
        (int[] lastPair, int pair) = (new int[tracks.Length], 0);
        foreach ((int start, int[] roots, int[] states) in routes.Fans().Where(fan => areaOf.ContainsKey(fan.Terminal)))
        {
            routes.CountWaysTo(roots, states, waysTo);
            foreach (
                IGrouping<int, int> ends in states
                    .Where(state => routes.States[state].Next.Length == 0)
                    .GroupBy(state => routes.VertexOf(state).Ends)
            )
            {
                if (deadline.HasPassed)
                {
                    return [];
                }

                if (!areaOf.TryGetValue(ends.Key, out int area) || area == areaOf[start])
                {
                    continue;
                }

                TrackUsage[] total = totals[(areaOf[start], area)] = totals.GetValueOrDefault((areaOf[start], area))
                    ?? new TrackUsage[tracks.Length];
                double each = 1 / ends.Sum(state => waysTo[state]);
                pair++;
                foreach (int state in states)
                {
                    int[] next = routes.States[state].Next;
                    waysOn[state] = next.Length == 0 && routes.VertexOf(state).Ends == ends.Key ? each : 0;
                    foreach (int onward in next)
                    {
                        waysOn[state] += waysOn[onward];
                    }

                    if (waysOn[state] > 0 && trackOf[state] is >= 0 and int track)
                    {
                        total[track] += new TrackUsage(waysTo[state] * waysOn[state], lastPair[track] == pair ? 0 : 1);
                        lastPair[track] = pair;
                    }
                }
            }
        }

        return
        [
            .. totals.Select(total => new Usage(
                areas[total.Key.From],
                areas[total.Key.To],
                tracks.Zip(total.Value).Where(track => track.Second.Pairs > 0).ToDictionary()
            )),
        ];
    }
}
