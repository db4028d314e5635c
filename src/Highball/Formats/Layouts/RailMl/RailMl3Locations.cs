using System.Xml.Linq;

namespace Highball.Formats;

/// <summary>An element that places its owner at a spot of a piece, or along a stretch of a piece.</summary>
internal sealed record PieceLocation(XElement Element, int PieceIndex, TrackPiece Piece);

/// <summary>
/// Finds where the elements of railML 3 lie on pieces. A position is given in metres, as a share of its net element's
/// length, or as a mileage.
/// </summary>
/// <param name="netElements">The net elements, in the order of their pieces.</param>
/// <param name="pieceIndicesById">The piece of each net element.</param>
/// <param name="mileage">The file's positioning systems.</param>
/// <param name="draft">The pieces, and where guesses are added.</param>
internal sealed class RailMl3Locations(
    List<XElement> netElements,
    Dictionary<string, int> pieceIndicesById,
    RailMl3Mileage mileage,
    LayoutDraft draft
)
{
    public IEnumerable<PieceLocation> SpotsOf(XElement owner) => LocationsOf(owner, "spotLocation");

    public IEnumerable<PieceLocation> StretchesOf(XElement owner) => LocationsOf(owner, "associatedNetElement");

    /// <summary>The metres from the piece's first end to a spot; null if the file does not tell.</summary>
    public double? PositionOf(PieceLocation spot) => PositionOf(spot, suffix: "");

    /// <summary>The metres from the piece's first end to each end of a stretch. By default it is the piece.</summary>
    public PieceStretch ExtentOf(PieceLocation stretch)
    {
        double? begin = PositionOf(stretch, "Begin");
        double? end = PositionOf(stretch, "End");
        XElement[] ofWholeLocation = [.. stretch.Element.Parent.Children("linearCoordinate")];
        if (begin is null && end is null && ofWholeLocation.Length > 1)
        {
            begin = PositionByMileage(stretch, ofWholeLocation[0]);
            end = PositionByMileage(stretch, ofWholeLocation[^1]);
        }

        bool runsAgainstPiece = stretch.Element.Flag("keepsOrientation") == false;
        double from = begin ?? (runsAgainstPiece ? stretch.Piece.Metres : 0);
        double to = end ?? (runsAgainstPiece ? 0 : stretch.Piece.Metres);
        return new PieceStretch(Math.Min(from, to), Math.Max(from, to));
    }

    /// <summary>An element's locations of one kind, except those on net elements of a coarser level.</summary>
    private IEnumerable<PieceLocation> LocationsOf(XElement owner, string kind)
    {
        foreach (XElement location in owner.All(kind))
        {
            if (pieceIndicesById.TryGetValue(location.Text("netElementRef") ?? "", out int index))
            {
                yield return new PieceLocation(location, index, draft.Pieces[index]);
            }
        }
    }

    private double? PositionOf(PieceLocation location, string suffix)
    {
        XElement element = location.Element;
        return element.Number("pos" + suffix)
            ?? (element.Number("intrinsicCoord" + suffix) * location.Piece.Metres)
            ?? PositionByMileage(location, element.First("linearCoordinate" + suffix));
    }

    private double? PositionByMileage(PieceLocation location, XElement? coordinate)
    {
        if (coordinate is null)
        {
            return null;
        }

        double? position = mileage.PositionOf(coordinate, netElements[location.PieceIndex], location.Piece.Metres);
        if (position is null)
        {
            draft.Guess(
                "guessed-position",
                $"The mileage {coordinate.Text("measure")} can't be found on {location.Piece.Id}, which gives no "
                    + "mileage for its ends in that system. What lies there is taken to reach an end."
            );
        }

        return position;
    }
}
