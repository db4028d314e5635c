using Highball.Model;

namespace Highball.Stations;

/// <summary>
/// Reads a list of tracks, which is how movements and plans state a route, as directed tracks that a train can run.
/// </summary>
/// <param name="graph">The layout's graph between tracks.</param>
internal sealed class StatedRouteReader(LayoutGraph graph)
{
    /// <summary>Each loop doubles the readings of a list, so only the first so many are followed.</summary>
    private const int MostReadings = 64;

    private readonly Layout layout = graph.Layout;

    /// <summary>
    /// The directed tracks of the route over just these tracks; null if the train can't run it. Where a loop lets the
    /// train take a track either way, it takes it forward.
    /// </summary>
    public int[]? Read(Track[] tracks, Place from, Place to, TrainProfile train)
    {
        bool goesNowhere = tracks.Length == 1 && from == to;
        if (goesNowhere || !Array.TrueForAll(tracks, track => track.Serves(train.Use)))
        {
            return null;
        }

        int[] directions = [tracks[0].Forward, tracks[0].Backward];
        int[][] readings = [.. directions.Where(first => StartsAt(first, from)).Select(first => new[] { first })];
        foreach (Track track in tracks.Skip(1))
        {
            readings = [.. readings.SelectMany(reading => Extensions(reading, track)).Take(MostReadings)];
        }

        bool mayReverse = from.Track is not null || to.Track is not null;
        return Array.Find(readings, route =>
            EndsAt(route[^1], to)
            && CanBeSet(route)
            && RouteReversals.PositionsIn(route).All(reversal => mayReverse && DrawsOut(route, reversal, train.Metres))
        );
    }

    /// <summary>Whether a route's list of tracks might also be read another way.</summary>
    public bool IsAmbiguous(int[] route)
    {
        bool hasLoopTrack = Array.Exists(route, track => layout.NodeAt(track) == layout.NodeAfter(track));
        bool startsOnParallelTracks = route.Length > 1 && layout.NodeAt(route[0]) == layout.NodeAfter(route[1]);
        return hasLoopTrack || startsOnParallelTracks;
    }

    /// <summary>Whether no passage of a route excludes a later one. Switches can be thrown at each reversal.</summary>
    public bool CanBeSet(int[] route)
    {
        HashSet<int> excluded = [];
        foreach ((int from, int to) in route.Zip(route.Skip(1)))
        {
            int passage = to == Track.Reverse(from) ? LayoutGraph.None : graph.PassageBetween(from, to);
            if (passage == LayoutGraph.None)
            {
                excluded.Clear();
            }
            else if (excluded.Contains(passage))
            {
                return false;
            }
            else
            {
                excluded.UnionWith(graph.Excludes[passage]);
            }
        }

        return true;
    }

    private bool StartsAt(int directedTrack, Place from)
    {
        Track track = layout.TrackOf(directedTrack);
        bool isAtPlace = from.Track is null ? layout.NodeAt(directedTrack) == from.Exit : from.Track == track;
        return isAtPlace && track.Permits(directedTrack);
    }

    private bool EndsAt(int directedTrack, Place to) =>
        to.Track is null ? layout.NodeAfter(directedTrack) == to.Exit : to.Track == layout.TrackOf(directedTrack);

    /// <summary>The ways to go on over a track. A track that is named twice in succession is a reversal.</summary>
    private IEnumerable<int[]> Extensions(int[] reading, Track track)
    {
        int last = reading[^1];
        IEnumerable<int> onward =
            track == layout.TrackOf(last) ? [Track.Reverse(last)] : graph.Vertices[last].Next.Select(arc => arc.To);
        foreach (int next in onward.Order())
        {
            if (Track.IndexOf(next) == track.Index && track.Permits(next))
            {
                yield return [.. reading, next];
            }
        }
    }

    /// <summary>
    /// Whether the route goes on by another track after a reversal, and the train's head is on the track of the
    /// reversal when its tail has cleared the switch.
    /// </summary>
    private bool DrawsOut(int[] route, int reversal, double trainMetres)
    {
        double[] retraced = RouteReversals.RetracedMetres(layout, route, reversal);
        bool passesSwitch = retraced.Length < reversal && reversal + retraced.Length < route.Length;
        return passesSwitch && retraced.Sum() >= trainMetres && retraced.Skip(1).Sum() < trainMetres;
    }
}
