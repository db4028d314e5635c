using Highball.Model;
using Highball.Occupation;
using Highball.Pathfinding;

namespace Highball.Paths;

/// <summary>What hold a train has on the path that an earlier plan gave it.</summary>
internal enum PinState
{
    Free,

    /// <summary>It moves only so that another train can run, or wagons can be delivered.</summary>
    Kept,
    Pinned,
}

/// <summary>A request or a catalogue path, and what is known of it among the fixed trains alone.</summary>
internal sealed class CandidateTrain(int index, Request request)
{
    /// <summary>Its position among the demands, and its number as an owner of tracks.</summary>
    public int Index => index;

    public Request Request => request;

    public decimal Weight => request.Weight;

    public Interval Window { get; } = new(request.Ready.Seconds, request.Due.Seconds);

    public int WindowSeconds => Window.To - Window.From;

    /// <summary>The catalogue path that this stands for; null for a request.</summary>
    public CataloguePath? CataloguePath { get; init; }

    /// <summary>Whether it is a request that has not been looked at yet.</summary>
    public bool IsUnexamined => CataloguePath is null && FreeRun is null;

    /// <summary>Null for a catalogue path, or if time ran out before the request was looked at.</summary>
    public FreeRun? FreeRun { get; set; }

    /// <summary>The routes that the search tries; null if it could not run even on an empty line.</summary>
    public RouteGraph? Routes { get; set; }

    /// <summary>Its quickest path on <see cref="Routes"/> if no other request ran; null if there is none.</summary>
    public TimedPath? PathAlone { get; set; }

    public PinState PinState { get; set; }

    /// <summary>Whether it is proved that no plan runs it.</summary>
    public bool CannotRun { get; set; }

    /// <summary>No plan runs it in less time than this.</summary>
    public int LeastJourney { get; set; }
}
