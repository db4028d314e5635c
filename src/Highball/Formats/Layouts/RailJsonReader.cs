using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads OSRD's RailJSON: its track, switches, signals and limits, but not its routes.</summary>
internal sealed class RailJsonReader(JsonPlace root, LayoutDraft draft)
{
    private const double Far = 1e7;

    private readonly Dictionary<string, int> firstLegs = [];

    /// <summary>The ports that each type of switch joins, the straight ways first.</summary>
    private readonly Dictionary<string, (string From, string To)[]> types = new()
    {
        ["link"] = [("A", "B")],
        ["point_switch"] = [("A", "B1"), ("A", "B2")],
        ["crossing"] = [("A1", "B1"), ("A2", "B2")],
        ["single_slip_switch"] = [("A1", "B1"), ("A2", "B2"), ("A1", "B2")],
        ["double_slip_switch"] = [("A1", "B1"), ("A2", "B2"), ("A1", "B2"), ("A2", "B1")],
    };

    private Globe? globe;

    public LayoutDraft Read()
    {
        Array.ForEach(root["track_sections"].Required().Items(), AddTrack);
        foreach (JsonPlace type in root["extended_switch_types"].Items())
        {
            types[Id(type)] =
            [
                .. type["groups"]
                    .Keys.SelectMany(group => type["groups"][group].Items())
                    .Select(way => (way["src"].Required().Text() ?? "", way["dst"].Required().Text() ?? "")),
            ];
        }

        Array.ForEach(root["switches"].Items(), AddSwitch);
        Array.ForEach(root["buffer_stops"].Items(), AddBufferStop);
        Array.ForEach(root["signals"].Items(), AddSignal);
        Array.ForEach(root["speed_sections"].Items(), AddLimit);
        foreach (JsonPlace part in root["operational_points"].Items().SelectMany(point => point["parts"].Items()))
        {
            PieceOf(part)?.Kind = TrackKind.Platform;
        }

        return draft;
    }

    private static string Id(JsonPlace item) => item["id"].Required().Text() ?? "";

    private static string? OneOf(JsonPlace place, params string[] choices)
    {
        string? text = place.Required().Text();
        if (text is not null && !choices.Contains(text))
        {
            place.Error(
                "bad-choice",
                "This is not one of the choices.",
                $"Write one of: {string.Join(", ", choices)}."
            );
            return null;
        }

        return text;
    }

    private static Direction DirectionOf(string? text) =>
        text switch
        {
            "START_TO_STOP" => Direction.Forward,
            "STOP_TO_START" => Direction.Backward,
            _ => Direction.Both,
        };

    private int? FirstLeg(JsonPlace item)
    {
        if (item["track"].Required().Text() is not string id)
        {
            return null;
        }

        if (firstLegs.TryGetValue(id, out int leg))
        {
            return leg;
        }

        item["track"].Error("unknown-track", "No track section has this id.", "Add it, or correct it.");
        return null;
    }

    private TrackPiece? PieceOf(JsonPlace item) => FirstLeg(item) is int leg ? draft.Pieces[leg / 2] : null;

    private void AddTrack(JsonPlace track)
    {
        Point[] shape =
        [
            .. from point in track["geo"]["coordinates"].Items()
            let degrees = Array.ConvertAll(point.Items(), number => number.Number(-Far, Far) ?? 0)
            where degrees.Length >= 2
            select (globe ??= new(degrees[0], degrees[1])).Flatten(degrees[0], degrees[1]),
        ];
        TrackPiece piece = new(Id(track), track["length"].Required().Number(0, Far) ?? 0)
        {
            Shape = shape.Length < 2 ? [] : shape,
        };
        if (!firstLegs.TryAdd(piece.Id, draft.Add(piece)))
        {
            track["id"]
                .Error("duplicate-id", "An earlier track section has the same id.", "Rename or remove one of them.");
        }
    }

    private void AddSwitch(JsonPlace item)
    {
        if (OneOf(item["switch_type"], [.. types.Keys]) is not string type)
        {
            return;
        }

        Dictionary<string, int?> legs = types[type]
            .SelectMany(way => new[] { way.From, way.To })
            .Distinct()
            .ToDictionary(
                port => port,
                port =>
                    item["ports"][port].Required() is { IsAbsent: false } end
                        ? FirstLeg(end) + (OneOf(end["endpoint"], "BEGIN", "END") == "END" ? 1 : 0)
                        : null
            );
        if (!legs.ContainsValue(null))
        {
            draft.Connect(Id(item), types[type].Select(way => (legs[way.From]!.Value, legs[way.To]!.Value)));
        }
    }

    private void AddBufferStop(JsonPlace item)
    {
        if (FirstLeg(item) is not int first || item["position"].Required().Number(0, Far) is not double position)
        {
            return;
        }

        int[] legs = position < draft.Pieces[first / 2].Metres / 2 ? [first, first + 1] : [first + 1, first];
        if (Array.FindAll(legs, leg => !draft.IsAttached(leg)) is [int free, ..])
        {
            draft.End(Id(item), NodeKind.BufferStop, free);
        }
        else
        {
            draft.Guess(
                "guessed-end",
                $"Buffer stop {Id(item)} is on a track that has no free end, and is taken to be a mistake."
            );
        }
    }

    /// <summary>
    /// Routes end at signals that can't be passed at danger. Signalling systems with no such setting have no others.
    /// </summary>
    private void AddSignal(JsonPlace item)
    {
        if (
            PieceOf(item) is TrackPiece piece
            && item["position"].Required().Number(0, piece.Metres) is double position
            && OneOf(item["direction"], "START_TO_STOP", "STOP_TO_START") is string direction
            && item["logical_signals"].Items() is JsonPlace[] logical
            && (logical.Length == 0 || Array.Exists(logical, signal => signal["settings"]["Nf"].Text() != "false"))
        )
        {
            piece.Signals.Add((Id(item), position, DirectionOf(direction), SignalKind.Main));
        }
    }

    private void AddLimit(JsonPlace item)
    {
        if (item["on_routes"].Items().Length > 0 || item["speed_limit"].Number(0, Far) is not double metresPerSecond)
        {
            return;
        }

        foreach (JsonPlace range in item["track_ranges"].Items())
        {
            PieceOf(range)
                ?.Limits.Add(
                    new(
                        range["begin"].Required().Number(0, Far) ?? 0,
                        range["end"].Required().Number(0, Far) ?? 0,
                        3.6 * metresPerSecond,
                        DirectionOf(OneOf(range["applicable_directions"], "START_TO_STOP", "STOP_TO_START", "BOTH"))
                    )
                );
        }
    }
}
