using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Cuts a draft's pieces into parts, leaves out the parts that are closed, and mends the nodes that lose a track. Track
/// that then leads nowhere ends in a buffer stop. A long piece is also cut on each side of its platforms.
/// </summary>
/// <param name="draft">A draft in which every end of every piece is at a node.</param>
/// <param name="result">An empty draft, which gets the parts and their nodes.</param>
internal sealed class PieceCutter(LayoutDraft draft, LayoutDraft result)
{
    /// <summary>A piece longer than this is a stretch of line, and not a platform track from end to end.</summary>
    private const double LongestPlatformPieceMetres = 3000;

    /// <summary>For each end of the draft that is not closed: its number in the result.</summary>
    private readonly Dictionary<int, int> newEnds = [];
    private readonly List<LayoutNode> innerNodes = [];

    public static bool IsNeeded(LayoutDraft draft) =>
        draft.SeveredEnds.Count > 0 || draft.Pieces.Exists(piece => piece.Closures.Count > 0 || IsLongLine(piece));

    public void Cut()
    {
        foreach ((int index, TrackPiece piece) in draft.Pieces.Index())
        {
            AddParts(index, piece);
        }

        foreach (LayoutNode node in draft.Nodes)
        {
            AddNode(node);
        }

        foreach (LayoutNode node in innerNodes)
        {
            result.AddNode(node);
        }
    }

    private static bool IsLongLine(TrackPiece piece) =>
        piece.Platforms.Count > 0 && piece.Metres > LongestPlatformPieceMetres;

    /// <summary>The stretches around the platforms of a long piece; none for any other piece.</summary>
    private static PieceStretch[] PlatformTracksOf(TrackPiece piece)
    {
        const double Reach = PieceChainFinder.PlatformReachMetres;
        if (!IsLongLine(piece))
        {
            return [];
        }

        return [.. piece.Platforms.Select(platform => new PieceStretch(platform.From - Reach, platform.To + Reach))];
    }

    /// <summary>The positions at which a piece's parts begin and end, in order.</summary>
    private static double[] MarksOn(TrackPiece piece)
    {
        IEnumerable<double> cuts = piece
            .Closures.SelectMany(closure => new[] { closure.From, closure.To })
            .Concat(PlatformTracksOf(piece).SelectMany(stretch => new[] { stretch.From, stretch.To }));
        return [0, .. cuts.Where(cut => cut > 0 && cut < piece.Metres).Distinct().Order(), piece.Metres];
    }

    private static TrackKind KindOfPart(TrackPiece piece, double from, double to)
    {
        bool isAwayFromPlatforms =
            IsLongLine(piece) && !Array.Exists(PlatformTracksOf(piece), near => near.From < to && from < near.To);
        return isAwayFromPlatforms ? TrackKind.Plain : piece.Kind;
    }

    private void AddParts(int index, TrackPiece piece)
    {
        double[] marks = MarksOn(piece);
        int?[] parts = new int?[marks.Length - 1];
        for (int i = 0; i < parts.Length; i++)
        {
            double from = marks[i];
            double to = marks[i + 1];
            if (!piece.Closures.Exists(closure => closure.From <= from && to <= closure.To))
            {
                TrackPiece part = piece.Part(from, to);
                part.Kind = KindOfPart(piece, from, to);
                parts[i] = result.AddPiece(part);
            }

            if (i > 0)
            {
                AddNodesAtCut(piece, from, parts[i - 1], parts[i]);
            }
        }

        if (parts[0] is int first)
        {
            newEnds[EndNumbers.First(index)] = EndNumbers.First(first);
        }

        if (parts[^1] is int last)
        {
            newEnds[EndNumbers.Second(index)] = EndNumbers.Second(last);
        }
    }

    private void AddNodesAtCut(TrackPiece piece, double position, int? partBefore, int? partAfter)
    {
        PieceClosure? beginning = piece.Closures.Find(closure => closure.From == position);
        PieceClosure? ending = piece.Closures.Find(closure => closure.To == position);
        if (partBefore is int before && beginning is not null)
        {
            innerNodes.Add(new LayoutNode(beginning.IdAtFrom, NodeKind.BufferStop, [EndNumbers.Second(before)], []));
        }

        if (partAfter is int after && ending is not null)
        {
            innerNodes.Add(new LayoutNode(ending.IdAtTo, NodeKind.BufferStop, [EndNumbers.First(after)], []));
        }

        if (partBefore is int one && partAfter is int other && beginning is null)
        {
            string id = $"{piece.Id}-{Words.Number((decimal)Math.Round(position))}";
            innerNodes.Add(new LayoutNode(id, NodeKind.Joint, [EndNumbers.Second(one)], [EndNumbers.First(other)]));
        }
    }

    private bool StaysJoined(int end) => newEnds.ContainsKey(end) && !draft.SeveredEnds.Contains(end);

    private void AddNode(LayoutNode node)
    {
        if (node.Legs.All(StaysJoined))
        {
            int[] sideA = Array.ConvertAll(node.SideA, end => newEnds[end]);
            int[] sideB = Array.ConvertAll(node.SideB, end => newEnds[end]);
            result.AddNode(node with { SideA = sideA, SideB = sideB });
            return;
        }

        AddRemainingPassages(node);
        foreach (int end in node.Legs)
        {
            if (newEnds.TryGetValue(end, out int newEnd) && !result.IsAttached(newEnd))
            {
                result.AddEndNode(node.Id, NodeKind.BufferStop, newEnd);
            }
        }
    }

    private void AddRemainingPassages(LayoutNode node)
    {
        var remaining = node.Pairs.Where(pair => StaysJoined(pair.A) && StaysJoined(pair.B)).ToList();
        if (remaining.Count == 0)
        {
            return;
        }

        // A switch that has lost its straight way is no switch any more, but its curve is as slow as before.
        if (remaining.TrueForAll(pair => pair.Diverges) && node.DivergingKmh is double kmh)
        {
            foreach ((_, int end, _) in remaining)
            {
                result.LimitAtSwitch(newEnds[end], kmh);
            }
        }

        IEnumerable<EndPair> straightFirst = remaining
            .OrderBy(pair => pair.Diverges)
            .Select(pair => new EndPair(newEnds[pair.A], newEnds[pair.B]));
        result.AddNodeWithPassages(node.Id, straightFirst, node.DivergingKmh);
    }
}
