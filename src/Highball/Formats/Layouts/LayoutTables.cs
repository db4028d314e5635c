using System.Globalization;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads a layout from Highball's own tables.</summary>
internal static class LayoutTables
{
    private const decimal Far = 10_000_000;

    /// <exception cref="InputException">The tables have faults.</exception>
    public static Layout Read(TableSource folder, FaultLog faults)
    {
        (Table? nodeTable, Table? trackTable) = (
            folder.Required(TableSchema.Nodes),
            folder.Required(TableSchema.Tracks)
        );
        if (nodeTable is null || trackTable is null)
        {
            throw faults.ToException();
        }

        if (trackTable.Rows.Count is 0 or > Layout.MostTracks)
        {
            faults.Error(
                new(
                    trackTable.Rows.Count == 0 ? "no-track" : "too-large",
                    trackTable.File,
                    $"It has {Words.Count(trackTable.Rows.Count, "track")}.",
                    $"Give from 1 to {Layout.MostTracks:N0}."
                )
            );
            throw faults.ToException();
        }

        (Row[] nodeRows, Row[] trackRows) = (Named(nodeTable), Named(trackTable));
        Dictionary<string, List<int>> legs = nodeRows.ToDictionary(row => row["id"].Text, _ => new List<int>());
        Track[] tracks = [.. trackRows.Select((row, index) => ReadTrack(row, index, legs))];
        Dictionary<string, Track> byId = tracks.ToDictionary(track => track.Id);
        ILookup<Track?, SpeedLimit> limits = (folder.Optional(TableSchema.Speeds)?.Rows ?? [])
            .Select(row => ReadLimit(row, byId))
            .ToLookup(limit => limit.Track, limit => limit.Limit);
        Signal[] signals =
        [
            .. Named(folder.Optional(TableSchema.Signals)).Select(row => ReadSignal(row, byId)).OfType<Signal>(),
        ];

        // A track that lacks a node would make a fault of its other node too.
        LayoutNode[] nodes =
            legs.Values.Sum(own => own.Count) < 2 * tracks.Length
                ? []
                : [.. nodeRows.Select(row => NodeRows.Read(row, legs[row["id"].Text], byId)).OfType<LayoutNode>()];
        faults.ThrowIfErrors();
        return new([.. tracks.Select(track => track with { Limits = [.. limits[track]] })], nodes, signals)
        {
            Warnings = faults.Warnings,
            Hash = folder.Hash,
        };
    }

    public static Track? Track(this Cell cell, Dictionary<string, Track> tracks) =>
        cell.Among(tracks, "unknown-track", "track", "tracks");

    public static double? Coordinate(this Cell cell) => (double?)cell.Number(-10 * Far, 10 * Far);

    private static Row[] Named(Table? table)
    {
        Dictionary<string, int> rowsById = [];
        Row[] rows = [.. (table?.Rows ?? []).Where(row => row["id"].NewId(rowsById) is not null)];
        foreach (Row row in rows.Where(row => row["id"].Text.Contains('|', StringComparison.Ordinal)))
        {
            row["id"]
                .Error("bad-id", "An id can't hold |, which separates the items of a list.", "Use another character.");
        }

        return rows;
    }

    private static Track ReadTrack(Row row, int index, Dictionary<string, List<int>> legs)
    {
        row["from"].Required().Among(legs, "unknown-node", "node", "nodes")?.Add(2 * index);
        row["to"].Required().Among(legs, "unknown-node", "node", "nodes")?.Add((2 * index) + 1);
        decimal metres = row["length_m"].Required().Number(0, Far) ?? Far;
        return new(index, row["id"].Text, (double)metres)
        {
            Kind = row["kind"].Choice(Enum.GetValues<TrackKind>()) ?? TrackKind.Plain,
            UsableMetres = (double)(row["usable_m"].Number(0, metres) ?? metres),
            Kmh = (double?)row["speed_kmh"].Speed() ?? Model.Track.DefaultKmh,
            Direction = row["direction"].Choice(Enum.GetValues<Direction>()) ?? Direction.Both,
            Uses = [.. row["use"].Items().Select(use => use.Text)],
            Shape = [.. row["shape"].Items().Select(ReadPoint)],
        };
    }

    private static Point ReadPoint(Cell cell)
    {
        if (
            Array.ConvertAll(cell.Text.Replace(',', '.').Split(' ', StringSplitOptions.RemoveEmptyEntries), part =>
                double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                    ? number
                    : double.NaN
            )
            is [> -1e9 and < 1e9 and double x, > -1e9 and < 1e9 and double y]
        )
        {
            return new(x, y);
        }

        cell.Error("bad-number", "This is not a point.", "Write each bend as x and y, such as 120 40|180 40.");
        return default;
    }

    private static (Track? Track, SpeedLimit Limit) ReadLimit(Row row, Dictionary<string, Track> tracks)
    {
        Track? track = row["track"].Required().Track(tracks);
        decimal metres = (decimal?)track?.Metres ?? Far;
        decimal from = row["from_m"].Required().Number(0, metres) ?? 0;
        return (
            track,
            new(
                (double)from,
                (double)(row["to_m"].Required().Number(from, metres) ?? 0),
                (double)(row["speed_kmh"].Required().Speed() ?? 1),
                row["direction"].Choice(Enum.GetValues<Direction>()) ?? Direction.Both
            )
        );
    }

    private static Signal? ReadSignal(Row row, Dictionary<string, Track> tracks)
    {
        Track? track = row["track"].Required().Track(tracks);
        decimal? at = row["at_m"].Required().Number(0, (decimal?)track?.Metres ?? Far);
        Direction? facing = row["direction"].Required().Choice([Direction.Forward, Direction.Backward]);
        SignalKind kind = row["kind"].Choice(Enum.GetValues<SignalKind>()) ?? SignalKind.Main;
        return track is null
            ? null
            : new(row["id"].Text, (2 * track.Index) + (facing == Direction.Forward ? 0 : 1), (double)(at ?? 0), kind);
    }
}
