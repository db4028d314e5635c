using System.Xml.Linq;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Reads the infrastructure of railML 2. A track there runs on through its switches, so it is cut at each. A switch's
/// branch starts as a piece of no length, which is then joined to whatever its connection names.
/// </summary>
internal sealed class RailMl2Reader(XElement root, LayoutDraft draft)
{
    private readonly Dictionary<string, (int Leg, XElement Connection)> connections = [];
    private readonly Dictionary<int, List<(double At, double? Kmh)>> speedChanges = [];
    private readonly string? basicProfile = root.All("speedProfile")
        .FirstOrDefault(profile => profile.Text("influence") != "decreasing")
        .Text("id");

    public LayoutDraft Read()
    {
        foreach (
            XElement track in root.All("infrastructure")
                .SelectMany(part => part.All("track"))
                .Where(track => track.First("trackTopology") is not null)
        )
        {
            AddTrack(track);
        }

        foreach (
            (string id, (int leg, XElement connection)) in connections.Where(connection =>
                !draft.IsAttached(connection.Value.Leg)
            )
        )
        {
            if (connections.TryGetValue(connection.Required("ref"), out (int Leg, XElement) other) && other.Leg != leg)
            {
                draft.Join(id, leg, other.Leg);
            }
            else
            {
                draft.Guess(
                    "guessed-end",
                    $"Connection {id} leads to no track in the file, and is taken to be an exit."
                );
            }
        }

        AddLimits();
        return draft;
    }

    private static string NameOf(XElement element) => element.Text("name") ?? element.Required("id");

    private static double PositionOf(XElement element) =>
        element.Number("pos") ?? throw element.Fault($"This {element.Name.LocalName} lacks its pos.");

    private static Direction DirectionOf(string? text) =>
        text switch
        {
            "up" => Direction.Forward,
            "down" => Direction.Backward,
            _ => Direction.Both,
        };

    private void AddTrack(XElement track)
    {
        XElement[] ends =
        [
            .. ((string[])["trackBegin", "trackEnd"]).Select(name =>
                track.First(name) ?? throw track.Fault($"This track lacks its {name}.")
            ),
        ];
        XElement[] junctions =
        [
            .. track
                .All("switch")
                .Concat(track.All("crossing"))
                .OrderBy(junction =>
                    (PositionOf(junction), junction.First("connection").Text("orientation") == "outgoing")
                ),
        ];
        double[] cuts = [PositionOf(ends[0]), .. junctions.Select(PositionOf), PositionOf(ends[1])];
        int first = 2 * draft.Pieces.Count;
        foreach ((double from, double to) in cuts.Zip(cuts.Skip(1)))
        {
            draft.Add(
                new TrackPiece(
                    track.Required("id"),
                    to >= from
                        ? to - from
                        : throw track.Fault("This track ends before it begins, or has a switch beyond its ends.")
                )
                {
                    Name = track.Text("name"),
                    Direction = DirectionOf(track.Text("mainDir")),
                    Kind = track.Text("type") == "sidingTrack" ? TrackKind.Stabling : TrackKind.Plain,
                }
            );
        }

        foreach ((XElement end, int leg) in ends.Zip([first, first + (2 * junctions.Length) + 1]))
        {
            if (end.First("connection") is XElement connection)
            {
                Note(connection, leg);
            }
            else if ((end.First("bufferStop") ?? end.First("openEnd") ?? end.First("macroscopicNode")) is XElement last)
            {
                draft.End(
                    last.Text("name") ?? last.Text("id") ?? NameOf(end),
                    last.Name.LocalName == "bufferStop" ? NodeKind.BufferStop : NodeKind.Exit,
                    leg
                );
            }
        }

        foreach ((int index, XElement junction) in junctions.Index())
        {
            AddJunction(junction, before: first + (2 * index) + 1, after: first + (2 * index) + 2);
        }

        // What stands at a switch is on the side that its trains come from.
        Furnish(track, (position, way) =>
        {
            int index = junctions.Count(junction =>
                way == Direction.Forward ? PositionOf(junction) < position : PositionOf(junction) <= position
            );
            return (first + (2 * index), position - cuts[index]);
        });
    }

    private void Note(XElement connection, int leg)
    {
        if (!connections.TryAdd(connection.Required("id"), (leg, connection)))
        {
            throw connection.Fault("An earlier connection has the same id.");
        }
    }

    private void AddJunction(XElement junction, int before, int after)
    {
        (List<int> a, List<int> b) = ([before], [after]);
        bool isCrossing = junction.Name.LocalName == "crossing";
        string? type = junction.Text("type");
        foreach (
            XElement connection in junction
                .All("connection")
                .Where(connection => connection.Text("passable") != "false")
        )
        {
            int leg = draft.Add(new TrackPiece(junction.Required("id"), 0));
            Note(connection, leg + 1);
            List<int> side = connection.Text("orientation") switch
            {
                "incoming" => a,
                "outgoing" => b,
                _ => isCrossing
                    ? (a.Count == 1 ? a : b)
                    : throw connection.Fault("This connection must be incoming or outgoing."),
            };
            side.Insert(
                connection.Text("course") == "straight"
                && (!isCrossing || type == "doubleSwitchCrossing")
                && junction.Text("trackContinueCourse") is "left" or "right"
                    ? 0
                    : side.Count,
                leg
            );
        }

        NodeKind kind = (a.Count, b.Count, type) switch
        {
            (1, 1, _) => NodeKind.Joint,
            _ when !isCrossing => NodeKind.Switch,
            (2, 2, "doubleSwitchCrossing") => NodeKind.DoubleSlip,
            (2, 2, "simpleSwitchCrossing") => NodeKind.SingleSlip,
            (2, 2, _) => NodeKind.Crossing,
            _ => throw junction.Fault("A crossing needs an incoming and an outgoing connection."),
        };
        draft.Add(
            new LayoutNode(NameOf(junction), kind, [.. a], [.. b])
            {
                DivergingKmh = junction
                    .All("connection")
                    .Select(connection => connection.Number("maxSpeed"))
                    .Where(kmh => kmh >= 1)
                    .Min(),
            }
        );
        if (kind == NodeKind.SingleSlip)
        {
            draft.Guess(
                "guessed-slip",
                $"The single slip {NameOf(junction)} is taken to lead from its own track to its outgoing connection."
            );
        }
    }

    private void Furnish(XElement track, Func<double, Direction, (int FirstLeg, double At)> locate)
    {
        foreach (XElement edge in track.All("platformEdge"))
        {
            draft
                .Pieces[locate(PositionOf(edge) + ((edge.Number("length") ?? 0) / 2), Direction.Forward).FirstLeg / 2]
                .Kind = TrackKind.Platform;
        }

        foreach (XElement item in track.All("signal").Concat(track.All("speedChange")))
        {
            foreach (
                Direction way in DirectionOf(item.Text("dir")) is not Direction.Both and Direction only
                    ? [only]
                    : (Direction[])[Direction.Forward, Direction.Backward]
            )
            {
                (int leg, double at) = locate(PositionOf(item), way);
                if (
                    item.Name.LocalName == "signal"
                    && item.Text("type") is ("main" or "combined" or "shunting") and string type
                )
                {
                    draft
                        .Pieces[leg / 2]
                        .Signals.Add(
                            (NameOf(item), at, way, type == "shunting" ? SignalKind.Shunting : SignalKind.Main)
                        );
                }
                else if (
                    item.Name.LocalName == "speedChange"
                    && (basicProfile is null || (item.Text("profileRef") ?? basicProfile) == basicProfile)
                )
                {
                    (int dart, double along) =
                        way == Direction.Forward ? (leg, at) : (leg + 1, draft.Pieces[leg / 2].Metres - at);
                    (speedChanges[dart] = speedChanges.GetValueOrDefault(dart) ?? []).Add(
                        (along, item.Text("vMax") == "end" ? null : item.Number("vMax"))
                    );
                }
            }
        }
    }

    /// <summary>
    /// A limit holds up to the next change, on whichever track that is, and where two meet the straight one's holds.
    /// Many files give limits for one direction only, so a direction that has no change of its own on a piece also
    /// keeps the other's limits.
    /// </summary>
    private void AddLimits()
    {
        ILookup<int, int> onward = draft
            .Nodes.SelectMany(node => node.Pairs)
            .SelectMany(pair =>
                new[] { (From: pair.A ^ 1, To: pair.B, pair.Diverges), (From: pair.B ^ 1, To: pair.A, pair.Diverges) }
            )
            .GroupBy(step => step.To, (_, steps) => steps.MinBy(step => step.Diverges))
            .ToLookup(step => step.From, step => step.To);
        Dictionary<int, double> entering = [];
        Stack<int> open = new(speedChanges.Keys);
        while (open.TryPop(out int dart))
        {
            if (Changes(dart)[^1].Kmh is double leaving)
            {
                foreach (
                    int next in onward[dart].Where(next => leaving < entering.GetValueOrDefault(next, double.MaxValue))
                )
                {
                    entering[next] = leaving;
                    open.Push(next);
                }
            }
        }

        foreach ((int index, TrackPiece piece) in draft.Pieces.Index())
        {
            foreach (int dart in (int[])[2 * index, (2 * index) + 1])
            {
                piece.Limits.AddRange(
                    Limits(dart, piece.Metres)
                        .Select(limit =>
                            speedChanges.ContainsKey(dart ^ 1) ? limit : limit with { Direction = Direction.Both }
                        )
                );
            }
        }

        (double At, double? Kmh)[] Changes(int dart) =>
            [
                (0, entering.TryGetValue(dart, out double kmh) ? kmh : null),
                .. (speedChanges.GetValueOrDefault(dart) ?? []).OrderBy(change => change.At),
            ];

        IEnumerable<SpeedLimit> Limits(int dart, double metres) =>
            from part in Changes(dart).Zip(Changes(dart).Skip(1).Select(change => change.At).Append(metres))
            where part.First.Kmh is not null && part.First.At < part.Second
            select dart % 2 == 0
                ? new SpeedLimit(part.First.At, part.Second, part.First.Kmh!.Value, Direction.Forward)
                : new(metres - part.Second, metres - part.First.At, part.First.Kmh!.Value, Direction.Backward);
    }
}
