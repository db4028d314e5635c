using Highball.Model;

namespace Highball.Stations;

/// <summary>The facts about a train that decide its routes and their times.</summary>
internal sealed record TrainProfile(double Metres, double? Kmh, string? Use);

/// <summary>
/// A route as one type of train runs it, in whole seconds from its start. A train stands in the middle of its track,
/// and keeps to a limit until its tail has passed it. The route is timed in <em>drives</em>, from one change of
/// direction to the next. A position is that of the train's head, from the start of the drive's first track.
/// </summary>
internal sealed class TimedRoute
{
    /// <summary>Keeps a rounding error from adding a whole second.</summary>
    private const double RoundingTolerance = 1e-4;

    private readonly Layout layout;
    private readonly TrainProfile train;
    private readonly StationSettings settings;
    private readonly double topKmh;

    public TimedRoute(
        Layout layout,
        Place from,
        Place to,
        int[] directedTracks,
        TrainProfile train,
        StationSettings settings
    )
    {
        this.layout = layout;
        this.train = train;
        this.settings = settings;
        From = from;
        To = to;
        DirectedTracks = directedTracks;
        Reversals = RouteReversals.PositionsIn(directedTracks);
        bool isShunt = from.Track is not null && to.Track is not null;
        topKmh = Math.Min(train.Kmh ?? double.MaxValue, isShunt ? settings.ShuntingKmh : double.MaxValue);

        double elapsed = 0;
        int first = 0;
        foreach (int reversal in Reversals)
        {
            elapsed += TimeDrive(first, reversal, elapsed).Seconds;
            elapsed += settings.ReversalSeconds;
            first = reversal;
        }

        (double lastSeconds, double secondsToHalfway) = TimeDrive(first, directedTracks.Length, elapsed);
        Seconds = RoundUp(elapsed + lastSeconds);
        if (from.Track is null)
        {
            LeadSeconds = to.Track is null ? RoundUp(secondsToHalfway) : Seconds;
        }
    }

    public Place From { get; }

    public Place To { get; }

    public int[] DirectedTracks { get; }

    /// <summary>The positions of the directed tracks by which the train sets back.</summary>
    public int[] Reversals { get; }

    /// <summary>The time until the train stops, or until its tail has left the layout.</summary>
    public int Seconds { get; }

    /// <summary>
    /// The time until the instant that a movement's time refers to: the stop of an arrival, the halfway point of a
    /// through train, or else the start.
    /// </summary>
    public int LeadSeconds { get; }

    /// <summary>By track: when the train's tail clears it for the last time.</summary>
    public Dictionary<int, int> TrackClearedAt { get; } = [];

    /// <summary>By node: when the train's tail clears it for the last time.</summary>
    public Dictionary<int, int> NodeClearedAt { get; } = [];

    public List<Passage> Passages { get; } = [];

    private static int RoundUp(double seconds) => (int)Math.Ceiling(seconds - RoundingTolerance);

    /// <summary>Times the directed tracks from one position up to another, and notes when each part is clear.</summary>
    private (double Seconds, double SecondsToHalfway) TimeDrive(int first, int end, double startSeconds)
    {
        List<SpeedLimit> limits = [];
        List<ClearingPoint> clearingPoints = [];
        if (first == 0 && From.Track is null)
        {
            clearingPoints.Add(new ClearingPoint(NodeClearedAt, layout.NodeAt(DirectedTracks[0]), train.Metres));
        }

        double metres = 0;
        for (int i = first; i < end; i++)
        {
            if (i > first)
            {
                Passage passage = PassageInto(i);
                Passages.Add(passage);
                limits.Add(new SpeedLimit(metres, metres + train.Metres, KmhThrough(passage)));
                clearingPoints.Add(new ClearingPoint(NodeClearedAt, passage.Node, metres + train.Metres));
            }

            Track track = layout.TrackOf(DirectedTracks[i]);
            foreach (SpeedLimit limit in track.LimitsAlong(DirectedTracks[i]))
            {
                double kmh = Math.Min(limit.Kmh, topKmh);
                limits.Add(new SpeedLimit(metres + limit.From, metres + limit.To + train.Metres, kmh));
            }

            metres += track.Metres;
            clearingPoints.Add(new ClearingPoint(TrackClearedAt, track.Index, metres + train.Metres));
        }

        double? startsAt = StartPosition(first);
        if (startsAt is double start)
        {
            limits.Add(new SpeedLimit(start, start, Kmh: 0));
        }

        double? stopsAt = StopPosition(end, metres);
        if (stopsAt is double stop)
        {
            limits.Add(new SpeedLimit(stop, stop, Kmh: 0));
        }
        else
        {
            clearingPoints.Add(new ClearingPoint(NodeClearedAt, To.Exit, metres + train.Metres));
        }

        double halfway = metres / 2;
        IEnumerable<double> wanted = clearingPoints.Select(point => point.Position).Append(halfway);
        SpeedProfile profile = new(startsAt ?? 0, stopsAt ?? metres + train.Metres, limits, wanted, settings);
        foreach (ClearingPoint point in clearingPoints)
        {
            point.Times[point.Index] = RoundUp(startSeconds + profile.SecondsTo(point.Position));
        }

        return (profile.TotalSeconds, profile.SecondsTo(halfway));
    }

    private Passage PassageInto(int position)
    {
        int trackEnd = Track.FarEnd(DirectedTracks[position - 1]);
        return layout.PassagesFrom(trackEnd).First(passage => passage.Beyond(trackEnd) == DirectedTracks[position]);
    }

    private double KmhThrough(Passage passage) =>
        passage.Diverges && layout.Nodes[passage.Node].DivergingKmh is double kmh ? kmh : SpeedLimit.UnlimitedKmh;

    /// <summary>Where the head stands before a drive; null if the train comes in by an exit.</summary>
    private double? StartPosition(int first)
    {
        if (first > 0)
        {
            return RetracedMetres(first);
        }

        return From.Track is null ? null : (From.Track.Metres + train.Metres) / 2;
    }

    /// <summary>Where the head stops after a drive of some length; null if the train leaves by an exit.</summary>
    private double? StopPosition(int end, double metres)
    {
        if (end < DirectedTracks.Length)
        {
            // The train reverses as soon as its tail has cleared the switch.
            return metres - RetracedMetres(end) + train.Metres;
        }

        return To.Track is null ? null : metres - ((To.Track.Metres - train.Metres) / 2);
    }

    private double RetracedMetres(int reversal) =>
        RouteReversals.RetracedMetres(layout, DirectedTracks, reversal).Sum();

    /// <summary>Where the head is when the tail clears a track or a node, and the table that takes that time.</summary>
    private readonly record struct ClearingPoint(Dictionary<int, int> Times, int Index, double Position);
}
