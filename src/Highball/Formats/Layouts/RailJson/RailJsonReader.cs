using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads OSRD's RailJSON: its track, switches, signals and limits, but not its routes.</summary>
internal sealed class RailJsonReader(JsonPlace root, LayoutDraft draft)
{
    /// <summary>No length, position, coordinate or speed may be greater than this.</summary>
    private const double MostNumber = 1e7;

    private const double KmhPerMetrePerSecond = 3.6;
    private const string Forward = "START_TO_STOP";
    private const string Backward = "STOP_TO_START";

    private readonly Dictionary<string, int> pieceIndicesById = [];

    // The ports that each type of switch joins, with the straight passages first. A file may add types.
    private readonly Dictionary<string, (string From, string To)[]> passagesBySwitchType = new()
    {
        ["link"] = [("A", "B")],
        ["point_switch"] = [("A", "B1"), ("A", "B2")],
        ["crossing"] = [("A1", "B1"), ("A2", "B2")],
        ["single_slip_switch"] = [("A1", "B1"), ("A2", "B2"), ("A1", "B2")],
        ["double_slip_switch"] = [("A1", "B1"), ("A2", "B2"), ("A1", "B2"), ("A2", "B1")],
    };

    // The file's first point is the origin of the drawing.
    private GeoPosition? origin;

    public LayoutDraft Read()
    {
        ReadEach(root["track_sections"].Required(), AddPiece);
        ReadEach(root["extended_switch_types"], AddSwitchType);
        ReadEach(root["switches"], AddSwitch);
        BufferStops.AddTo(draft, root["buffer_stops"].Items().Select(ReadBufferStop).OfType<PieceBufferStop>());
        ReadEach(root["signals"], AddSignal);
        ReadEach(root["speed_sections"], AddLimits);
        ReportUnreadLimits(root["speed_sections"].Items());
        ReadEach(root["operational_points"], MarkPlatforms);
        return draft;
    }

    private static void ReadEach(JsonPlace list, Action<JsonPlace> read)
    {
        foreach (JsonPlace item in list.Items())
        {
            read(item);
        }
    }

    private static string RequiredText(JsonPlace place) => place.Required().Text() ?? "";

    private static double? RequiredMetres(JsonPlace place) => place.Required().Number(0, MostNumber);

    /// <summary>Null after logging a fault.</summary>
    private static string? RequiredChoice(JsonPlace place, params string[] choices)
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
            Forward => Direction.Forward,
            Backward => Direction.Backward,
            _ => Direction.Both,
        };

    /// <summary>
    /// Routes end at signals that can't be passed at danger, which the setting Nf marks. Where a signalling system has
    /// no such setting, none of its signals can be passed.
    /// </summary>
    private static bool EndsRoutes(JsonPlace signal)
    {
        JsonPlace[] logicalSignals = signal["logical_signals"].Items();
        return logicalSignals.Length == 0
            || Array.Exists(logicalSignals, logical => logical["settings"]["Nf"].Text() != "false");
    }

    /// <summary>The index of the piece that an item's key <c>track</c> names; null after logging a fault.</summary>
    private int? PieceIndexOf(JsonPlace item)
    {
        if (item["track"].Required().Text() is not string id)
        {
            return null;
        }

        if (pieceIndicesById.TryGetValue(id, out int index))
        {
            return index;
        }

        item["track"].Error("unknown-track", "No track section has this id.", "Add it, or correct it.");
        return null;
    }

    private TrackPiece? PieceOf(JsonPlace item) => PieceIndexOf(item) is int index ? draft.Pieces[index] : null;

    private void AddPiece(JsonPlace trackSection)
    {
        Point[] shape = ReadShape(trackSection["geo"]["coordinates"]);
        JsonPlace id = trackSection["id"];
        TrackPiece piece = new(RequiredText(id), RequiredMetres(trackSection["length"]) ?? 0) { Shape = shape };
        if (!pieceIndicesById.TryAdd(piece.Id, draft.AddPiece(piece)))
        {
            id.Error("duplicate-id", "An earlier track section has the same id.", "Rename or remove one of them.");
        }
    }

    private Point[] ReadShape(JsonPlace coordinates)
    {
        List<Point> points = [];
        foreach (JsonPlace point in coordinates.Items())
        {
            double[] degrees = Array.ConvertAll(point.Items(), number => number.Number(-MostNumber, MostNumber) ?? 0);
            if (degrees.Length >= 2)
            {
                GeoPosition position = new(Longitude: degrees[0], Latitude: degrees[1]);
                origin ??= position;
                points.Add(position.RelativeTo(origin.Value));
            }
        }

        return points.Count < 2 ? [] : [.. points];
    }

    private void AddSwitchType(JsonPlace type)
    {
        string id = RequiredText(type["id"]);
        JsonPlace groups = type["groups"];
        IEnumerable<JsonPlace> passages = groups.Keys.SelectMany(group => groups[group].Items());
        passagesBySwitchType[id] =
        [
            .. passages.Select(passage => (RequiredText(passage["src"]), RequiredText(passage["dst"]))),
        ];
    }

    private void AddSwitch(JsonPlace item)
    {
        if (RequiredChoice(item["switch_type"], [.. passagesBySwitchType.Keys]) is not string type)
        {
            return;
        }

        (string From, string To)[] passages = passagesBySwitchType[type];
        string[] ports = [.. passages.SelectMany(passage => new[] { passage.From, passage.To }).Distinct()];
        Dictionary<string, int> endsByPort = [];
        foreach (string port in ports)
        {
            if (ReadPort(item["ports"][port]) is int end)
            {
                endsByPort[port] = end;
            }
        }

        if (endsByPort.Count == ports.Length)
        {
            draft.AddNodeWithPassages(
                RequiredText(item["id"]),
                passages.Select(passage => new EndPair(endsByPort[passage.From], endsByPort[passage.To]))
            );
        }
    }

    /// <summary>The end of a piece that is at a switch's port; null after logging a fault.</summary>
    private int? ReadPort(JsonPlace port)
    {
        if (port.Required().IsAbsent)
        {
            return null;
        }

        int? piece = PieceIndexOf(port);
        string? endpoint = RequiredChoice(port["endpoint"], "BEGIN", "END");
        if (piece is null)
        {
            return null;
        }

        return endpoint == "END" ? EndNumbers.Second(piece.Value) : EndNumbers.First(piece.Value);
    }

    /// <summary>Null after logging a fault.</summary>
    private PieceBufferStop? ReadBufferStop(JsonPlace item)
    {
        if (PieceIndexOf(item) is not int piece || RequiredMetres(item["position"]) is not double position)
        {
            return null;
        }

        return new PieceBufferStop(RequiredText(item["id"]), piece, Math.Min(position, draft.Pieces[piece].Metres));
    }

    private void AddSignal(JsonPlace item)
    {
        if (
            PieceOf(item) is not TrackPiece piece
            || item["position"].Required().Number(0, piece.Metres) is not double position
        )
        {
            return;
        }

        string? direction = RequiredChoice(item["direction"], Forward, Backward);
        if (direction is not null && EndsRoutes(item))
        {
            piece.AddSignal(RequiredText(item["id"]), position, DirectionOf(direction), SignalKind.Main);
        }
    }

    private static bool IsForSomeRoutes(JsonPlace speedSection) => speedSection["on_routes"].Items().Length > 0;

    /// <exception cref="InputException">No limit has the tag that the user chose.</exception>
    private void ReportUnreadLimits(JsonPlace[] speedSections)
    {
        string[] tags = [.. speedSections.SelectMany(section => section["speed_limit_by_tag"].Keys).Distinct()];
        if (draft.Options.SpeedProfile is string chosen && !tags.Contains(chosen))
        {
            throw draft.UnknownSpeedProfile(tags);
        }

        draft.WarnOfIgnoredProfiles(tags);
        string[] routeBoundIds =
        [
            .. speedSections.Where(IsForSomeRoutes).Select(section => section["id"].Text() ?? ""),
        ];
        if (routeBoundIds.Length > 0)
        {
            draft.Warn(
                "ignored-limits",
                $"The speed limits of {Words.List(routeBoundIds)} hold only on some of the file's routes, and are not "
                    + "read.",
                "Export the layout as tables, and give the switches there a diverging_kmh."
            );
        }
    }

    /// <summary>
    /// The limit for the chosen tag takes the place of a section's general limit. A limit that holds only on some of
    /// the file's routes is left out.
    /// </summary>
    private void AddLimits(JsonPlace speedSection)
    {
        double? limit = speedSection["speed_limit"].Number(0, MostNumber);
        if (draft.Options.SpeedProfile is string tag)
        {
            limit = speedSection["speed_limit_by_tag"][tag].Number(0, MostNumber) ?? limit;
        }

        if (IsForSomeRoutes(speedSection) || limit is not double metresPerSecond)
        {
            return;
        }

        foreach (JsonPlace range in speedSection["track_ranges"].Items())
        {
            if (PieceOf(range) is TrackPiece piece)
            {
                double from = RequiredMetres(range["begin"]) ?? 0;
                double to = RequiredMetres(range["end"]) ?? 0;
                Direction direction = DirectionOf(
                    RequiredChoice(range["applicable_directions"], Forward, Backward, "BOTH")
                );
                piece.Limits.Add(new SpeedLimit(from, to, KmhPerMetrePerSecond * metresPerSecond, direction));
            }
        }
    }

    private void MarkPlatforms(JsonPlace operationalPoint)
    {
        foreach (JsonPlace part in operationalPoint["parts"].Items())
        {
            if (PieceOf(part) is TrackPiece piece)
            {
                double? position = part["position"].Number(0, MostNumber);
                piece.AddPlatform(new PieceStretch(position ?? 0, position ?? piece.Metres));
            }
        }
    }
}
