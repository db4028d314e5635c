using Highball.Locomotives;
using Highball.Optimization;
using Highball.Paths;
using Highball.Wagons;

namespace Highball.Planning;

/// <summary>The name of each method in commands and summaries.</summary>
internal static class MethodNames
{
    public static string Of(PathMethod method) =>
        method switch
        {
            PathMethod.Search => SetMethods.Search,
            PathMethod.FirstComeFirstServed => FirstComeFirstServed.Name,
            PathMethod.AlgorithmA => SetMethods.AlgorithmA,
            PathMethod.AlgorithmB => SetMethods.AlgorithmB,
            PathMethod.Tree => SetMethods.Tree,
            PathMethod.Levels => SetMethods.Levels,
            _ => throw new ArgumentOutOfRangeException(nameof(method)),
        };

    public static string Of(WagonMethod method) =>
        method switch
        {
            WagonMethod.Search => WagonPlanner.Search,
            WagonMethod.Genetic => WagonPlanner.Genetic,
            _ => throw new ArgumentOutOfRangeException(nameof(method)),
        };

    public static string Of(LocomotiveMethod method) =>
        method switch
        {
            LocomotiveMethod.Search => LocomotivePlanner.Search,
            LocomotiveMethod.RouteTree => LocomotivePlanner.RouteTreeName,
            _ => throw new ArgumentOutOfRangeException(nameof(method)),
        };

    public static string Of(StationMethod method) =>
        method switch
        {
            StationMethod.Search => "search",
            StationMethod.LeastOverlap => "least-overlap",
            _ => throw new ArgumentOutOfRangeException(nameof(method)),
        };
}
