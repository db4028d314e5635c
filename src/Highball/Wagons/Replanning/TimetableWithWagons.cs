using Highball.Occupation;
using Highball.Paths;

namespace Highball.Wagons;

/// <summary>A timetable in which no change may break a connection or a service.</summary>
/// <param name="problem">The groups.</param>
/// <param name="solution">The schedule, and the groups that it delivers.</param>
/// <param name="mostTransit">The wagon-seconds in transit that only a needed change may exceed.</param>
internal sealed class TimetableWithWagons(WagonProblem problem, WagonSolution solution, long mostTransit) : ITimetable
{
    public WagonSolution Solution => solution;

    public Schedule Schedule => solution.Schedule;

    public ITimetable Copy() => new TimetableWithWagons(problem, solution.Copy(), mostTransit);

    public bool TrySet(CandidateTrain candidate, TimedPath path, bool isNeeded = false)
    {
        if (problem.OfCandidate[candidate.Index] is not FreightTrain train)
        {
            return false;
        }

        Itinerary[] aboard = [.. solution.DeliveriesOn(train)];
        WagonScore before = solution.Score;
        bool isKept =
            solution.TryMake(new([(train, path)], aboard))
            && Array.TrueForAll(aboard, itinerary => solution.IsDelivered(itinerary.Group))
            && (
                isNeeded
                || solution.Score.Wagons > before.Wagons
                || solution.Score.Transit <= Math.Max(mostTransit, before.Transit)
            )
            && ServiceIntervals.HoldFor(problem, solution, [train]);
        if (isKept)
        {
            solution.Keep();
        }

        solution.GoBack();
        return isKept;
    }
}
