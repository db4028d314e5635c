using Highball.Model;

namespace Highball.Checking;

/// <summary>One way to read a list of tracks as directed tracks, as far as it could be followed.</summary>
/// <param name="DirectedTracks">The directed tracks.</param>
/// <param name="Fault">Why the reading is no route between the two places; null if it is one.</param>
internal sealed record RouteReading(List<int> DirectedTracks, string? Fault);

/// <summary>
/// A plan states a route as tracks without directions, and a loop may let a train take a track either way. This lists
/// the readings of such a route, with those that take a track forward first.
/// </summary>
internal sealed class StatedRouteReadings(Layout layout, Place from, Place to, Track[] tracks)
{
    /// <summary>The beginnings of the readings that have not been followed yet.</summary>
    private readonly Stack<List<int>> beginnings = new();

    public IEnumerable<RouteReading> All()
    {
        beginnings.Push([tracks[0].Backward]);
        beginnings.Push([tracks[0].Forward]);
        while (beginnings.TryPop(out List<int>? beginning))
        {
            yield return Follow(beginning);
        }
    }

    private RouteReading Follow(List<int> route)
    {
        bool startsAtPlace = from.Track is null ? layout.NodeAt(route[0]) == from.Exit : tracks[0] == from.Track;
        if (!startsAtPlace)
        {
            return new RouteReading([], $"It does not start at {from}.");
        }

        while (route.Count < tracks.Length)
        {
            Track previous = tracks[route.Count - 1];
            Track track = tracks[route.Count];
            LayoutNode node = layout.Nodes[layout.NodeAfter(route[^1])];
            int[] onward = track == previous ? [Track.Reverse(route[^1])] : WaysInto(track, node, route[^1]);
            if (onward.Length == 0)
            {
                return new RouteReading(route, $"Track {previous} does not lead into {track} at {node}.");
            }

            foreach (int other in onward.Skip(1))
            {
                beginnings.Push([.. route, other]);
            }

            route.Add(onward[0]);
        }

        return new RouteReading(route, FaultOfWhole(route));
    }

    /// <summary>The directions of a track into which a node leads a train that comes by a directed track.</summary>
    private static int[] WaysInto(Track track, LayoutNode node, int arriving)
    {
        int trackEnd = Track.FarEnd(arriving);
        return node
            .Pairs.Where(pair => pair.A == trackEnd || pair.B == trackEnd)
            .Select(pair => pair.A == trackEnd ? pair.B : pair.A)
            .Where(next => Track.IndexOf(next) == track.Index)
            .Order()
            .ToArray();
    }

    private string? FaultOfWhole(List<int> route)
    {
        bool endsAtPlace = to.Track is null ? layout.NodeAfter(route[^1]) == to.Exit : tracks[^1] == to.Track;
        bool goesNowhere = tracks.Length == 1 && from == to;
        if (!endsAtPlace || goesNowhere)
        {
            return $"It does not lead to {to}.";
        }

        foreach (int directedTrack in route)
        {
            Track track = layout.TrackOf(directedTrack);
            if (!track.Permits(directedTrack))
            {
                return $"Track {track} may not be used in that direction.";
            }
        }

        return null;
    }
}
