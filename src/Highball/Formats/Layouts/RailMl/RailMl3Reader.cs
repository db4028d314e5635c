using System.Xml.Linq;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Reads the infrastructure of railML 3, at the level of single tracks. Each net element becomes a piece. Everything
/// else in the file is located on net elements.
/// </summary>
internal sealed class RailMl3Reader(XElement root, LayoutDraft draft)
{
    /// <summary>A signal that has one of these functions starts and ends routes.</summary>
    private static readonly string[] MainSignalFunctions =
    [
        "main",
        "entry",
        "exit",
        "block",
        "blockInterface",
        "group",
        "junction",
        "intermediate",
        "intermediateStop",
        "trackEnd",
    ];

    private readonly Dictionary<string, int> pieceIndicesById = [];

    public static string NameOf(XElement element) => GivenName(element) ?? element.Required("id");

    public LayoutDraft Read()
    {
        AddPieces();
        new RailMl3Junctions(root, pieceIndicesById, draft).AddToDraft();
        AddEndNodes("bufferStop", NodeKind.BufferStop);
        AddEndNodes("border", NodeKind.Exit);
        DescribeTracks();
        MarkPlatforms();
        AddSignals();
        AddLimits();
        return draft;
    }

    private static string? GivenName(XElement element) =>
        element.Elements().FirstOrDefault(child => child.Name.LocalName == "name").Text("name");

    private static double LengthOf(XElement netElement)
    {
        IEnumerable<XElement> coordinates = netElement.First("associatedPositioningSystem").All("linearCoordinate");
        double?[] measures = [.. coordinates.Select(coordinate => coordinate.Number("measure"))];
        double? measured = measures.Length < 2 ? null : measures.Max() - measures.Min();
        double? metres = netElement.Number("length") ?? measured;
        if (metres is null or < 0)
        {
            throw netElement.Fault("This netElement has neither a length nor measures at its ends.");
        }

        return metres.Value;
    }

    /// <summary>The direction along a piece. A location may say that its owner runs against the piece.</summary>
    private static Direction DirectionOf(string? text, XElement? location = null)
    {
        if (text is not ("normal" or "reverse"))
        {
            return Direction.Both;
        }

        bool isNormal = text == "normal";
        bool keepsOrientation = location.Text("keepsOrientation") != "false";
        return isNormal == keepsOrientation ? Direction.Forward : Direction.Backward;
    }

    private static SignalKind? KindByFunction(string function)
    {
        if (function == "shunting")
        {
            return SignalKind.Shunting;
        }

        return MainSignalFunctions.Contains(function) ? SignalKind.Main : null;
    }

    /// <summary>Guesses the kind of a signal whose interlocking data give it no function.</summary>
    private static SignalKind? LikelyKind(XElement signal, XElement? interlocking)
    {
        XElement? movement = signal.First("isTrainMovementSignal");
        if (movement is not null && movement.Text("type") is not ("distant" or "repeater"))
        {
            return movement.Text("type") == "shunting" ? SignalKind.Shunting : SignalKind.Main;
        }

        bool isInStation = interlocking.First("belongsToOperationalPoint") is not null;
        return signal.Text("isSwitchable") == "true" && isInStation ? SignalKind.Shunting : null;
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

    private PieceLocation? SpotOf(XElement owner) => LocationsOf(owner, "spotLocation").FirstOrDefault();

    private void AddPieces()
    {
        IEnumerable<XElement> coarseLevels = root.All("level")
            .Where(level => level.Text("descriptionLevel") is "Meso" or "Macro");
        IEnumerable<XElement> coarseResources = coarseLevels.SelectMany(level => level.All("networkResource"));
        HashSet<string?> coarseIds = [.. coarseResources.Select(resource => resource.Text("ref"))];
        foreach (XElement netElement in root.All("netElement"))
        {
            bool isCoarse = netElement.First("elementPart") is not null || coarseIds.Contains(netElement.Text("id"));
            if (isCoarse)
            {
                continue;
            }

            TrackPiece piece = new(netElement.Required("id"), LengthOf(netElement));
            if (!pieceIndicesById.TryAdd(piece.Id, draft.AddPiece(piece)))
            {
                throw netElement.Fault("An earlier netElement has the same id.");
            }
        }
    }

    /// <summary>Each element of this name closes the nearer end of its piece, if that end is free.</summary>
    private void AddEndNodes(string elementName, NodeKind kind)
    {
        foreach (XElement element in root.All(elementName))
        {
            if (SpotOf(element) is not PieceLocation spot)
            {
                continue;
            }

            bool isInSecondHalf = spot.Position() > spot.Piece.Metres / 2;
            int end = isInSecondHalf ? EndNumbers.Second(spot.PieceIndex) : EndNumbers.First(spot.PieceIndex);
            if (!draft.IsAttached(end))
            {
                draft.AddEndNode(NameOf(element), kind, end);
            }
        }
    }

    /// <summary>
    /// Gives the pieces of each track its name and kind, and its direction unless they are one-way already.
    /// </summary>
    private void DescribeTracks()
    {
        foreach (XElement track in root.All("track"))
        {
            foreach (PieceLocation location in LocationsOf(track, "associatedNetElement"))
            {
                TrackPiece piece = location.Piece;
                piece.Name = GivenName(track);
                piece.Kind = track.Text("type") == "sidingTrack" ? TrackKind.Stabling : TrackKind.Plain;
                if (piece.Direction == Direction.Both)
                {
                    piece.Direction = DirectionOf(track.Text("mainDirection"), location.Element);
                }
            }
        }
    }

    private void MarkPlatforms()
    {
        foreach (XElement platform in root.All("platformEdge").Concat(root.All("platform")))
        {
            IEnumerable<PieceLocation> stretches = LocationsOf(platform, "associatedNetElement");
            foreach (PieceLocation location in stretches.Concat(LocationsOf(platform, "spotLocation")))
            {
                location.Piece.Kind = TrackKind.Platform;
            }
        }
    }

    private void AddSignals()
    {
        ILookup<string?, XElement> interlockingBySignalId = root.All("signalIL")
            .ToLookup(interlocking => interlocking.First("refersTo").Text("ref"));
        foreach (XElement signal in root.All("signalIS"))
        {
            XElement? interlocking = interlockingBySignalId[signal.Text("id")].FirstOrDefault();
            if (KindOf(signal, interlocking) is not SignalKind kind || SpotOf(signal) is not PieceLocation spot)
            {
                continue;
            }

            double position = spot.Position()
                ?? throw spot.Element.Fault("This location has neither pos nor intrinsicCoord.");
            spot.Piece.AddSignal(
                NameOf(signal),
                position,
                DirectionOf(spot.Element.Text("applicationDirection")),
                kind
            );
        }
    }

    /// <summary>Null for a signal that neither starts nor ends routes.</summary>
    private SignalKind? KindOf(XElement signal, XElement? interlocking)
    {
        if (interlocking.Text("function") is string function)
        {
            return KindByFunction(function);
        }

        SignalKind? kind = LikelyKind(signal, interlocking);
        if (kind is not null)
        {
            draft.Guess(
                "guessed-signal",
                $"Signal {NameOf(signal)} has no function, and is taken for a {Names.Of(kind.Value)} signal."
            );
        }

        return kind;
    }

    /// <summary>Temporary limits are left out, and so are limits that hold only for special speed profiles.</summary>
    private void AddLimits()
    {
        HashSet<string?> specialProfileIds =
        [
            .. root.All("speedProfile").Where(IsSpecial).Select(profile => profile.Text("id")),
        ];
        foreach (XElement speedSection in root.All("speedSection"))
        {
            string?[] profileIds = [.. speedSection.All("validForSpeedProfile").Select(profile => profile.Text("ref"))];
            bool isOnlySpecial = profileIds.Length > 0 && profileIds.All(specialProfileIds.Contains);
            bool isTemporary = speedSection.Text("isTemporary") == "true";
            if (speedSection.Number("maxSpeed") is not double kmh || isTemporary || isOnlySpecial)
            {
                continue;
            }

            foreach (PieceLocation location in LocationsOf(speedSection, "associatedNetElement"))
            {
                double from = location.Position("Begin") ?? 0;
                double to = location.Position("End") ?? location.Piece.Metres;
                Direction direction = DirectionOf(
                    location.Element.Parent.Text("applicationDirection"),
                    location.Element
                );
                location.Piece.Limits.Add(new SpeedLimit(from, to, kmh, direction));
            }
        }

        static bool IsSpecial(XElement profile) =>
            profile.Text("isBasicSpeedProfile") == "false" || profile.Text("influence") == "decreasing";
    }

    /// <summary>An element that places its owner at a spot of a piece, or along a stretch of a piece.</summary>
    private sealed record PieceLocation(XElement Element, int PieceIndex, TrackPiece Piece)
    {
        /// <summary>
        /// The metres from the piece's first end, which the file gives as such or as a share of the length. A stretch
        /// has two positions, with the suffixes Begin and End.
        /// </summary>
        public double? Position(string suffix = "") =>
            Element.Number("pos" + suffix) ?? (Element.Number("intrinsicCoord" + suffix) * Piece.Metres);
    }
}
