using Highball.Optimization;
using Highball.Stations;

namespace Highball.Tests.Support;

/// <summary>A route that was found by trying every way.</summary>
internal sealed record ListedRoute(Place From, Place To, int[] DirectedTracks);

/// <summary>Small layouts whose track ends are joined at random, and so are full of loops and triangles.</summary>
internal static class RandomLayout
{
    public static Layout Of(int seed, int junctions = 7)
    {
        Rng rng = new(seed);
        NodeKind[] choices =
        [
            NodeKind.Switch,
            NodeKind.Switch,
            NodeKind.Switch,
            NodeKind.DoubleSlip,
            NodeKind.SingleSlip,
            NodeKind.Crossing,
            NodeKind.Joint,
        ];
        List<NodeKind> kinds =
        [
            .. Enumerable.Range(0, rng.Between(2, junctions)).Select(_ => rng.Pick(choices)),
            NodeKind.Exit,
            NodeKind.Exit,
            NodeKind.Exit,
            NodeKind.BufferStop,
        ];
        if (kinds.Sum(TrackEndCount) % 2 == 1)
        {
            kinds.Add(NodeKind.Exit);
        }

        int[] trackEnds = [.. Enumerable.Range(0, kinds.Sum(TrackEndCount))];
        rng.Shuffle<int>(trackEnds);
        List<LayoutNode> nodes = [];
        int usedCount = 0;
        foreach (NodeKind kind in kinds)
        {
            int[] ends = trackEnds[usedCount..(usedCount + TrackEndCount(kind))];
            nodes.Add(RandomNode(rng, $"n{nodes.Count}", kind, ends));
            usedCount += ends.Length;
        }

        Track[] tracks = [.. Enumerable.Range(0, trackEnds.Length / 2).Select(index => RandomTrack(rng, index))];
        Signal[] signals = [.. trackEnds.Take(5).Select(directedTrack => RandomSignal(rng, tracks, directedTrack))];
        return new Layout(tracks, [.. nodes], signals);
    }

    /// <summary>Every route from one place to the next, by trying each way at each node.</summary>
    public static List<ListedRoute> Routes(Layout layout)
    {
        List<ListedRoute> found = [];
        foreach (Place from in layout.Places)
        {
            int[] starts = from.Track is null
                ? layout.Nodes[from.Exit].SideA
                : [from.Track.Forward, from.Track.Backward];
            foreach (int start in starts)
            {
                Extend(from, [start], []);
            }
        }

        return found;

        void Extend(Place from, int[] route, (LayoutNode Node, bool Diverges)[] passed)
        {
            Track track = layout.TrackOf(route[^1]);
            if (!track.Permits(route[^1]))
            {
                return;
            }

            if (track.Kind != TrackKind.Plain && (route.Length > 1 || from.Track is null))
            {
                found.Add(new ListedRoute(from, layout.PlaceOf(track)!, route));
                return;
            }

            int trackEnd = Track.FarEnd(route[^1]);
            LayoutNode node = layout.Nodes.Single(node => node.Legs.Contains(trackEnd));
            if (node.Kind == NodeKind.Exit)
            {
                found.Add(new ListedRoute(from, layout.PlacesNamed(node.Id)[0], route));
            }

            foreach ((int next, bool diverges) in WaysThrough(node, trackEnd))
            {
                bool clashes = passed.Any(earlier =>
                    earlier.Node == node
                    || (
                        node.Coupling is not null
                        && earlier.Node.Coupling == node.Coupling
                        && earlier.Diverges != diverges
                    )
                );
                if (!clashes)
                {
                    Extend(from, [.. route, next], [.. passed, (node, diverges)]);
                }
            }
        }
    }

    /// <summary>Each route of a graph as its two terminals and its directed tracks, sorted.</summary>
    public static IEnumerable<string> Describe(LayoutGraph graph, IEnumerable<ArraySegment<int>> routes)
    {
        return routes.Select(route => DescribeRoute([.. route.Select(vertex => graph.Vertices[vertex])])).Order();

        string DescribeRoute(LayoutVertex[] route)
        {
            string tracks = string.Join(',', route.Where(vertex => vertex.IsTrack).Select(vertex => vertex.Dart));
            return $"{graph.Terminals[route[0].Starts]} {graph.Terminals[route[^1].Ends]} {tracks}";
        }
    }

    /// <summary>The ways on from a track end, worked out apart from the layout's own passages.</summary>
    private static IEnumerable<(int Next, bool Diverges)> WaysThrough(LayoutNode node, int trackEnd)
    {
        bool isOnA = node.SideA.Contains(trackEnd);
        int entered = Array.IndexOf(isOnA ? node.SideA : node.SideB, trackEnd);
        foreach ((int position, int next) in (isOnA ? node.SideB : node.SideA).Index())
        {
            int onA = isOnA ? entered : position;
            int onB = isOnA ? position : entered;
            bool leads = node.Kind switch
            {
                NodeKind.Crossing => onA == onB,
                NodeKind.SingleSlip => (onA, onB) != (1, 0),
                _ => true,
            };
            if (leads)
            {
                yield return (next, onA != onB);
            }
        }
    }

    private static LayoutNode RandomNode(Rng rng, string id, NodeKind kind, int[] trackEnds)
    {
        bool isSwitch = kind is NodeKind.Switch or NodeKind.DoubleSlip or NodeKind.SingleSlip;
        int countOnA = Math.Max(1, trackEnds.Length / 2);
        return new LayoutNode(id, kind, trackEnds[..countOnA], trackEnds[countOnA..])
        {
            Coupling = isSwitch && rng.Chance(0.35) ? $"c{rng.Next(2)}" : null,
            DivergingKmh = isSwitch && rng.Chance(0.5) ? 10 * rng.Between(1, 5) : null,
        };
    }

    private static Signal RandomSignal(Rng rng, Track[] tracks, int directedTrack)
    {
        double position = tracks[Track.IndexOf(directedTrack)].Metres * rng.Next(5) / 4;
        SignalKind kind = rng.Next(4) == 3 ? SignalKind.Shunting : SignalKind.Main;
        return new Signal($"S{directedTrack}", directedTrack, position, kind);
    }

    private static int TrackEndCount(NodeKind kind) =>
        kind switch
        {
            NodeKind.Exit or NodeKind.BufferStop => 1,
            NodeKind.Joint => 2,
            NodeKind.Switch => 3,
            _ => 4,
        };

    private static Track RandomTrack(Rng rng, int index)
    {
        TrackKind kind =
            rng.Chance(0.75) ? TrackKind.Plain
            : rng.Chance(0.7) ? TrackKind.Platform
            : TrackKind.Stabling;
        double metres = kind == TrackKind.Plain ? 20 * rng.Next(12) : 40 * rng.Between(2, 8);
        return new Track(index, $"t{index}", metres)
        {
            Kind = kind,
            Kmh = 10 * rng.Between(2, 12),
            Direction = rng.Chance(0.9) ? Direction.Both : (Direction)rng.Between(1, 2),
            Limits = rng.Chance(0.3)
                ? [new SpeedLimit(metres / 4, metres / 2, 5 * rng.Between(1, 9), (Direction)rng.Next(3))]
                : [],
            Uses = rng.Chance(0.1) ? ["freight"] : [],
        };
    }
}
