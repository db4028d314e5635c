using Highball.Model;
using Highball.Occupation;
using Highball.Operations;

namespace Highball.Pathfinding;

/// <summary>
/// A request's waypoints, and how quickly it could pass them on an empty line. A leg joins two waypoints.
/// </summary>
internal sealed class FreeRun
{
    public FreeRun(Request request, OperatingModel model, QuickestTimes distances, RunningTimes? times = null)
    {
        Request = request;
        Times = times ?? model.RunningTimesAt(request.SpeedKmh);
        Waypoints = request.Waypoints();
        SegmentSeconds = new int[Waypoints.Count - 1];
        long total = model.Settings.StartSeconds + model.Settings.StopSeconds;
        for (int leg = 0; leg < SegmentSeconds.Length; leg++)
        {
            total += SegmentSeconds[leg] = distances.Between(Waypoints[leg].Index, Waypoints[leg + 1].Index, Times);
        }

        UnconnectedSegment = Array.IndexOf(SegmentSeconds, QuickestTimes.Unreached);
        LeastJourney = (int)Math.Min(total, Ratio.Cap);
    }

    public Request Request { get; }

    public RunningTimes Times { get; }

    public List<Station> Waypoints { get; }

    public int[] SegmentSeconds { get; }

    /// <summary>The first leg whose ends no route joins, or -1.</summary>
    public int UnconnectedSegment { get; }

    /// <summary>The journey time on an empty line, with the start and the stop.</summary>
    public int LeastJourney { get; }

    public Interval Window => new(Request.Ready.Seconds, Request.Due.Seconds);

    public int WindowSeconds => Request.Due.Seconds - Request.Ready.Seconds;

    public bool HasRoute => SegmentSeconds.Length > 0 && UnconnectedSegment < 0;

    public bool FitsEmptyLine => HasRoute && LeastJourney <= WindowSeconds;
}
