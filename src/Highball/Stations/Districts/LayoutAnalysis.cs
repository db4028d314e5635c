using Highball.Model;
using Highball.Optimization;

namespace Highball.Stations;

/// <summary>A layout's routes, the use that they make of its tracks, and its districts.</summary>
internal sealed class LayoutAnalysis
{
    public static readonly string[] Methods = ["necks", "usage"];

    /// <param name="layout">The layout.</param>
    /// <param name="deadline">When to give up on exact counts, and on more cuts.</param>
    /// <param name="areas">Null to find them.</param>
    /// <param name="cuts">Null to choose them.</param>
    /// <param name="cutsByUsage">Whether to cut wherever the published measure suggests.</param>
    public LayoutAnalysis(
        Layout layout,
        Deadline deadline,
        Area[]? areas = null,
        Track[]? cuts = null,
        bool cutsByUsage = false
    )
    {
        Routes = new(LayoutGraph.BetweenTracks(layout), deadline.Share(0.3));
        Areas = areas ?? Stations.Areas.Find(Routes);
        Usages = Usage.Of(Routes, Areas, deadline.Share(0.5));
        Suggested = [.. Usages.SelectMany(usage => usage.Suggested).Distinct().OrderBy(track => track.Index)];
        Districts = new(
            Routes.Graph,
            cuts ?? (cutsByUsage ? Suggested : [.. Necks.Find(Routes, Areas, deadline.Share(0.7))]),
            deadline
        );
    }

    public RouteSet Routes { get; }

    public Area[] Areas { get; }

    /// <summary>Empty if time ran out.</summary>
    public Usage[] Usages { get; }

    public Track[] Suggested { get; }

    public Districts Districts { get; }

    /// <summary>How many times fewer routes the districts store; null if there are none.</summary>
    public double? Saving =>
        Districts.Stored.Count.IsZero
            ? null
            : Math.Min(1e300, (double)(100 * Routes.Count / Districts.Stored.Count) / 100);

    /// <summary>The usage over all pairs of places in different areas.</summary>
    public Dictionary<Track, TrackUsage> Overall =>
        Usages
            .SelectMany(usage => usage.Tracks)
            .AggregateBy(track => track.Key, default(TrackUsage), (sum, track) => sum + track.Value)
            .OrderBy(track => track.Key.Index)
            .ToDictionary();
}
