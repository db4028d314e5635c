using Highball.Planning;

namespace Highball.Cli.Commands;

/// <summary>
/// The names by which <c>--method</c> chooses a published baseline in place of Highball's own search.
/// </summary>
internal static class BaselineNames
{
    public const string SearchName = "search";

    public static readonly OrderedDictionary<string, PathMethod> Paths = new()
    {
        ["fcfs"] = PathMethod.FirstComeFirstServed,
        ["algorithm-a"] = PathMethod.AlgorithmA,
        ["algorithm-b"] = PathMethod.AlgorithmB,
        ["tree"] = PathMethod.Tree,
        ["levels"] = PathMethod.Levels,
    };

    public static readonly OrderedDictionary<string, WagonMethod> Wagons = new() { ["genetic"] = WagonMethod.Genetic };

    public static readonly OrderedDictionary<string, LocomotiveMethod> Locomotives = new()
    {
        ["route-tree"] = LocomotiveMethod.RouteTree,
    };

    public static readonly OrderedDictionary<string, StationMethod> Stations = new()
    {
        ["least-overlap"] = StationMethod.LeastOverlap,
    };

    public static IEnumerable<string> Of(Stages stage) =>
        stage switch
        {
            Stages.Paths => Paths.Keys,
            Stages.Wagons => Wagons.Keys,
            Stages.Locomotives => Locomotives.Keys,
            Stages.Stations => Stations.Keys,
            _ => throw new ArgumentOutOfRangeException(nameof(stage)),
        };

    /// <summary>The stage's baseline that is among these names, or else the stage's search.</summary>
    public static TMethod Choose<TMethod>(OrderedDictionary<string, TMethod> baselines, string?[] names, TMethod search)
    {
        string? name = baselines.Keys.FirstOrDefault(names.Contains);
        return name is null ? search : baselines[name];
    }
}
