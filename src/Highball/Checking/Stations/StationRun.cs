using Highball.Model;

namespace Highball.Checking;

/// <summary>
/// A train's run over a stated route: whether it can be driven, and when it clears what. At each position its speed is
/// the least that any limit allows, given the room to brake for that limit or to speed up after it.
/// </summary>
internal sealed class StationRun
{
    private readonly Layout layout;
    private readonly StationSettings settings;
    private readonly Call call;
    private readonly Place from;
    private readonly Place to;
    private readonly List<int> darts;
    private double clock;

    private StationRun(StationWork work, Call call, Place from, Place to, List<int> darts) =>
        (layout, settings, this.call, this.from, this.to, this.darts) = (
            work.Layout,
            work.Settings,
            call,
            from,
            to,
            darts
        );

    /// <summary>Why it can't be driven; null if it can.</summary>
    public string? Fault { get; private set; }

    /// <summary>From its start until its movement's time.</summary>
    public int Lead { get; private set; }

    public int Seconds => Whole(clock);

    public bool Reverses { get; private set; }

    /// <summary>Each track and node, with the seconds from the start until the tail has cleared it for good.</summary>
    public Dictionary<object, int> Cleared { get; } = [];

    public List<(LayoutNode Node, bool Diverges)> Switches { get; } = [];

    /// <summary>Where a loop lets the train take a track either way, it takes it forward if it can.</summary>
    public static StationRun Of(StationWork work, Call call, Place from, Place to, Track[] tracks)
    {
        List<StationRun> failed = [];
        for (
            Stack<List<int>> open = new([
                [(2 * tracks[0].Index) + 1],
                [2 * tracks[0].Index],
            ]);
            failed.Count < 200 && open.TryPop(out List<int>? darts);

        )
        {
            StationRun run = new(work, call, from, to, darts);
            if ((run.Fault = run.Follow(tracks, open) ?? run.Drive()) is null)
            {
                return run;
            }

            failed.Add(run);
        }

        return failed.MaxBy(run => run.darts.Count)!;
    }

    private static int Whole(double seconds) => (int)Math.Ceiling(seconds - 1e-4);

    private LayoutNode NodeAt(int leg) => layout.Nodes[layout.NodeAt(leg)];

    /// <summary>Adds the darts of the remaining tracks, and notes the other readings that it passes over.</summary>
    private string? Follow(Track[] tracks, Stack<List<int>> others)
    {
        if (from.Track is null ? NodeAt(darts[0]) != layout.Nodes[from.Exit] : tracks[0] != from.Track)
        {
            darts.Clear();
            return $"It does not start at {from}.";
        }

        foreach ((Track before, Track track) in tracks.Zip(tracks.Skip(1)).Skip(darts.Count - 1))
        {
            int leg = darts[^1] ^ 1;
            int[] onward =
                track == before
                    ? [leg]
                    :
                    [
                        .. NodeAt(leg)
                            .Pairs.Where(pair => pair.A == leg || pair.B == leg)
                            .Select(pair => pair.A + pair.B - leg)
                            .Where(next => next / 2 == track.Index)
                            .Order(),
                    ];
            if (onward.Length == 0)
            {
                return $"Track {before} does not lead into {track} at {NodeAt(leg)}.";
            }

            Array.ForEach(onward[1..], other => others.Push([.. darts, other]));
            darts.Add(onward[0]);
        }

        return
            (to.Track is null ? NodeAt(darts[^1] ^ 1) != layout.Nodes[to.Exit] : tracks[^1] != to.Track)
            || (tracks.Length == 1 && from == to)
            ? $"It does not lead to {to}."
            : darts
                .Where(dart => !layout.TrackOf(dart).Permits(dart))
                .Select(dart => $"Track {layout.TrackOf(dart)} may not be used in that direction.")
                .FirstOrDefault();
    }

    /// <summary>Takes the route apart where it reverses. The tail must then have just cleared the switch.</summary>
    private string? Drive()
    {
        (int first, double? head) = (0, (from.Track?.Metres + call.Metres) / 2);
        for (int turn = 1; turn < darts.Count; turn++)
        {
            int back = 0;
            while (back < turn && turn + back < darts.Count && darts[turn + back] == (darts[turn - 1 - back] ^ 1))
            {
                back++;
            }

            if (back == 0)
            {
                continue;
            }

            double room = Length(turn, turn + back);
            if (
                back == turn
                || turn + back == darts.Count
                || room < call.Metres
                || Length(turn + 1, turn + back) >= call.Metres
            )
            {
                return $"It reverses on {layout.TrackOf(darts[turn])}, which is not where its head is when its tail has cleared the switch.";
            }

            if (Drive(first, turn, head, Length(first, turn) - room + call.Metres) is string fault)
            {
                return fault;
            }

            (first, head, Reverses) = (turn, room, true);
            clock += settings.ReversalSeconds;
        }

        string? last = Drive(
            first,
            darts.Count,
            head,
            Length(first, darts.Count) - ((to.Track?.Metres - call.Metres) / 2)
        );
        Lead =
            from.Track is not null ? 0
            : to.Track is not null ? Seconds
            : Lead;
        return last;
    }

    private double Length(int first, int end) => darts[first..end].Sum(dart => layout.TrackOf(dart).Metres);

    /// <summary>
    /// The head's first and last positions are null where the train comes in or goes out without stopping.
    /// </summary>
    private string? Drive(int first, int end, double? starts, double? stops)
    {
        (double total, double at, int known) = (Length(first, end), 0, Switches.Count);
        List<(object Part, double End)> parts = starts is null ? [(NodeAt(darts[first]), 0)] : [];
        List<SpeedLimit> limits =
        [
            new(
                0,
                total + call.Metres,
                Math.Min(call.Kmh ?? 1000, from.Track is null || to.Track is null ? 1000 : settings.ShuntingKmh)
            ),
        ];
        for (int i = first; i < end; i++)
        {
            if (i > first)
            {
                LayoutNode node = NodeAt(darts[i]);
                bool diverges = node
                    .Pairs.First(pair =>
                        pair.A + pair.B == darts[i] + (darts[i - 1] ^ 1) && (pair.A == darts[i] || pair.B == darts[i])
                    )
                    .Diverges;
                if (
                    Switches
                        .Skip(known)
                        .FirstOrDefault(other =>
                            other.Node == node
                            || (
                                node.Coupling is not null
                                && other.Node.Coupling == node.Coupling
                                && other.Diverges != diverges
                            )
                        )
                        .Node
                    is LayoutNode clash
                )
                {
                    return clash == node
                        ? $"It passes {node} twice."
                        : $"It needs the coupled switches {clash} and {node} in different positions.";
                }

                Switches.Add((node, diverges));
                parts.Add((node, at));
                limits.Add(new(at, at + call.Metres, diverges ? node.DivergingKmh ?? 1000 : 1000));
            }

            Track track = layout.TrackOf(darts[i]);
            limits.AddRange(
                track
                    .LimitsAlong(darts[i])
                    .Select(limit => new SpeedLimit(at + limit.From, at + limit.To + call.Metres, limit.Kmh))
            );
            parts.Add((track, at += track.Metres));
        }

        parts.AddRange(stops is null ? [(NodeAt(darts[end - 1] ^ 1), total)] : []);
        limits.AddRange(new[] { starts, stops }.OfType<double>().Select(stand => new SpeedLimit(stand, stand, 0)));
        double Within(double position) =>
            Math.Clamp(position, starts ?? 0, Math.Max(starts ?? 0, stops ?? total + call.Metres));
        double[] marks =
        [
            .. limits
                .SelectMany(limit => new[] { limit.From, limit.To })
                .Concat(parts.Select(part => part.End + call.Metres))
                .Append(total / 2)
                .Select(Within)
                .Distinct()
                .Order(),
        ];
        Dictionary<double, double> times = new() { [marks[0]] = clock };
        foreach ((double one, double next) in marks.Zip(marks.Skip(1)))
        {
            times[next] = clock += SecondsOver(one, next, limits);
        }

        parts.ForEach(part => Cleared[part.Part] = Whole(times[Within(part.End + call.Metres)]));
        Lead = Whole(times[Within(total / 2)]);
        return null;
    }

    /// <summary>
    /// Between two marks the square of the speed is concave. So if its middle lies on the line between its ends, all of
    /// it does, and the mean speed is that of the ends.
    /// </summary>
    private double SecondsOver(double start, double end, List<SpeedLimit> limits)
    {
        double middle = (start + end) / 2;
        (double one, double half, double other) = (Square(start), Square(middle), Square(end));
        return Math.Abs((2 * half) - one - other) <= 1e-9 * half || end - start < 1e-6
            ? half == 0
                ? 0
                : 2 * (end - start) / Math.Max(Math.Sqrt(one) + Math.Sqrt(other), Math.Sqrt(half))
            : SecondsOver(start, middle, limits) + SecondsOver(middle, end, limits);

        double Square(double position)
        {
            double least = double.MaxValue;
            foreach (SpeedLimit limit in limits)
            {
                least = Math.Min(
                    least,
                    (limit.Kmh * limit.Kmh / (3.6 * 3.6))
                        + (
                            2
                            * Math.Max(
                                0,
                                Math.Max(
                                    settings.Braking * (limit.From - position),
                                    settings.Acceleration * (position - limit.To)
                                )
                            )
                        )
                );
            }

            return least;
        }
    }
}
