using Highball.Occupation;

namespace Highball.Pathfinding;

/// <summary>
/// A way from one node of a <see cref="RouteGraph"/> to another, with its least and most running time.
/// </summary>
internal readonly record struct RouteArc(int To, int FirstTrack, int TrackCount, int Least, int Most);

/// <summary>A station at one point of a request's progress through its waypoints.</summary>
/// <param name="Station">The station's index.</param>
/// <param name="MayStand">Whether the train fits the loop.</param>
/// <param name="ToGo">No path from here to the end, with its last stop, is quicker than this.</param>
/// <param name="Arcs">The ways on.</param>
internal readonly record struct RouteNode(int Station, bool MayStand, int ToGo, RouteArc[] Arcs);

/// <summary>
/// Routes that one request may take. The first node is its departure and the last its arrival; no arc leads to the
/// first or from the last. Most arcs lead to a later node, and in a graph without cycles all do.
/// </summary>
internal sealed class RouteGraph(RouteNode[] nodes)
{
    public RouteNode[] Nodes => nodes;

    /// <summary>In place of any nodes: the one path that a catalogue offers, with its times.</summary>
    public TimedPath? OnlyPath { get; init; }

    /// <summary>By node: what the train must keep to there, if anything.</summary>
    public CallConstraint?[]? Constraints { get; init; }

    /// <summary>Whether the graph holds every walk, so that a search on it may be used as a proof.</summary>
    public bool IsComplete { get; init; }
}
