using System.Xml.Linq;
using Highball.Model;

namespace Highball.Formats;

/// <summary>A track of a railML 2 file as consecutive pieces of a draft.</summary>
/// <param name="Element">The track.</param>
/// <param name="FirstPiece">The index of the track's first piece.</param>
/// <param name="Cuts">The positions of the track's begin, its junctions and its end.</param>
internal sealed record RailMl2Track(XElement Element, int FirstPiece, double[] Cuts)
{
    public IEnumerable<int> Pieces => Enumerable.Range(FirstPiece, Cuts.Length - 1);

    /// <summary>An element's metres along its track, which the file gives as such, or else as a mileage.</summary>
    public static double PositionOf(XElement element) =>
        element.Number("pos")
        ?? PositionByMileage(element)
        ?? throw element.Fault($"This {element.Name.LocalName} lacks its pos.");

    /// <summary>The direction along a track that an attribute such as <c>dir</c> names.</summary>
    public static Direction DirectionOf(string? text) =>
        text switch
        {
            "up" => Direction.Forward,
            "down" => Direction.Backward,
            _ => Direction.Both,
        };

    /// <summary>
    /// The piece at a position of the track, and the metres along that piece. What stands at a junction is on the side
    /// that its trains come from.
    /// </summary>
    public (int Piece, double Metres) Locate(double position, Direction direction)
    {
        int junctionsBefore = Cuts[1..^1]
            .Count(cut => direction == Direction.Forward ? cut < position : cut <= position);
        return (FirstPiece + junctionsBefore, position - Cuts[junctionsBefore]);
    }

    /// <summary>The metres from the track's begin to the first end of one of its pieces.</summary>
    public double StartOf(int piece) => Cuts[piece - FirstPiece];

    /// <summary>
    /// Null unless the track's begin has a mileage too, and the mileage does not jump along the track.
    /// </summary>
    private static double? PositionByMileage(XElement element)
    {
        XElement? track = element.Ancestors().FirstOrDefault(ancestor => ancestor.Name.LocalName == "track");
        XElement? begin = track.First("trackBegin");
        double? difference = element.Number("absPos") - begin.Number("absPos");
        if (difference is null || track.First("mileageChange") is not null)
        {
            return null;
        }

        return (begin.Number("pos") ?? 0) + Math.Abs(difference.Value);
    }
}
