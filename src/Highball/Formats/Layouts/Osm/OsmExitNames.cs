using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Names a draft's exits by the compass, such as NW3 of the line NW. The exits of a line are numbered clockwise.
/// </summary>
internal static class OsmExitNames
{
    private const double SectorDegrees = 45;

    private static readonly string[] Sectors = ["E", "NE", "N", "NW", "W", "SW", "S", "SE"];

    public static void Assign(LayoutDraft draft)
    {
        Point centre = CentreOf(draft);
        List<(int Node, double Angle)> exits = [];
        foreach ((int index, LayoutNode node) in draft.Nodes.Index())
        {
            if (node.Kind == NodeKind.Exit)
            {
                // The angle counts from where the sector E begins, which is half a sector south of east.
                double bearing = Bearings.Towards(centre, draft.PointAt(node.SideA[0])!.Value);
                exits.Add((index, (bearing + (SectorDegrees / 2)) % Bearings.FullTurn));
            }
        }

        int[] exitsBySector = new int[Sectors.Length];
        foreach ((int node, double angle) in exits.OrderByDescending(exit => exit.Angle))
        {
            int sector = (int)(angle / SectorDegrees);
            exitsBySector[sector]++;
            string line = Sectors[sector];
            draft.Nodes[node] = draft.Nodes[node] with { Id = $"{line}{exitsBySector[sector]}", Line = line };
        }
    }

    /// <summary>The middle of the platforms, or of all the track if there is no platform.</summary>
    private static Point CentreOf(LayoutDraft draft)
    {
        List<TrackPiece> platforms = draft.Pieces.FindAll(piece => piece.Kind == TrackKind.Platform);
        List<TrackPiece> pieces = platforms.Count > 0 ? platforms : draft.Pieces;
        double east = pieces.Sum(piece => piece.Shape[0].X) / pieces.Count;
        double north = pieces.Sum(piece => piece.Shape[0].Y) / pieces.Count;
        return new Point(east, north);
    }
}
