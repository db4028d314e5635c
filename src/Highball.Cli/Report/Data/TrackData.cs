using Highball.Formats;
using Highball.Model;

namespace Highball.Cli.Report;

/// <summary>A track of a layout. Its points are two numbers each: the metres east, and the metres north.</summary>
internal sealed record TrackData(
    string Id,
    [property: WrittenAs(typeof(TrackKind))] string Kind,
    [property: WrittenAs(typeof(Direction))] string Direction,
    double Metres,
    double[] Points,
    SignalData[] Signals
)
{
    public static TrackData[] AllOf(Layout layout, Schematic? schematic)
    {
        ILookup<Track, SignalData> signals = layout.Signals.ToLookup(
            signal => layout.TrackOf(signal.Dart),
            SignalData.Of
        );
        return [.. layout.Tracks.Select(DataOf)];

        TrackData DataOf(Track track)
        {
            Point start = LayoutNodeData.PointOf(layout.NodeAt(2 * track.Index), layout, schematic);
            Point end = LayoutNodeData.PointOf(layout.NodeAt((2 * track.Index) + 1), layout, schematic);
            Point[] bends = schematic?.Bends(track) ?? track.Shape;
            return new TrackData(
                track.Id,
                EnumNames.Of(track.Kind),
                EnumNames.Of(track.Direction),
                track.Metres,
                LayoutNodeData.Pack([start, .. bends, end]),
                [.. signals[track]]
            );
        }
    }

    public static int[] PositionsOf(IEnumerable<Track> tracks) => [.. tracks.Select(track => track.Index)];
}

/// <summary>A signal, so many metres from its track's start.</summary>
internal sealed record SignalData(string Id, double At, bool Forward, bool Main)
{
    public static SignalData Of(Signal signal) =>
        new(signal.Id, signal.At, Track.DirectionOf(signal.Dart) == Direction.Forward, signal.Kind == SignalKind.Main);
}

/// <summary>A switch, crossing, buffer stop or exit, with its one point. Plain joints are not drawn.</summary>
internal sealed record LayoutNodeData(string Id, [property: WrittenAs(typeof(NodeKind))] string Kind, double[] Points)
{
    private const int Decimals = 2;

    public static LayoutNodeData[] AllOf(Layout layout, Schematic? schematic)
    {
        List<LayoutNodeData> nodes = [];
        foreach ((int index, LayoutNode node) in layout.Nodes.Index())
        {
            if (node.Kind != NodeKind.Joint)
            {
                nodes.Add(
                    new LayoutNodeData(node.Id, EnumNames.Of(node.Kind), Pack([PointOf(index, layout, schematic)]))
                );
            }
        }

        return [.. nodes];
    }

    public static Point PointOf(int node, Layout layout, Schematic? schematic) =>
        schematic?.At(node) ?? layout.Nodes[node].At!.Value;

    public static double[] Pack(Point[] points) =>
        [.. points.SelectMany(point => new[] { Math.Round(point.X, Decimals), Math.Round(point.Y, Decimals) })];
}
