using Highball.Optimization;

namespace Highball.Tests.Support;

/// <summary>Small layouts whose legs are joined at random, and so are full of loops and triangles.</summary>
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
        kinds.AddRange(kinds.Sum(Legs) % 2 == 1 ? [NodeKind.Exit] : []);
        int[] legs = [.. Enumerable.Range(0, kinds.Sum(Legs))];
        rng.Shuffle<int>(legs);
        LayoutNode[] nodes =
        [
            .. kinds.Select(
                (kind, index) =>
                {
                    int[] own = [.. legs.Skip(kinds.Take(index).Sum(Legs)).Take(Legs(kind))];
                    bool isSwitch = kind is NodeKind.Switch or NodeKind.DoubleSlip or NodeKind.SingleSlip;
                    return new LayoutNode(
                        $"n{index}",
                        kind,
                        own[..Math.Max(1, own.Length / 2)],
                        own[Math.Max(1, own.Length / 2)..]
                    )
                    {
                        Coupling = isSwitch && rng.Chance(0.35) ? $"c{rng.Next(2)}" : null,
                        DivergingKmh = isSwitch && rng.Chance(0.5) ? 10 * rng.Between(1, 5) : null,
                    };
                }
            ),
        ];
        Track[] tracks = [.. Enumerable.Range(0, legs.Length / 2).Select(index => Track(rng, index))];
        Signal[] signals =
        [
            .. legs.Take(5)
                .Select(dart => new Signal(
                    $"S{dart}",
                    dart,
                    tracks[dart / 2].Metres * rng.Next(5) / 4,
                    (SignalKind)(rng.Next(4) / 3)
                )),
        ];
        return new(tracks, nodes, signals);
    }

    /// <summary>Every route from one place to the next, by trying each way at each node.</summary>
    public static List<(Place From, Place To, int[] Darts)> Routes(Layout layout)
    {
        List<(Place, Place, int[])> found = [];
        foreach (Place from in layout.Places)
        {
            foreach (
                int dart in from.Track is null
                    ? layout.Nodes[from.Exit].SideA
                    : [2 * from.Track.Index, (2 * from.Track.Index) + 1]
            )
            {
                Go(from, [dart], []);
            }
        }

        return found;

        void Go(Place from, int[] darts, (LayoutNode Node, bool Diverges)[] set)
        {
            (Track track, int leg) = (layout.TrackOf(darts[^1]), darts[^1] ^ 1);
            LayoutNode node = layout.Nodes.Single(node => node.Legs.Contains(leg));
            if (!track.Permits(darts[^1]))
            {
                return;
            }

            if (track.Kind != TrackKind.Plain && (darts.Length > 1 || from.Track is null))
            {
                found.Add((from, layout.PlaceOf(track)!, darts));
                return;
            }

            found.AddRange(node.Kind == NodeKind.Exit ? [(from, layout.PlacesNamed(node.Id)[0], darts)] : []);
            bool isOnA = node.SideA.Contains(leg);
            foreach ((int position, int next) in (isOnA ? node.SideB : node.SideA).Index())
            {
                (int a, int b) = isOnA
                    ? (Array.IndexOf(node.SideA, leg), position)
                    : (position, Array.IndexOf(node.SideB, leg));
                bool leads = node.Kind switch
                {
                    NodeKind.Crossing => a == b,
                    NodeKind.SingleSlip => (a, b) != (1, 0),
                    _ => true,
                };
                if (
                    leads
                    && !set.Any(other =>
                        other.Node == node
                        || (
                            node.Coupling is not null
                            && other.Node.Coupling == node.Coupling
                            && other.Diverges != (a != b)
                        )
                    )
                )
                {
                    Go(from, [.. darts, next], [.. set, (node, a != b)]);
                }
            }
        }
    }

    private static int Legs(NodeKind kind) =>
        kind switch
        {
            NodeKind.Exit or NodeKind.BufferStop => 1,
            NodeKind.Joint => 2,
            NodeKind.Switch => 3,
            _ => 4,
        };

    private static Track Track(Rng rng, int index)
    {
        TrackKind kind =
            rng.Chance(0.75) ? TrackKind.Plain
            : rng.Chance(0.7) ? TrackKind.Platform
            : TrackKind.Stabling;
        double metres = kind == TrackKind.Plain ? 20 * rng.Next(12) : 40 * rng.Between(2, 8);
        return new(index, $"t{index}", metres)
        {
            Kind = kind,
            Kmh = 10 * rng.Between(2, 12),
            Direction = rng.Chance(0.9) ? Direction.Both : (Direction)rng.Between(1, 2),
            Limits = rng.Chance(0.3)
                ? [new(metres / 4, metres / 2, 5 * rng.Between(1, 9), (Direction)rng.Next(3))]
                : [],
            Uses = rng.Chance(0.1) ? ["freight"] : [],
        };
    }
}
