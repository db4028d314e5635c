using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads a row of a layout's nodes table, and makes sure that the node's kind suits its tracks.</summary>
/// <param name="row">The row.</param>
/// <param name="ends">The track ends at the node, in the order of the tracks table.</param>
/// <param name="tracksById">All the tracks of the layout.</param>
internal sealed class NodeRow(Row row, List<int> ends, Dictionary<string, Track> tracksById)
{
    /// <summary>A loop has both its ends at one node. Its id with this suffix names its second end.</summary>
    public const string SecondEndSuffix = ":to";

    private const int MostSwitchTracks = 8;
    private const decimal MostCoordinate = 100_000_000;

    /// <summary>Null if no track meets the node, or after logging a fault.</summary>
    public LayoutNode? Read()
    {
        NodeKind? statedKind = row["kind"].IsBlank ? null : row["kind"].Choice(Enum.GetValues<NodeKind>());
        if (ends.Count == 0)
        {
            row["id"].Warn("unused-node", "No track starts or ends here.", "Remove the row, or correct the tracks.");
            return null;
        }

        NodeKind? knownKind = row["kind"].IsBlank ? KindByTrackCount() : statedKind;
        if (knownKind is not NodeKind kind || !CheckTrackCount(kind) || ReadSides(kind) is not NodeSides sides)
        {
            return null;
        }

        CheckExitId(kind);
        CheckCoupling(kind);
        return new LayoutNode(row["id"].Text, kind, sides.A, sides.B)
        {
            At = ReadPoint(),
            DivergingKmh = (double?)row["diverging_kmh"].Speed(),
            Coupling = row["coupled"].OptionalText,
            Line = row["line"].OptionalText,
        };
    }

    private NodeKind? KindByTrackCount()
    {
        NodeKind? kind = ends.Count switch
        {
            1 => NodeKind.BufferStop,
            2 => NodeKind.Joint,
            3 => NodeKind.Switch,
            _ => null,
        };
        if (kind is null)
        {
            const string Remedy = "Say whether it is a crossing, a single_slip, a double_slip or a switch.";
            row["kind"].Error("missing-value", $"{ends.Count} tracks meet here.", Remedy);
        }

        return kind;
    }

    private bool CheckTrackCount(NodeKind kind)
    {
        (bool suits, string needed) = kind switch
        {
            NodeKind.BufferStop or NodeKind.Exit => (ends.Count == 1, "one track"),
            NodeKind.Joint => (ends.Count == 2, "two tracks"),
            NodeKind.Switch => (ends.Count is >= 3 and <= MostSwitchTracks, "three to eight tracks"),
            _ => (ends.Count == 4, "four tracks"),
        };
        if (!suits)
        {
            string message = $"A node of this kind has {needed}, but this node has {ends.Count}.";
            row["kind"].Error("bad-node", message, "Correct its kind, or the tracks.");
        }

        return suits;
    }

    /// <summary>Exits and the tracks that trains stand on are named in the same columns, so they share no id.</summary>
    private void CheckExitId(NodeKind kind)
    {
        Cell id = row["id"];
        if (kind == NodeKind.Exit && tracksById.GetValueOrDefault(id.Text) is { Kind: not TrackKind.Plain })
        {
            id.Error(
                "duplicate-id",
                "A platform or stabling track has the same id as this exit.",
                "Rename one of them."
            );
        }
    }

    private void CheckCoupling(NodeKind kind)
    {
        if (!row["coupled"].IsBlank && kind is not (NodeKind.Switch or NodeKind.SingleSlip or NodeKind.DoubleSlip))
        {
            row["coupled"].Error("bad-node", "Only switches and slips can be coupled.", "Leave the cell blank.");
        }
    }

    private Point? ReadPoint()
    {
        decimal? x = row["x"].Number(-MostCoordinate, MostCoordinate);
        decimal? y = row["y"].Number(-MostCoordinate, MostCoordinate);
        return x is null || y is null ? null : new Point((double)x, (double)y);
    }

    private NodeSides? ReadSides(NodeKind kind)
    {
        if (ends.Count <= 2)
        {
            return new NodeSides([ends[0]], [.. ends.Skip(1)]);
        }

        bool areStated = !row["side_a"].IsBlank || !row["side_b"].IsBlank;
        NodeSides? sides = areStated ? StatedSides() : DefaultSides();
        if (sides is null || AreClear(sides, kind, areStated))
        {
            return sides;
        }

        ReportUnclearSides(kind);
        return null;
    }

    /// <summary>The tracks that end at the node are on side A, and the tracks that start there on side B.</summary>
    private NodeSides DefaultSides() =>
        new([.. ends.Where(end => !EndNumbers.IsFirst(end))], [.. ends.Where(EndNumbers.IsFirst)]);

    private NodeSides? StatedSides()
    {
        List<int> unlisted = [.. ends];
        int?[] sideA = [.. row["side_a"].Items().Select(item => TakeEnd(item, unlisted))];
        int?[] sideB = [.. row["side_b"].Items().Select(item => TakeEnd(item, unlisted))];
        if (sideA.Contains(null) || sideB.Contains(null))
        {
            return null;
        }

        return new NodeSides([.. sideA.OfType<int>()], [.. sideB.OfType<int>()]);
    }

    /// <summary>
    /// Removes the end that an item of a side names from the unlisted ends. Null after logging a fault.
    /// </summary>
    private int? TakeEnd(Cell item, List<int> unlisted)
    {
        Track? loop = null;
        if (item.Text.EndsWith(SecondEndSuffix, StringComparison.Ordinal) && !tracksById.ContainsKey(item.Text))
        {
            loop = tracksById.GetValueOrDefault(item.Text[..^SecondEndSuffix.Length]);
        }

        if ((loop ?? item.Track(tracksById)) is not Track track)
        {
            return null;
        }

        int first = EndNumbers.First(track.Index);
        int second = EndNumbers.Second(track.Index);
        if (loop is null && unlisted.Remove(first))
        {
            return first;
        }

        if (unlisted.Remove(second))
        {
            return second;
        }

        item.Error("bad-node", "This track has no end here, or is listed too often.", "Correct it.");
        return null;
    }

    private bool AreClear(NodeSides sides, NodeKind kind, bool areStated)
    {
        if (sides.A.Length + sides.B.Length != ends.Count)
        {
            return false;
        }

        if (kind == NodeKind.Switch)
        {
            return sides.A.Length > 0 && sides.B.Length > 0;
        }

        // A crossing or a single slip must state its sides, or the order of rows would decide where trains can go.
        return sides.A.Length == 2 && (areStated || kind == NodeKind.DoubleSlip);
    }

    private void ReportUnclearSides(NodeKind kind)
    {
        HashSet<int> trackIndices = [.. ends.Select(EndNumbers.Owner)];
        IEnumerable<Track> tracks = tracksById.Values.Where(track => trackIndices.Contains(track.Index));
        string ids = Words.List(tracks.Select(track => track.Id), MostSwitchTracks);
        string howMany = kind == NodeKind.Switch ? "" : ", two in each";
        string remedy =
            $"List each of {ids} in side_a or side_b{howMany}. Give tracks that are in line the same position.";
        row["side_a"].Error("bad-node", "It is not clear which tracks are on which side.", remedy);
    }

    private sealed record NodeSides(int[] A, int[] B);
}
