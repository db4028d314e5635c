using Highball.Planning;

namespace Highball.Cli.Commands;

/// <summary>The name by which <c>--method</c> chooses a published baseline in place of a stage's own search.</summary>
internal sealed record BaselineName(string Name, Stages Stage, Enum Method)
{
    public const string SearchName = "search";

    public static readonly BaselineName[] All =
    [
        new("fcfs", Stages.Paths, PathMethod.FirstComeFirstServed),
        new("algorithm-a", Stages.Paths, PathMethod.AlgorithmA),
        new("algorithm-b", Stages.Paths, PathMethod.AlgorithmB),
        new("tree", Stages.Paths, PathMethod.Tree),
        new("levels", Stages.Paths, PathMethod.Levels),
        new("genetic", Stages.Wagons, WagonMethod.Genetic),
        new("route-tree", Stages.Locomotives, LocomotiveMethod.RouteTree),
        new("least-overlap", Stages.Stations, StationMethod.LeastOverlap),
    ];

    public static IEnumerable<string> Of(Stages stage) =>
        All.Where(baseline => baseline.Stage == stage).Select(baseline => baseline.Name);

    /// <summary>The stage's baseline that is among these names, or else the stage's search.</summary>
    public static TMethod Choose<TMethod>(string?[] names, TMethod search)
        where TMethod : Enum
    {
        foreach (BaselineName baseline in All)
        {
            if (baseline.Method is TMethod method && names.Contains(baseline.Name))
            {
                return method;
            }
        }

        return search;
    }
}
