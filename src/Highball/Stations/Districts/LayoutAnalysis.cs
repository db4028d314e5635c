using Highball.Model;
using Highball.Optimization;

namespace Highball.Stations;

/// <summary>A layout's routes, the use that they make of its tracks, and its districts.</summary>
internal sealed class LayoutAnalysis
{
    /// <summary>The names of the ways to choose cuts.</summary>
    public static readonly string[] Methods = ["necks", "usage"];

    /// <summary>Keeps the saving finite, so that it can be written as a number.</summary>
    private const double LargestSaving = 1e300;

    /// <summary>The saving is rounded down to hundredths.</summary>
    private const int SavingScale = 100;

    /// <param name="layout">The layout.</param>
    /// <param name="deadline">When to give up on exact counts, and on more cuts.</param>
    /// <param name="areas">The areas; null to find them.</param>
    /// <param name="cuts">The tracks at which to cut; null to choose them.</param>
    /// <param name="cutsByUsage">Whether to cut wherever the published measure suggests, and not at necks.</param>
    public LayoutAnalysis(
        Layout layout,
        Deadline deadline,
        Area[]? areas = null,
        Track[]? cuts = null,
        bool cutsByUsage = false
    )
    {
        LayoutAnalysisParameters parameters = LayoutAnalysisParameters.Default;
        Routes = new RouteSet(LayoutGraph.BetweenTracks(layout), deadline.Share(parameters.RoutesShare));
        Areas = areas ?? new AreaFinder(Routes, parameters.NeighbourMetres).Find();
        Usages = new UsageMeasure(Routes, Areas).Measure(deadline.Share(parameters.UsageShare));
        Suggested = [.. Usages.SelectMany(usage => usage.Suggested).Distinct().OrderBy(track => track.Index)];
        cuts ??= cutsByUsage
            ? Suggested
            : NeckFinder.FindCuts(Routes, Areas, parameters.LeastSaving, deadline.Share(parameters.NecksShare));
        Districts = new Districts(Routes.Graph, cuts, deadline);
    }

    public RouteSet Routes { get; }

    public Area[] Areas { get; }

    /// <summary>The usage for each two areas with routes between them; empty if time ran out.</summary>
    public Usage[] Usages { get; }

    /// <summary>The cuts that the published measure suggests.</summary>
    public Track[] Suggested { get; }

    public Districts Districts { get; }

    /// <summary>
    /// How many times fewer routes the districts store than the whole layout has; null if it has none.
    /// </summary>
    public double? Saving =>
        Districts.Stored.Count.IsZero
            ? null
            : Math.Min(LargestSaving, (double)(SavingScale * Routes.Count / Districts.Stored.Count) / SavingScale);

    /// <summary>The usage over all pairs of places in different areas.</summary>
    public Dictionary<Track, TrackUsage> Overall =>
        Usages
            .SelectMany(usage => usage.Tracks)
            .AggregateBy(track => track.Key, default(TrackUsage), (sum, track) => sum + track.Value)
            .OrderBy(track => track.Key.Index)
            .ToDictionary();
}
