using Highball.Model;
using Highball.Operations;
using Highball.Paths;

namespace Highball.Occupation;

/// <summary>
/// Who holds a track: a planned train by its demand's index, or a fixed train or a closure by a negative number.
/// </summary>
internal static class Owners
{
    public const int Nobody = int.MinValue;

    private const int FirstClosure = -(1 << 30);

    public static bool IsPlanned(int owner) => owner >= 0;

    public static int OfFixed(int train) => ~train;

    public static int OfClosure(int closure) => FirstClosure - closure;

    public static bool IsClosure(int owner) => owner <= FirstClosure;

    public static SectionClosure Closure(int owner, OperatingModel model) => model.Closures[FirstClosure - owner];

    public static Train FixedTrain(int owner, Scenario scenario) => scenario.FixedTrains[~owner];

    public static string Name(int owner, PathProblem problem) =>
        IsPlanned(owner) ? problem.Trains[owner].Request.Id
        : IsClosure(owner) ? Closure(owner, problem.Model).Id
        : FixedTrain(owner, problem.Scenario).Id;
}
