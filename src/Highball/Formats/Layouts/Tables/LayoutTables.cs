using System.Globalization;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads a layout from Highball's own tables: nodes, tracks, speeds and signals.</summary>
internal static class LayoutTables
{
    private const decimal MostTrackMetres = 10_000_000;
    private const double MostBendCoordinate = 1e9;

    /// <exception cref="InputException">The tables have faults.</exception>
    public static Layout Read(TableSource tables, FaultLog faults)
    {
        Table? nodeTable = tables.Required(TableSchema.Nodes);
        Table? trackTable = tables.Required(TableSchema.Tracks);
        if (nodeTable is null || trackTable is null)
        {
            throw faults.ToException();
        }

        CheckTrackCount(trackTable, faults);
        Row[] nodeRows = RowsWithIds(nodeTable);
        Row[] trackRows = RowsWithIds(trackTable);

        Dictionary<string, List<int>> endsByNode = nodeRows.ToDictionary(row => row["id"].Text, _ => new List<int>());
        Track[] tracks = [.. trackRows.Select((row, index) => ReadTrack(row, index, endsByNode))];
        Dictionary<string, Track> tracksById = tracks.ToDictionary(track => track.Id);
        List<SpeedLimit>[] limitsByTrack = ReadLimits(tables.Optional(TableSchema.Speeds), tracksById);
        Row[] signalRows = RowsWithIds(tables.Optional(TableSchema.Signals));
        Signal[] signals = [.. signalRows.Select(row => ReadSignal(row, tracksById)).OfType<Signal>()];
        LayoutNode[] nodes = ReadNodes(nodeRows, endsByNode, tracksById);
        faults.ThrowIfErrors();

        Track[] tracksWithLimits = [.. tracks.Select(track => track with { Limits = [.. limitsByTrack[track.Index]] })];
        return new Layout(tracksWithLimits, nodes, signals) { Warnings = faults.Warnings, Hash = tables.Hash };
    }

    /// <summary>The track that a cell names; null if the cell is blank, or after logging a fault.</summary>
    public static Track? Track(this Cell cell, Dictionary<string, Track> tracksById) =>
        cell.LookUp(tracksById, "unknown-track", "track", "tracks");

    private static void CheckTrackCount(Table trackTable, FaultLog faults)
    {
        int count = trackTable.Rows.Count;
        if (count is 0 or > Layout.MostTracks)
        {
            string code = count == 0 ? "no-track" : "too-large";
            string message = $"The layout has {Words.Count(count, "track")}.";
            faults.Error(
                new InputFault(code, trackTable.File, message, $"Give from 1 to {Layout.MostTracks:N0} tracks.")
            );
            throw faults.ToException();
        }
    }

    /// <summary>The rows that have an id of their own. A fault is logged for each other row.</summary>
    private static Row[] RowsWithIds(Table? table)
    {
        if (table is null)
        {
            return [];
        }

        Dictionary<string, int> rowsById = [];
        Row[] rows = [.. table.Rows.Where(row => row["id"].UniqueId(rowsById) is not null)];
        foreach (Row row in rows)
        {
            Cell id = row["id"];
            if (id.Text.Contains('|', StringComparison.Ordinal))
            {
                id.Error(
                    "bad-id",
                    "An id can't hold |, which separates the items of a list.",
                    "Use another character."
                );
            }
        }

        return rows;
    }

    /// <summary>Reads a track, and adds its two ends to those of its nodes.</summary>
    private static Track ReadTrack(Row row, int index, Dictionary<string, List<int>> endsByNode)
    {
        row["from"].Required().LookUp(endsByNode, "unknown-node", "node", "nodes")?.Add(EndNumbers.First(index));
        row["to"].Required().LookUp(endsByNode, "unknown-node", "node", "nodes")?.Add(EndNumbers.Second(index));
        decimal metres = row["length_m"].Required().Number(0, MostTrackMetres) ?? MostTrackMetres;
        return new Track(index, row["id"].Text, (double)metres)
        {
            Kind = row["kind"].Choice(Enum.GetValues<TrackKind>()) ?? TrackKind.Plain,
            UsableMetres = (double)(row["usable_m"].Number(0, metres) ?? metres),
            Kmh = (double?)row["speed_kmh"].Speed() ?? Model.Track.DefaultKmh,
            Direction = row["direction"].Choice(Enum.GetValues<Direction>()) ?? Direction.Both,
            Uses = [.. row["use"].Items().Select(use => use.Text)],
            Shape = [.. row["shape"].Items().Select(ReadBend)],
        };
    }

    private static Point ReadBend(Cell cell)
    {
        string[] parts = cell.Text.Replace(',', '.').Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (
            parts.Length == 2
            && TryParseCoordinate(parts[0], out double x)
            && TryParseCoordinate(parts[1], out double y)
        )
        {
            return new Point(x, y);
        }

        cell.Error("bad-number", "This is not a point.", "Write each bend as x and y, such as 120 40|180 40.");
        return default;
    }

    private static bool TryParseCoordinate(string text, out double metres) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out metres)
        && Math.Abs(metres) < MostBendCoordinate;

    private static List<SpeedLimit>[] ReadLimits(Table? table, Dictionary<string, Track> tracksById)
    {
        List<SpeedLimit>[] limitsByTrack = [.. tracksById.Select(_ => new List<SpeedLimit>())];
        foreach (Row row in table?.Rows ?? [])
        {
            Track? track = row["track"].Required().Track(tracksById);
            decimal trackMetres = (decimal?)track?.Metres ?? MostTrackMetres;
            decimal from = row["from_m"].Required().Number(0, trackMetres) ?? 0;
            decimal? to = row["to_m"].Required().Number(from, trackMetres);
            decimal? kmh = row["speed_kmh"].Required().Speed();
            Direction direction = row["direction"].Choice(Enum.GetValues<Direction>()) ?? Direction.Both;
            if (track is not null && to is not null && kmh is not null)
            {
                limitsByTrack[track.Index].Add(new SpeedLimit((double)from, (double)to, (double)kmh, direction));
            }
        }

        return limitsByTrack;
    }

    private static Signal? ReadSignal(Row row, Dictionary<string, Track> tracksById)
    {
        Track? track = row["track"].Required().Track(tracksById);
        decimal position = row["at_m"].Required().Number(0, (decimal?)track?.Metres ?? MostTrackMetres) ?? 0;
        Direction? facing = row["direction"].Required().Choice([Direction.Forward, Direction.Backward]);
        SignalKind kind = row["kind"].Choice(Enum.GetValues<SignalKind>()) ?? SignalKind.Main;
        if (track is null)
        {
            return null;
        }

        int entry = facing == Direction.Forward ? EndNumbers.First(track.Index) : EndNumbers.Second(track.Index);
        return new Signal(row["id"].Text, entry, (double)position, kind);
    }

    private static LayoutNode[] ReadNodes(
        Row[] rows,
        Dictionary<string, List<int>> endsByNode,
        Dictionary<string, Track> tracksById
    )
    {
        // If a track names an unknown node, the node that was meant lacks a track, and would be reported too.
        bool hasUnknownNodes = endsByNode.Values.Sum(ends => ends.Count) < 2 * tracksById.Count;
        if (hasUnknownNodes)
        {
            return [];
        }

        return
        [
            .. rows.Select(row => new NodeRow(row, endsByNode[row["id"].Text], tracksById).Read()).OfType<LayoutNode>(),
        ];
    }
}
