using Highball.Model;

namespace Highball.Formats;

/// <summary>Two ends of pieces between which a train can pass.</summary>
internal readonly record struct EndPair(int A, int B)
{
    public bool Has(int end) => A == end || B == end;
}

/// <summary>
/// Works out a node's two sides and its kind from the passages through it, which are all that RailJSON and railML 3
/// say of it. Each passage leads from one side to the other.
/// </summary>
internal sealed class NodeRecognition
{
    private readonly EndPair[] passages;
    private readonly List<int> sideA = [];
    private readonly List<int> sideB = [];

    /// <param name="passages">
    /// The passages, of which the first is straight. They may repeat, in either direction.
    /// </param>
    public NodeRecognition(IEnumerable<EndPair> passages)
    {
        this.passages = [.. passages.DistinctBy(pair => (Math.Min(pair.A, pair.B), Math.Max(pair.A, pair.B)))];
        List<EndPair> unplaced = [.. this.passages];
        while (unplaced.Count > 0)
        {
            // A passage that has an end on a side already goes first, since that decides the side of its other end.
            int next = Math.Max(0, unplaced.FindIndex(pair => sideA.Exists(pair.Has) || sideB.Exists(pair.Has)));
            PlaceOnSides(unplaced[next]);
            unplaced.RemoveAt(next);
        }
    }

    /// <summary>Null if no kind of node has these passages.</summary>
    public LayoutNode? ToNode(string id)
    {
        if (Kind() is not NodeKind kind)
        {
            return null;
        }

        if (kind == NodeKind.SingleSlip)
        {
            // The curve of a single slip leads from the first end of side A to the second end of side B.
            return new LayoutNode(
                id,
                kind,
                [.. sideA.OrderByDescending(PassageCount)],
                [.. sideB.OrderBy(PassageCount)]
            );
        }

        return new LayoutNode(id, kind, [.. sideA], [.. sideB]);
    }

    private static void AddOnce(List<int> side, int end)
    {
        if (!side.Contains(end))
        {
            side.Add(end);
        }
    }

    private void PlaceOnSides(EndPair passage)
    {
        bool isReversed = sideA.Contains(passage.B) || sideB.Contains(passage.A);
        AddOnce(sideA, isReversed ? passage.B : passage.A);
        AddOnce(sideB, isReversed ? passage.A : passage.B);
    }

    private NodeKind? Kind()
    {
        if (sideA.Intersect(sideB).Any())
        {
            return null;
        }

        return (sideA.Count, sideB.Count, passages.Length) switch
        {
            (1, 1, 1) => NodeKind.Joint,
            (2, 2, 3) => NodeKind.SingleSlip,
            (2, 2, 4) => NodeKind.DoubleSlip,
            _ when sideA.Count == passages.Length && sideB.Count == passages.Length => NodeKind.Crossing,
            _ when sideA.Count * sideB.Count == passages.Length => NodeKind.Switch,
            _ => null,
        };
    }

    private int PassageCount(int end) => passages.Count(passage => passage.Has(end));
}
