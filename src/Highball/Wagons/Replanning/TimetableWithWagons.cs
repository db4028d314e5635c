using Highball.Model;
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

    public IReadOnlyList<(CandidateTrain Candidate, TimedPath Path)> Force(CandidateTrain candidate, TimedPath? path)
    {
        FreightTrain train = problem.OfCandidate[candidate.Index]!;
        int[] aboard = [.. solution.Riders(train).Where(solution.IsDelivered)];
        solution.SetPath(train, path);
        solution.Deliver([], aboard);

        TimedPath?[] paths = Schedule.Snapshot();
        if (candidate.Request.Service is Service service)
        {
            ServiceIntervals.Enforce(problem, solution, service);
        }

        solution.Keep();
        return
        [
            .. from other in problem.Paths.Candidates
            where paths[other.Index] is not null && Schedule[other.Index] is null
            select (other, paths[other.Index]!),
        ];
    }
}
