using Highball.Model;

namespace Highball.Checking;

/// <summary>A node that a route passes, and whether the route takes it diverging.</summary>
internal sealed record PassedNode(LayoutNode Node, bool Diverges);

/// <summary>
/// A train's way over a stated route: whether it can be driven, and when the train clears each part. The route is timed
/// in drives, from one reversal to the next. A position is that of the train's head, from the start of the drive's
/// first track.
/// </summary>
internal sealed class CheckedRoute
{
    /// <summary>Each loop doubles the readings of a list of tracks, so only the first so many are tried.</summary>
    private const int MostReadings = 200;

    /// <summary>Keeps a rounding error from adding a whole second.</summary>
    private const double RoundingTolerance = 1e-4;

    private readonly Layout layout;
    private readonly StationSettings settings;
    private readonly Call call;
    private readonly Place from;
    private readonly Place to;
    private readonly List<int> directedTracks;
    private double clock;
    private double halfwayAt;

    private CheckedRoute(StationWork work, Call call, Place from, Place to, RouteReading reading)
    {
        layout = work.Layout;
        settings = work.Settings;
        this.call = call;
        this.from = from;
        this.to = to;
        directedTracks = reading.DirectedTracks;
        Fault = reading.Fault ?? DriveWholeRoute();
    }

    /// <summary>Why the route can't be driven; null if it can.</summary>
    public string? Fault { get; }

    /// <summary>The time from the start until the train stops, or until its tail has left the layout.</summary>
    public int Seconds => RoundUp(clock);

    /// <summary>The time from the start until the instant that the movement's time refers to.</summary>
    public int LeadSeconds
    {
        get
        {
            if (from.Track is not null)
            {
                return 0;
            }

            return to.Track is not null ? Seconds : RoundUp(halfwayAt);
        }
    }

    public bool Reverses { get; private set; }

    /// <summary>Each track and node, with the seconds from the start until the tail has cleared it for good.</summary>
    public Dictionary<object, int> ClearedAt { get; } = [];

    public List<PassedNode> PassedNodes { get; } = [];

    /// <summary>The first reading of some tracks that can be driven, or else the reading that got furthest.</summary>
    public static CheckedRoute Of(StationWork work, Call call, Place from, Place to, Track[] tracks)
    {
        List<CheckedRoute> failed = [];
        foreach (
            RouteReading reading in new StatedRouteReadings(work.Layout, from, to, tracks).All().Take(MostReadings)
        )
        {
            CheckedRoute route = new(work, call, from, to, reading);
            if (route.Fault is null)
            {
                return route;
            }

            failed.Add(route);
        }

        return failed.MaxBy(route => route.directedTracks.Count)!;
    }

    private static int RoundUp(double seconds) => (int)Math.Ceiling(seconds - RoundingTolerance);

    /// <summary>Takes the route apart where it reverses, and times each drive. Returns the first fault.</summary>
    private string? DriveWholeRoute()
    {
        // A train stands in the middle of its track.
        double? startsAt = from.Track is null ? null : (from.Track.Metres + call.Metres) / 2;
        int first = 0;
        for (int position = 1; position < directedTracks.Count; position++)
        {
            int retracedCount = CountRetraced(position);
            if (retracedCount == 0)
            {
                continue;
            }

            double retracedMetres = Metres(position, position + retracedCount);
            double reversesAt = Metres(first, position) - retracedMetres + call.Metres;
            string? fault = CheckReversal(position, retracedCount) ?? Drive(first, position, startsAt, reversesAt);
            if (fault is not null)
            {
                return fault;
            }

            Reverses = true;
            clock += settings.ReversalSeconds;
            first = position;
            startsAt = retracedMetres;
        }

        int end = directedTracks.Count;
        double? stopsAt = to.Track is null ? null : Metres(first, end) - ((to.Track.Metres - call.Metres) / 2);
        return Drive(first, end, startsAt, stopsAt);
    }

    /// <summary>How many tracks, from a position on, lead back over the tracks before that position.</summary>
    private int CountRetraced(int position)
    {
        int count = 0;
        while (
            count < position
            && position + count < directedTracks.Count
            && directedTracks[position + count] == Track.Reverse(directedTracks[position - 1 - count])
        )
        {
            count++;
        }

        return count;
    }

    /// <summary>A train reverses where its tail has just cleared a switch, and then takes another track.</summary>
    private string? CheckReversal(int position, int retracedCount)
    {
        int end = position + retracedCount;
        bool passesSwitch = retracedCount < position && end < directedTracks.Count;
        bool headIsOnTrack = Metres(position, end) >= call.Metres && Metres(position + 1, end) < call.Metres;
        if (passesSwitch && headIsOnTrack)
        {
            return null;
        }

        Track track = layout.TrackOf(directedTracks[position]);
        return $"It reverses on {track}, which is not where its head is when its tail has cleared the switch.";
    }

    private double Metres(int first, int end) => directedTracks[first..end].Sum(track => layout.TrackOf(track).Metres);

    /// <summary>Times the directed tracks from one position up to another. Returns the first fault.</summary>
    /// <param name="first">The position of the drive's first track.</param>
    /// <param name="end">The position after its last track.</param>
    /// <param name="startsAt">Where the head stands at first; null if the train comes in without stopping.</param>
    /// <param name="stopsAt">Where the head stops; null if the train goes out without stopping.</param>
    private string? Drive(int first, int end, double? startsAt, double? stopsAt)
    {
        double totalMetres = Metres(first, end);
        List<SpeedLimit> limits = [new SpeedLimit(0, totalMetres + call.Metres, TopKmh())];
        List<PartEnd> parts = [];
        if (startsAt is double start)
        {
            limits.Add(new SpeedLimit(start, start, Kmh: 0));
        }
        else
        {
            parts.Add(new PartEnd(layout.Nodes[from.Exit], 0));
        }

        if (AddTracksAndNodes(first, end, limits, parts) is string fault)
        {
            return fault;
        }

        if (stopsAt is double stop)
        {
            limits.Add(new SpeedLimit(stop, stop, Kmh: 0));
        }
        else
        {
            parts.Add(new PartEnd(layout.Nodes[to.Exit], totalMetres));
        }

        TimeParts(parts, limits, startsAt ?? 0, stopsAt ?? totalMetres + call.Metres, halfway: totalMetres / 2);
        return null;
    }

    private double TopKmh()
    {
        bool isShunt = from.Track is not null && to.Track is not null;
        return Math.Min(call.Kmh ?? SpeedLimit.UnlimitedKmh, isShunt ? settings.ShuntingKmh : SpeedLimit.UnlimitedKmh);
    }

    /// <summary>Adds a drive's parts, and their limits, each of which holds until the tail has passed it.</summary>
    private string? AddTracksAndNodes(int first, int end, List<SpeedLimit> limits, List<PartEnd> parts)
    {
        // Switches can be thrown while the train stands to reverse, so only this drive's nodes can clash.
        int earlierNodeCount = PassedNodes.Count;
        double metres = 0;
        for (int position = first; position < end; position++)
        {
            if (position > first)
            {
                PassedNode passed = NodeBefore(position);
                if (FindClash(passed, PassedNodes.Skip(earlierNodeCount)) is string clash)
                {
                    return clash;
                }

                PassedNodes.Add(passed);
                parts.Add(new PartEnd(passed.Node, metres));
                double? kmh = passed.Diverges ? passed.Node.DivergingKmh : null;
                limits.Add(new SpeedLimit(metres, metres + call.Metres, kmh ?? SpeedLimit.UnlimitedKmh));
            }

            Track track = layout.TrackOf(directedTracks[position]);
            foreach (SpeedLimit limit in track.LimitsAlong(directedTracks[position]))
            {
                limits.Add(new SpeedLimit(metres + limit.From, metres + limit.To + call.Metres, limit.Kmh));
            }

            metres += track.Metres;
            parts.Add(new PartEnd(track, metres));
        }

        return null;
    }

    private PassedNode NodeBefore(int position)
    {
        int entering = Track.FarEnd(directedTracks[position - 1]);
        int leaving = directedTracks[position];
        LayoutNode node = layout.Nodes[layout.NodeAt(leaving)];
        (_, _, bool diverges) = node.Pairs.First(pair =>
            (pair.A == entering && pair.B == leaving) || (pair.A == leaving && pair.B == entering)
        );
        return new PassedNode(node, diverges);
    }

    private static string? FindClash(PassedNode passed, IEnumerable<PassedNode> earlierNodes)
    {
        foreach (PassedNode earlier in earlierNodes)
        {
            if (earlier.Node == passed.Node)
            {
                return $"It passes {passed.Node} twice.";
            }

            bool areCoupled = passed.Node.Coupling is not null && earlier.Node.Coupling == passed.Node.Coupling;
            if (areCoupled && earlier.Diverges != passed.Diverges)
            {
                return $"It needs the coupled switches {earlier.Node} and {passed.Node} in different positions.";
            }
        }

        return null;
    }

    /// <summary>Runs the clock from one position to another, and notes when the tail clears each part.</summary>
    private void TimeParts(List<PartEnd> parts, List<SpeedLimit> limits, double start, double stop, double halfway)
    {
        double[] positions =
        [
            .. limits.SelectMany(limit => new[] { limit.From, limit.To }),
            .. parts.Select(part => part.Position + call.Metres),
            halfway,
        ];
        double[] marks = [.. positions.Select(WithinDrive).Distinct().Order()];
        SpeedEnvelope envelope = new(limits, settings);
        Dictionary<double, double> timeAtMark = new() { [marks[0]] = clock };
        foreach ((double mark, double next) in marks.Zip(marks.Skip(1)))
        {
            clock += envelope.SecondsOver(mark, next);
            timeAtMark[next] = clock;
        }

        foreach (PartEnd part in parts)
        {
            ClearedAt[part.Part] = RoundUp(timeAtMark[WithinDrive(part.Position + call.Metres)]);
        }

        halfwayAt = timeAtMark[WithinDrive(halfway)];

        double WithinDrive(double position) => Math.Clamp(position, start, Math.Max(start, stop));
    }

    /// <summary>A track or a node, and the position at which it ends.</summary>
    private sealed record PartEnd(object Part, double Position);
}
