using Highball.Model;

namespace Highball.Paths;

/// <summary>Who holds a track: a planned train by its demand's index, or a fixed train by a negative number.</summary>
internal static class Owners
{
    public const int Nobody = int.MinValue;

    public static bool IsPlanned(int owner) => owner >= 0;

    public static int OfFixed(int train) => ~train;

    public static Train FixedTrain(int owner, Scenario scenario) => scenario.FixedTrains[~owner];

    public static string Name(int owner, PathProblem problem) =>
        IsPlanned(owner) ? problem.Demands[owner].Request.Id : FixedTrain(owner, problem.Scenario).Id;
}
