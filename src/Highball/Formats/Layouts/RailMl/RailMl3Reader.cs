using System.Xml.Linq;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Reads the infrastructure of railML 3, at the level of single tracks. Relations say where trains can go.
/// </summary>
internal sealed class RailMl3Reader(XElement root, LayoutDraft draft)
{
    private readonly Dictionary<string, int> firstLegs = [];

    public LayoutDraft Read()
    {
        HashSet<string?> coarse =
        [
            .. root.All("level")
                .Where(level => level.Text("descriptionLevel") is "Meso" or "Macro")
                .SelectMany(level => level.All("networkResource"))
                .Select(part => part.Text("ref")),
        ];
        foreach (
            XElement element in root.All("netElement")
                .Where(element => element.First("elementPart") is null && !coarse.Contains(element.Text("id")))
        )
        {
            TrackPiece piece = new(element.Required("id"), LengthOf(element));
            if (!firstLegs.TryAdd(piece.Id, draft.Add(piece)))
            {
                throw element.Fault("An earlier netElement has the same id.");
            }
        }

        AddJunctions();
        AddEnds(root.All("bufferStop"), NodeKind.BufferStop);
        AddEnds(root.All("border"), NodeKind.Exit);
        AddTracks();
        AddSignals();
        AddLimits();
        return draft;
    }

    private static double LengthOf(XElement element)
    {
        double?[] measures =
        [
            .. element
                .First("associatedPositioningSystem")
                .All("linearCoordinate")
                .Select(coordinate => coordinate.Number("measure")),
        ];
        return
            (element.Number("length") ?? (measures.Length < 2 ? null : measures.Max() - measures.Min()))
                is >= 0
                    and double metres
            ? metres
            : throw element.Fault("This netElement has neither a length nor measures at its ends.");
    }

    private static string? GivenName(XElement element) =>
        element.Elements().FirstOrDefault(child => child.Name.LocalName == "name").Text("name");

    private static string NameOf(XElement element) => GivenName(element) ?? element.Required("id");

    private static Direction DirectionOf(string? text, XElement? part = null) =>
        text is not ("normal" or "reverse") ? Direction.Both
        : (text == "normal") == (part.Text("keepsOrientation") != "false") ? Direction.Forward
        : Direction.Backward;

    /// <summary>The first leg and the piece that a location is on; nothing if that is at a coarser level.</summary>
    private IEnumerable<(XElement Location, int Leg, TrackPiece Piece)> Located(XElement? owner, string name) =>
        from location in owner.All(name)
        where firstLegs.ContainsKey(location.Text("netElementRef") ?? "")
        let leg = firstLegs[location.Required("netElementRef")]
        select (location, leg, draft.Pieces[leg / 2]);

    private static double? PositionOf(XElement location, TrackPiece piece, string end = "") =>
        location.Number("pos" + end) ?? (location.Number("intrinsicCoord" + end) * piece.Metres);

    private void AddJunctions()
    {
        Dictionary<string, (XElement Switch, XElement Branch)> branches = [];
        foreach (
            XElement junction in root.All("switchIS")
                .Concat(root.All("crossing"))
                .OrderBy(junction => junction.Text("belongsToParent") is not null)
        )
        {
            foreach (XElement branch in junction.Elements().Where(branch => branch.Text("netRelationRef") is not null))
            {
                branches.TryAdd(branch.Required("netRelationRef"), (junction, branch));
            }
        }

        Relation[] relations =
        [
            .. from element in root.All("netRelation")
            where
                firstLegs.ContainsKey(element.First("elementA").Text("ref") ?? "")
                && firstLegs.ContainsKey(element.First("elementB").Text("ref") ?? "")
            let part = branches.GetValueOrDefault(element.Required("id"))
            select new Relation(element, Leg(element, "A"), Leg(element, "B"), part.Switch, part.Branch),
        ];
        ILookup<int, Relation> byLeg = relations
            .SelectMany(relation => new[] { (Leg: relation.A, relation), (Leg: relation.B, relation) })
            .ToLookup(end => end.Leg, end => end.relation);
        HashSet<Relation> seen = [];
        foreach (Relation first in relations.Where(seen.Add))
        {
            List<Relation> all = [first];
            for (int i = 0; i < all.Count; i++)
            {
                all.AddRange(byLeg[all[i].A].Concat(byLeg[all[i].B]).Where(seen.Add));
            }

            AddJunction([
                .. all.Where(relation => relation.Ways != "None").OrderByDescending(relation => relation.IsStraight),
            ]);
        }

        int Leg(XElement relation, string end) =>
            firstLegs[relation.First("element" + end).Text("ref")!]
            + (relation.Required("positionOn" + end) == "0" ? 0 : 1);
    }

    private void AddJunction(Relation[] ways)
    {
        if (ways.Length == 0)
        {
            return;
        }

        string id = NameOf(
            ways.Select(way => way.Switch).FirstOrDefault(junction => junction is not null) ?? ways[0].Element
        );
        draft.Connect(
            id,
            ways.Select(way => (way.A, way.B)),
            ways.Where(way => !way.IsStraight)
                .Select(way => way.Branch.Number("branchingSpeed"))
                .Where(kmh => kmh >= 1)
                .Min()
        );
        foreach (Relation way in ways.Where(way => way.Ways is "AB" or "BA"))
        {
            (int from, int to) = way.Ways == "AB" ? (way.A, way.B) : (way.B, way.A);
            int oneWay = ways.Count(other => other.A == to || other.B == to) == 1 ? to : from ^ 1;
            draft.Pieces[oneWay / 2].Direction = Track.DirectionOf(oneWay);
            draft.Guess(
                "guessed-direction",
                $"Relation {way.Element.Text("id")} is one-way, and so {draft.Pieces[oneWay / 2].Id} is taken to be."
            );
        }
    }

    private void AddEnds(IEnumerable<XElement> ends, NodeKind kind)
    {
        foreach (XElement end in ends)
        {
            foreach ((XElement location, int first, TrackPiece piece) in Located(end, "spotLocation").Take(1))
            {
                int leg = first + (PositionOf(location, piece) > piece.Metres / 2 ? 1 : 0);
                if (!draft.IsAttached(leg))
                {
                    draft.End(NameOf(end), kind, leg);
                }
            }
        }
    }

    private void AddTracks()
    {
        foreach (XElement track in root.All("track"))
        {
            foreach ((XElement part, _, TrackPiece piece) in Located(track, "associatedNetElement"))
            {
                (piece.Name, piece.Kind) = (
                    GivenName(track),
                    track.Text("type") == "sidingTrack" ? TrackKind.Stabling : TrackKind.Plain
                );
                piece.Direction =
                    piece.Direction == Direction.Both
                        ? DirectionOf(track.Text("mainDirection"), part)
                        : piece.Direction;
            }
        }

        foreach (XElement platform in root.All("platformEdge").Concat(root.All("platform")))
        {
            foreach (
                (_, _, TrackPiece piece) in Located(platform, "associatedNetElement")
                    .Concat(Located(platform, "spotLocation"))
            )
            {
                piece.Kind = TrackKind.Platform;
            }
        }
    }

    private void AddSignals()
    {
        ILookup<string?, XElement> interlocked = root.All("signalIL")
            .ToLookup(signal => signal.First("refersTo").Text("ref"));
        foreach (XElement signal in root.All("signalIS"))
        {
            if (KindOf(signal, interlocked[signal.Text("id")].FirstOrDefault()) is not SignalKind kind)
            {
                continue;
            }

            foreach ((XElement location, _, TrackPiece piece) in Located(signal, "spotLocation").Take(1))
            {
                double at = PositionOf(location, piece)
                    ?? throw location.Fault("This location has neither pos nor intrinsicCoord.");
                Direction facing = DirectionOf(location.Text("applicationDirection"));
                piece.Signals.AddRange(
                    ((Direction[])[Direction.Forward, Direction.Backward])
                        .Where(way => facing == Direction.Both || way == facing)
                        .Select(way => (NameOf(signal), at, way, kind))
                );
            }
        }
    }

    private SignalKind? KindOf(XElement signal, XElement? interlocked)
    {
        string? function = interlocked.Text("function");
        if (function is not null)
        {
            return function == "shunting" ? SignalKind.Shunting
                : function
                    is "main"
                        or "entry"
                        or "exit"
                        or "block"
                        or "blockInterface"
                        or "group"
                        or "junction"
                        or "intermediate"
                        or "intermediateStop"
                        or "trackEnd"
                    ? SignalKind.Main
                : null;
        }

        SignalKind? kind =
            signal.First("isTrainMovementSignal") is XElement movement
            && movement.Text("type") is not ("distant" or "repeater")
                ? movement.Text("type") == "shunting"
                    ? SignalKind.Shunting
                    : SignalKind.Main
                : signal.Text("isSwitchable") == "true" && interlocked.First("belongsToOperationalPoint") is not null
                    ? SignalKind.Shunting
                    : null;
        if (kind is not null)
        {
            draft.Guess(
                "guessed-signal",
                $"Signal {NameOf(signal)} has no function, and is taken for a {Names.Of(kind.Value)} signal."
            );
        }

        return kind;
    }

    private void AddLimits()
    {
        HashSet<string?> special =
        [
            .. root.All("speedProfile")
                .Where(profile =>
                    profile.Text("isBasicSpeedProfile") == "false" || profile.Text("influence") == "decreasing"
                )
                .Select(profile => profile.Text("id")),
        ];
        foreach (XElement section in root.All("speedSection"))
        {
            string?[] profiles = [.. section.All("validForSpeedProfile").Select(profile => profile.Text("ref"))];
            if (
                section.Number("maxSpeed") is not double kmh
                || section.Text("isTemporary") == "true"
                || (profiles.Length > 0 && profiles.All(special.Contains))
            )
            {
                continue;
            }

            foreach ((XElement part, _, TrackPiece piece) in Located(section, "associatedNetElement"))
            {
                piece.Limits.Add(
                    new(
                        PositionOf(part, piece, "Begin") ?? 0,
                        PositionOf(part, piece, "End") ?? piece.Metres,
                        kmh,
                        DirectionOf(part.Parent.Text("applicationDirection"), part)
                    )
                );
            }
        }
    }

    /// <summary>A relation between two legs, with the switch and the branch that it belongs to, if any.</summary>
    private sealed record Relation(XElement Element, int A, int B, XElement? Switch, XElement? Branch)
    {
        public string? Ways => Element.Text("navigability");

        public bool IsStraight =>
            Branch?.Name.LocalName is string name
            && (name == "straightBranch" || name == $"{Switch.Text("continueCourse")}Branch");
    }
}
