using System.Xml.Linq;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Reads the infrastructure of railML 3, at the level of single tracks. Each net element becomes a piece. Everything
/// else in the file is located on net elements.
/// </summary>
internal sealed class RailMl3Reader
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

    private readonly XElement root;
    private readonly LayoutDraft draft;
    private readonly List<XElement> netElements = [];
    private readonly Dictionary<string, int> pieceIndicesById = [];
    private readonly RailMl3Mileage mileage;
    private readonly RailMl3Locations locations;
    private readonly RailMlStates states;

    public RailMl3Reader(XElement root, LayoutDraft draft)
    {
        this.root = root;
        this.draft = draft;
        mileage = new RailMl3Mileage(root, draft);
        locations = new RailMl3Locations(netElements, pieceIndicesById, mileage, draft);
        states = new RailMlStates(root, draft);
    }

    public static string NameOf(XElement element) => GivenName(element) ?? element.Required("id");

    public LayoutDraft Read()
    {
        AddPieces();
        new RailMl3Junctions(root, pieceIndicesById, states, draft).AddToDraft();
        AddBufferStops();
        AddExits();
        DescribeTracks();
        MarkPlatforms();
        AddSignals();
        AddLimits();
        states.WarnUnlessAllInUse();
        RailMlWarnings.OfMainDirections(root.All("track"), "mainDirection", draft);
        RailMlWarnings.OfGauges(root.All("trackGauge"), draft);
        return draft;
    }

    private static string? GivenName(XElement element) =>
        element.Elements().FirstOrDefault(child => child.Name.LocalName == "name").Text("name");

    /// <summary>The direction along a piece. A location may say that its owner runs against the piece.</summary>
    private static Direction DirectionOf(string? text, XElement? location = null)
    {
        if (text is not ("normal" or "reverse"))
        {
            return Direction.Both;
        }

        bool isNormal = text == "normal";
        bool keepsOrientation = location.Flag("keepsOrientation") != false;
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
        return signal.Flag("isSwitchable") == true && isInStation ? SignalKind.Shunting : null;
    }

    private static string[] ProfileIdsOf(XElement speedSection)
    {
        IEnumerable<string?> ids = speedSection.All("validForSpeedProfile").Select(profile => profile.Text("ref"));
        return [.. ids.OfType<string>().DefaultIfEmpty(RailMlSpeedProfiles.NoProfile)];
    }

    private double LengthOf(XElement netElement)
    {
        double? metres = netElement.Number("length") ?? mileage.LengthOf(netElement);
        if (metres is null or < 0)
        {
            throw netElement.Fault("This netElement has neither a length nor measures at its ends.");
        }

        return metres.Value;
    }

    private PieceLocation? SpotOf(XElement owner) => locations.SpotsOf(owner).FirstOrDefault();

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
            if (!states.Admits(netElement, "Net element"))
            {
                piece.Close(new PieceStretch(0, piece.Metres));
            }

            netElements.Add(netElement);
            if (!pieceIndicesById.TryAdd(piece.Id, draft.AddPiece(piece)))
            {
                throw netElement.Fault("An earlier netElement has the same id.");
            }
        }
    }

    private void AddBufferStops()
    {
        List<PieceBufferStop> stops = [];
        foreach (XElement element in root.All("bufferStop"))
        {
            if (SpotOf(element) is not PieceLocation spot)
            {
                continue;
            }

            // A buffer stop with no position is at its piece's free end.
            bool isFirstEndFree = !draft.IsAttached(EndNumbers.First(spot.PieceIndex));
            double position = locations.PositionOf(spot) ?? (isFirstEndFree ? 0 : spot.Piece.Metres);
            stops.Add(
                new PieceBufferStop(NameOf(element), spot.PieceIndex, Math.Clamp(position, 0, spot.Piece.Metres))
            );
        }

        BufferStops.AddTo(draft, stops);
    }

    /// <summary>
    /// A border names the exit at the nearer end of its piece, if that end is free. Open ends go first.
    /// </summary>
    private void AddExits()
    {
        foreach (XElement border in root.All("border").OrderByDescending(border => border.Flag("isOpenEnd") == true))
        {
            if (SpotOf(border) is not PieceLocation spot)
            {
                continue;
            }

            bool isInSecondHalf = locations.PositionOf(spot) > spot.Piece.Metres / 2;
            int end = isInSecondHalf ? EndNumbers.Second(spot.PieceIndex) : EndNumbers.First(spot.PieceIndex);
            if (!draft.IsAttached(end))
            {
                draft.AddEndNode(NameOf(border), NodeKind.Exit, end);
            }
        }
    }

    /// <summary>Gives the pieces of each track its name and kind, and closes the tracks and lines out of use.</summary>
    private void DescribeTracks()
    {
        foreach (XElement track in root.All("track"))
        {
            foreach (PieceLocation location in locations.StretchesOf(track))
            {
                location.Piece.Name = GivenName(track);
                location.Piece.Kind = track.Text("type") == "sidingTrack" ? TrackKind.Stabling : TrackKind.Plain;
            }

            CloseUnlessAdmitted(track, "Track");
        }

        foreach (XElement line in root.All("line"))
        {
            CloseUnlessAdmitted(line, "Line");
        }
    }

    private void CloseUnlessAdmitted(XElement element, string noun)
    {
        PieceLocation[] stretches = [.. locations.StretchesOf(element)];
        if (stretches.Length == 0)
        {
            states.WarnUnlessInUse(element, noun);
        }
        else if (!states.Admits(element, noun))
        {
            foreach (PieceLocation location in stretches)
            {
                location.Piece.Close(locations.ExtentOf(location));
            }
        }
    }

    private void MarkPlatforms()
    {
        IEnumerable<XElement> platforms = root.All("platformEdge").Concat(root.All("platform"));
        foreach (XElement platform in platforms.Where(platform => states.Admits(platform, "Platform")))
        {
            foreach (PieceLocation stretch in locations.StretchesOf(platform))
            {
                stretch.Piece.AddPlatform(locations.ExtentOf(stretch));
            }

            foreach (PieceLocation spot in locations.SpotsOf(platform))
            {
                double? position = locations.PositionOf(spot);
                spot.Piece.AddPlatform(new PieceStretch(position ?? 0, position ?? spot.Piece.Metres));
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

            if (!states.Admits(signal, "Signal"))
            {
                continue;
            }

            double position = locations.PositionOf(spot)
                ?? throw spot.Element.Fault("This location has no pos, intrinsicCoord or known mileage.");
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
                $"Signal {NameOf(signal)} has no function, and is taken for a {EnumNames.Of(kind.Value)} signal."
            );
        }

        return kind;
    }

    /// <summary>Temporary and closed limits are left out, and so are those of the profiles that don't hold.</summary>
    private void AddLimits()
    {
        ILookup<bool, XElement> byTemporary = root.All("speedSection")
            .Where(section => section.Number("maxSpeed") is not null && !states.IsClosed(section))
            .ToLookup(section => section.Flag("isTemporary") == true);
        RailMlWarnings.OfTemporaryLimits(byTemporary[true], draft);
        RailMlSpeedProfiles profiles = new(root, byTemporary[false].SelectMany(ProfileIdsOf), draft);
        IEnumerable<IGrouping<ProfileRole, XElement>> byRole = byTemporary[false]
            .GroupBy(section => ProfileIdsOf(section).Min(id => profiles[id]))
            .Where(sections => sections.Key != ProfileRole.Ignored);
        foreach (IGrouping<ProfileRole, XElement> sections in byRole.OrderBy(sections => sections.Key))
        {
            var limits =
                from section in sections
                from location in locations.StretchesOf(section)
                group LimitOf(section, location) by location.Piece;
            foreach (IGrouping<TrackPiece, SpeedLimit> onPiece in limits)
            {
                RailMlSpeeds.AddLimits(onPiece.Key, [.. onPiece], sections.Key);
            }
        }
    }

    private SpeedLimit LimitOf(XElement speedSection, PieceLocation location)
    {
        PieceStretch extent = locations.ExtentOf(location);
        Direction direction = DirectionOf(location.Element.Parent.Text("applicationDirection"), location.Element);
        return new SpeedLimit(extent.From, extent.To, speedSection.Number("maxSpeed")!.Value, direction);
    }
}
