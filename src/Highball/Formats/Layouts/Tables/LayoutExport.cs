using Highball.Model;

namespace Highball.Formats;

/// <summary>Writes a layout as tables, from which <see cref="LayoutTables"/> reads the same layout.</summary>
internal static class LayoutExport
{
    public static OutputFile[] Of(Layout layout) =>
        [
            CsvTableWriter.Write(TableSchema.Nodes, layout.Nodes.Select(node => NodeCells(node, layout))),
            CsvTableWriter.Write(TableSchema.Tracks, layout.Tracks.Select(track => TrackCells(track, layout))),
            CsvTableWriter.Write(TableSchema.Signals, layout.Signals.Select(signal => SignalCells(signal, layout))),
            CsvTableWriter.Write(TableSchema.Speeds, layout.Tracks.SelectMany(track => track.Limits, LimitCells)),
        ];

    private static object?[] NodeCells(LayoutNode node, Layout layout) =>
        [
            node.Id,
            EnumNames.Of(node.Kind),
            (decimal?)node.At?.X,
            (decimal?)node.At?.Y,
            SideCell(node, node.SideA, layout),
            SideCell(node, node.SideB, layout),
            (decimal?)node.DivergingKmh,
            node.Coupling,
            node.Line,
        ];

    /// <summary>The sides of a node with one or two tracks need not be stated.</summary>
    private static string? SideCell(LayoutNode node, int[] side, Layout layout) =>
        node.Legs.Count() > 2 ? string.Join('|', side.Select(end => EndName(node, end, layout))) : null;

    private static string EndName(LayoutNode node, int end, Layout layout)
    {
        string trackId = layout.TrackOf(end).Id;
        bool isSecondEndOfLoop = !EndNumbers.IsFirst(end) && node.Legs.Contains(EndNumbers.Opposite(end));
        return isSecondEndOfLoop ? trackId + NodeRow.SecondEndSuffix : trackId;
    }

    private static object?[] TrackCells(Track track, Layout layout) =>
        [
            track.Id,
            layout.Nodes[layout.NodeAt(EndNumbers.First(track.Index))].Id,
            layout.Nodes[layout.NodeAt(EndNumbers.Second(track.Index))].Id,
            (decimal)track.Metres,
            EnumNames.Of(track.Kind),
            track.UsableMetres < track.Metres ? (decimal)track.UsableMetres : null,
            (decimal)track.Kmh,
            EnumNames.Of(track.Direction),
            string.Join('|', track.Uses),
            string.Join('|', track.Shape.Select(point => FormattableString.Invariant($"{point.X} {point.Y}"))),
        ];

    private static object?[] SignalCells(Signal signal, Layout layout) =>
        [
            signal.Id,
            layout.TrackOf(signal.Dart).Id,
            (decimal)signal.At,
            EnumNames.Of(Track.DirectionOf(signal.Dart)),
            EnumNames.Of(signal.Kind),
        ];

    private static object?[] LimitCells(Track track, SpeedLimit limit) =>
        [track.Id, (decimal)limit.From, (decimal)limit.To, (decimal)limit.Kmh, EnumNames.Of(limit.Direction)];
}
