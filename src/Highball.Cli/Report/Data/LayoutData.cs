using Highball.Model;
using Highball.Stations;

namespace Highball.Cli.Report;

/// <summary>What a track plan shows. A track is given by its position among the tracks.</summary>
internal record LayoutData
{
    /// <summary>The most pairs of areas whose usage can be chosen on the page.</summary>
    private const int MostUsages = 200;

    /// <param name="analysis">The layout with its routes and districts.</param>
    /// <param name="result">The movements of all stations, if any were routed.</param>
    /// <param name="station">The id of the layout's station, or blank for a layout on its own.</param>
    internal LayoutData(LayoutAnalysis analysis, StationsResult? result, string station)
    {
        Layout layout = analysis.Routes.Graph.Layout;
        Schematic? schematic = layout.Nodes.All(node => node.At is not null) ? null : new Schematic(layout);
        Station = station;
        Credit = layout.Credit;
        Guesses = [.. layout.Warnings.Select(warning => warning.Message)];
        Schematic = schematic is not null;
        Tracks = TrackData.AllOf(layout, schematic);
        Nodes = LayoutNodeData.AllOf(layout, schematic);
        Routes = new LargeCount(analysis.Routes.Count);
        Stored = new LargeCount(analysis.Districts.Stored.Count);
        Saving = analysis.Saving ?? 1;
        Exact = analysis.Routes.IsWhole && analysis.Districts.Stored.IsWhole;
        Cuts = TrackData.PositionsOf(analysis.Districts.Cuts);
        Districts = [.. analysis.Districts.All.Select(DistrictData.Of)];
        Areas = [.. analysis.Areas.Select(area => new AreaData(area.Name, [.. area.Places.Select(place => place.Id)]))];
        Usages = UsagesOf(analysis);
        if (result is not null)
        {
            IEnumerable<RoutedMovement> routed = result.Movements.Where(movement => movement.Route.Station == station);
            Movements = [.. routed.Select(movement => MovementData.Of(movement, layout))];
            Unrouted = [.. result.UnroutedCalls.Where(call => call.Name.Station == station).Select(UnroutedData.Of)];
        }
    }

    public string Station { get; }

    public string? Credit { get; }

    /// <summary>What the reader had to guess about the layout.</summary>
    public string[] Guesses { get; }

    /// <summary>Whether the points are made up, because the layout has no coordinates.</summary>
    public bool Schematic { get; }

    public TrackData[] Tracks { get; }

    public LayoutNodeData[] Nodes { get; }

    /// <summary>The number of routes from track to track.</summary>
    public LargeCount Routes { get; }

    /// <summary>The number of routes that the districts store.</summary>
    public LargeCount Stored { get; }

    /// <summary>How many times fewer routes the districts store.</summary>
    public double Saving { get; }

    /// <summary>Whether the two counts are exact. Otherwise they are lower bounds.</summary>
    public bool Exact { get; }

    public int[] Cuts { get; }

    public DistrictData[] Districts { get; }

    public AreaData[] Areas { get; }

    public UsageData[] Usages { get; }

    public MovementData[] Movements { get; } = [];

    public UnroutedData[] Unrouted { get; } = [];

    /// <summary>The usage between all areas, and then between the largest pairs of areas.</summary>
    private static UsageData[] UsagesOf(LayoutAnalysis analysis)
    {
        IEnumerable<UsageData> largest = analysis
            .Usages.OrderByDescending(usage => usage.From.Places.Length * usage.To.Places.Length)
            .Take(MostUsages)
            .Select(usage => UsageData.Of($"{usage.From.Name} → {usage.To.Name}", usage.Tracks, usage.Suggested));
        return [UsageData.Of("all areas", analysis.Overall, []), .. largest];
    }
}

internal sealed record DistrictData(string Name, LargeCount Routes, string[] Ends, int[] Tracks)
{
    public static DistrictData Of(District district) =>
        new(district.Name, new LargeCount(district.Routes), district.Ends, TrackData.PositionsOf(district.Tracks));
}

internal sealed record AreaData(string Name, string[] Places);

/// <summary>
/// How much the routes between areas use each track. The values are three numbers for each track: the track, its usage
/// and its number of pairs of ends. The suggested tracks are where the usage measure would cut.
/// </summary>
internal sealed record UsageData(string Name, double[] Values, int[] Suggested)
{
    private const int Decimals = 3;

    public static UsageData Of(string name, Dictionary<Track, TrackUsage> usages, IEnumerable<Track> suggested)
    {
        List<double> values = [];
        foreach ((Track track, TrackUsage usage) in usages)
        {
            values.AddRange(track.Index, Math.Round(usage.Usage, Decimals), usage.Pairs);
        }

        return new UsageData(name, [.. values], TrackData.PositionsOf(suggested));
    }
}
