using Highball.Model;

namespace Highball.Paths;

/// <summary>
/// A request's waypoints, and how quickly it could pass them on an empty line. A leg joins two waypoints.
/// </summary>
internal sealed class Itinerary
{
    public Itinerary(Request request, Railway railway, Distances distances, RunningTimes? times = null)
    {
        Request = request;
        Times = times ?? railway.RunningTimesAt(request.SpeedKmh);
        Waypoints = request.Waypoints();
        LegSeconds = new int[Waypoints.Count - 1];
        long total = railway.Settings.StartSeconds + railway.Settings.StopSeconds;
        for (int leg = 0; leg < LegSeconds.Length; leg++)
        {
            total += LegSeconds[leg] = distances.Between(Waypoints[leg].Index, Waypoints[leg + 1].Index, Times);
        }

        UnconnectedLeg = Array.IndexOf(LegSeconds, Distances.Unreached);
        LeastJourney = (int)Math.Min(total, Ratio.Cap);
    }

    public Request Request { get; }

    public RunningTimes Times { get; }

    public List<Station> Waypoints { get; }

    public int[] LegSeconds { get; }

    /// <summary>The first leg whose ends no route joins, or -1.</summary>
    public int UnconnectedLeg { get; }

    /// <summary>The journey time on an empty line, with the start and the stop.</summary>
    public int LeastJourney { get; }

    public Interval Window => new(Request.Ready.Seconds, Request.Due.Seconds);

    public int WindowSeconds => Request.Due.Seconds - Request.Ready.Seconds;

    public bool HasRoute => LegSeconds.Length > 0 && UnconnectedLeg < 0;

    public bool FitsEmptyLine => HasRoute && LeastJourney <= WindowSeconds;
}
