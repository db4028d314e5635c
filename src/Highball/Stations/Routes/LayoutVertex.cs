namespace Highball.Stations;

/// <summary>An arc to a vertex, through a passage or through <see cref="LayoutGraph.None"/>.</summary>
internal readonly record struct LayoutArc(int To, int Passage = LayoutGraph.None);

/// <summary>A step of a route: a length of track in one direction, or a point at which routes start or end.</summary>
/// <param name="Dart">The directed track; <see cref="LayoutGraph.None"/> for a point.</param>
/// <param name="Element">A number that both directions over the same rails share.</param>
/// <param name="Metres">The length.</param>
/// <param name="Seconds">How long the length takes at its speed limits.</param>
internal sealed record LayoutVertex(int Dart, int Element = LayoutGraph.None, double Metres = 0, double Seconds = 0)
{
    /// <summary>How far along its track the vertex begins, in metres from the track's first node.</summary>
    public double At { get; init; }

    /// <summary>The terminal whose routes may start here, or <see cref="LayoutGraph.None"/>.</summary>
    public int Starts { get; init; } = LayoutGraph.None;

    /// <summary>The terminal at which every route that gets here ends, or <see cref="LayoutGraph.None"/>.</summary>
    public int Ends { get; init; } = LayoutGraph.None;

    public List<LayoutArc> Next { get; init; } = [];

    /// <summary>Whether the vertex is a length of track, and not a point.</summary>
    public bool IsTrack => Dart != LayoutGraph.None;

    public bool EndsRoutes => Ends != LayoutGraph.None;
}
