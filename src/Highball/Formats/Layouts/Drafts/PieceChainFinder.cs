using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Divides a draft's pieces into chains. A chain runs through joints from one switch, crossing or end to the next, or
/// round a ring. It is cut where it gets far from its platforms, and between one-way pieces that oppose each other.
/// </summary>
internal sealed class PieceChainFinder
{
    /// <summary>How far a platform track runs on beyond the pieces that have the platform.</summary>
    public const double PlatformReachMetres = 500;

    private readonly LayoutDraft draft;
    private readonly LayoutNode[] nodesByEnd;
    private readonly bool[] isPieceUsed;

    /// <param name="draft">A draft in which every end of every piece is at a node.</param>
    private PieceChainFinder(LayoutDraft draft)
    {
        this.draft = draft;
        isPieceUsed = new bool[draft.Pieces.Count];
        nodesByEnd = new LayoutNode[2 * draft.Pieces.Count];
        foreach (LayoutNode node in draft.Nodes)
        {
            foreach (int end in node.Legs)
            {
                nodesByEnd[end] = node;
            }
        }
    }

    public static List<PieceChain> Find(LayoutDraft draft) => new PieceChainFinder(draft).FindAll();

    private static List<List<DirectedPiece>> Cut(List<DirectedPiece> pieces)
    {
        bool[] isNearPlatform = NearPlatforms(pieces);
        List<List<DirectedPiece>> parts = [];
        Direction partDirection = Direction.Both;
        for (int i = 0; i < pieces.Count; i++)
        {
            Direction direction = pieces[i].PermittedDirection;
            bool isOpposed =
                direction != Direction.Both && partDirection != Direction.Both && direction != partDirection;
            if (i == 0 || isOpposed || isNearPlatform[i] != isNearPlatform[i - 1])
            {
                parts.Add([]);
                partDirection = Direction.Both;
            }

            parts[^1].Add(pieces[i]);
            if (direction != Direction.Both)
            {
                partDirection = direction;
            }
        }

        return parts;
    }

    /// <summary>For each piece, whether it has a platform or lies wholly within reach of a piece that has.</summary>
    private static bool[] NearPlatforms(List<DirectedPiece> pieces)
    {
        double[] starts = new double[pieces.Count + 1];
        for (int i = 0; i < pieces.Count; i++)
        {
            starts[i + 1] = starts[i] + pieces[i].Piece.Metres;
        }

        int[] indices = [.. Enumerable.Range(0, pieces.Count)];
        int[] platforms = Array.FindAll(indices, i => pieces[i].Piece.Kind == TrackKind.Platform);
        return Array.ConvertAll(indices, i =>
            Array.Exists(platforms, platform => Overhang(i, platform) <= PlatformReachMetres)
        );

        // This is how far a piece reaches beyond a piece that has a platform.
        double Overhang(int piece, int platform) =>
            platform < piece ? starts[piece + 1] - starts[platform + 1] : starts[platform] - starts[piece];
    }

    private List<PieceChain> FindAll()
    {
        // Only a ring has to start at a joint, so joints come last. First ends go first, to keep directions.
        IEnumerable<int> entries = Enumerable
            .Range(0, nodesByEnd.Length)
            .OrderBy(end => (nodesByEnd[end].Kind == NodeKind.Joint, !EndNumbers.IsFirst(end)));
        List<PieceChain> chains = [];
        foreach (int entry in entries)
        {
            if (isPieceUsed[EndNumbers.Owner(entry)])
            {
                continue;
            }

            foreach (List<DirectedPiece> part in Cut(FollowJoints(entry)))
            {
                chains.Add(new PieceChain(part, [nodesByEnd[part[0].Entry].Kind, nodesByEnd[part[^1].FarEnd].Kind]));
            }
        }

        return chains;
    }

    private List<DirectedPiece> FollowJoints(int entry)
    {
        List<DirectedPiece> pieces = [];
        while (!isPieceUsed[EndNumbers.Owner(entry)])
        {
            isPieceUsed[EndNumbers.Owner(entry)] = true;
            DirectedPiece piece = new(draft.PieceAt(entry), entry);
            pieces.Add(piece);
            LayoutNode node = nodesByEnd[piece.FarEnd];
            if (node.Kind != NodeKind.Joint)
            {
                break;
            }

            entry = node.SideA[0] == piece.FarEnd ? node.SideB[0] : node.SideA[0];
        }

        return pieces;
    }
}
