using Highball.Model;

namespace Highball.Formats;

/// <summary>A layout as the tables that read back to it.</summary>
internal static class LayoutExport
{
    public static OutputFile[] Of(Layout layout) =>
        [
            CsvTableWriter.Write(TableSchema.Nodes, layout.Nodes.Select(node => NodeCells(node, layout))),
            CsvTableWriter.Write(TableSchema.Tracks, layout.Tracks.Select(track => TrackCells(track, layout))),
            CsvTableWriter.Write(
                TableSchema.Signals,
                layout.Signals.Select(s =>
                    new object?[]
                    {
                        s.Id,
                        layout.TrackOf(s.Dart).Id,
                        (decimal)s.At,
                        Names.Of(Track.DirectionOf(s.Dart)),
                        Names.Of(s.Kind),
                    }
                )
            ),
            CsvTableWriter.Write(
                TableSchema.Speeds,
                layout.Tracks.SelectMany(
                    track => track.Limits,
                    (track, l) =>
                        new object?[]
                        {
                            track.Id,
                            (decimal)l.From,
                            (decimal)l.To,
                            (decimal)l.Kmh,
                            Names.Of(l.Direction),
                        }
                )
            ),
        ];

    private static object?[] NodeCells(LayoutNode node, Layout layout)
    {
        return
        [
            node.Id,
            Names.Of(node.Kind),
            (decimal?)node.At?.X,
            (decimal?)node.At?.Y,
            Side(node.SideA),
            Side(node.SideB),
            (decimal?)node.DivergingKmh,
            node.Coupling,
            node.Line,
        ];

        string? Side(int[] legs) =>
            node.Legs.Count() > 2
                ? string.Join(
                    '|',
                    legs.Select(leg =>
                        layout.TrackOf(leg).Id + (leg % 2 == 1 && node.Legs.Contains(leg ^ 1) ? NodeRows.SecondEnd : "")
                    )
                )
                : null;
    }

    private static object?[] TrackCells(Track track, Layout layout) =>
        [
            track.Id,
            layout.Nodes[layout.NodeAt(2 * track.Index)].Id,
            layout.Nodes[layout.NodeAt((2 * track.Index) + 1)].Id,
            (decimal)track.Metres,
            Names.Of(track.Kind),
            track.UsableMetres < track.Metres ? (decimal)track.UsableMetres : null,
            (decimal)track.Kmh,
            Names.Of(track.Direction),
            string.Join('|', track.Uses),
            string.Join('|', track.Shape.Select(point => FormattableString.Invariant($"{point.X} {point.Y}"))),
        ];
}
