using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads a row of a layout's nodes table, and makes sure that the node's kind suits its tracks.</summary>
internal static class NodeRows
{
    public const string SecondEnd = ":to";

    /// <summary>Null if no track meets it, or after logging a fault.</summary>
    public static LayoutNode? Read(Row row, List<int> legs, Dictionary<string, Track> tracks)
    {
        NodeKind? kind = row["kind"].IsBlank
            ? legs.Count switch
            {
                1 => NodeKind.BufferStop,
                2 => NodeKind.Joint,
                3 => NodeKind.Switch,
                _ => null,
            }
            : row["kind"].Choice(Enum.GetValues<NodeKind>());
        if (legs.Count == 0)
        {
            row["id"].Warn("unused-node", "No track starts or ends here.", "Remove the row, or correct the tracks.");
            return null;
        }

        if (kind is null && row["kind"].IsBlank)
        {
            row["kind"]
                .Error(
                    "missing-value",
                    $"{legs.Count} tracks meet here.",
                    "Say whether it is a crossing, a single_slip, a double_slip or a switch."
                );
        }

        if (kind is null || Sides(row, kind.Value, legs, tracks) is not (int[] a, int[] b))
        {
            return null;
        }

        if (kind == NodeKind.Exit && tracks.GetValueOrDefault(row["id"].Text) is { Kind: not TrackKind.Plain })
        {
            row["id"]
                .Error(
                    "duplicate-id",
                    "A platform or stabling track has the same id as this exit.",
                    "Rename one of them."
                );
        }

        if (!row["coupled"].IsBlank && kind is not (NodeKind.Switch or NodeKind.SingleSlip or NodeKind.DoubleSlip))
        {
            row["coupled"].Error("bad-node", "Only switches and slips can be coupled.", "Leave the cell blank.");
        }

        return new(row["id"].Text, kind.Value, a, b)
        {
            At = (row["x"].Coordinate(), row["y"].Coordinate()) is (double x, double y) ? new(x, y) : null,
            DivergingKmh = (double?)row["diverging_kmh"].Speed(),
            Coupling = row["coupled"].OptionalText,
            Line = row["line"].OptionalText,
        };
    }

    private static (int[] A, int[] B)? Sides(Row row, NodeKind kind, List<int> legs, Dictionary<string, Track> tracks)
    {
        (bool suits, string need) = kind switch
        {
            NodeKind.BufferStop or NodeKind.Exit => (legs.Count == 1, "one"),
            NodeKind.Joint => (legs.Count == 2, "two"),
            NodeKind.Switch => (legs.Count is >= 3 and <= 8, "three to eight"),
            _ => (legs.Count == 4, "four"),
        };
        if (!suits)
        {
            row["kind"]
                .Error(
                    "bad-node",
                    $"A node of this kind has {need}, but this has {Words.Count(legs.Count, "track")}.",
                    "Correct its kind, or the tracks."
                );
            return null;
        }

        if (legs.Count <= 2)
        {
            return ([legs[0]], [.. legs.Skip(1)]);
        }

        List<int> left = [.. legs];
        bool isStated = !row["side_a"].IsBlank || !row["side_b"].IsBlank;
        int[] a = isStated ? Take(row["side_a"]) : [.. legs.Where(leg => leg % 2 == 1)];
        int[] b = isStated ? Take(row["side_b"]) : [.. legs.Where(leg => leg % 2 == 0)];
        if (a.Contains(-1) || b.Contains(-1))
        {
            return null;
        }

        // At a crossing or a single slip, the order of rows would decide where trains can go.
        if (
            a.Length + b.Length == legs.Count
            && (
                kind == NodeKind.Switch
                    ? a.Length * b.Length > 0
                    : a.Length == 2 && (isStated || kind == NodeKind.DoubleSlip)
            )
        )
        {
            return (a, b);
        }

        row["side_a"]
            .Error(
                "bad-node",
                "It is not clear which tracks are on which side.",
                $"List each of {Words.List(tracks.Values.Where(track => legs.Exists(leg => leg / 2 == track.Index)).Select(track => track.Id), 8)} in side_a or side_b{(kind == NodeKind.Switch ? "" : ", two in each")}, with those that are in line in the same position."
            );
        return null;

        int[] Take(Cell side) => [.. side.Items().Select(TakeOne)];

        int TakeOne(Cell item)
        {
            // A loop has both its ends here, and may say which of them is meant.
            Track? loop =
                item.Text.EndsWith(SecondEnd, StringComparison.Ordinal) && !tracks.ContainsKey(item.Text)
                    ? tracks.GetValueOrDefault(item.Text[..^SecondEnd.Length])
                    : null;
            Track? track = loop ?? item.Track(tracks);
            int leg = left.Where(own => own / 2 == track?.Index && (loop is null || own % 2 == 1))
                .DefaultIfEmpty(-1)
                .First();
            if (!left.Remove(leg) && track is not null)
            {
                item.Error("bad-node", "This track has no end here, or is listed too often.", "Correct it.");
            }

            return leg;
        }
    }
}
