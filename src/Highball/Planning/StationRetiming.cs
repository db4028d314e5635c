using Highball.Model;
using Highball.Occupation;
using Highball.Optimization;
using Highball.Paths;

namespace Highball.Planning;

/// <summary>
/// Retimes the planned trains that have no route through a station, are late there, or shut a fixed train out. Each
/// round gives them all another time, and keeps the moves that helped.
/// </summary>
/// <param name="paths">The demands.</param>
/// <param name="route">Routes a timetable's trains through the stations.</param>
internal sealed class StationRetiming(PathProblem paths, Func<ITimetable, SearchBudget, StationsResult> route)
{
    private static readonly int[] Minutes = [2, -2, 5, -5, 10, -10, 20, -20, 40, -40, 80, -80];

    private readonly AlternativePaths alternatives = new(paths);

    public static (int Unrouted, long Delay) Score(StationsResult result) =>
        (result.UnroutedCalls.Count, (long)result.DelaySeconds.Value);

    /// <summary>A timetable with fewer unrouted calls or less delay; null if none is found.</summary>
    public ITimetable? Improve(ITimetable start, StationsResult first, CandidateTrain[] movable, SearchBudget budget)
    {
        (ITimetable best, StationsResult result, Dictionary<CandidateTrain, int> tries) = (start, first, []);
        for (int round = 0; round < 2 * Minutes.Length && !budget.Deadline.HasPassed; round++)
        {
            (Dictionary<string, (int Unrouted, int Delay)> troubles, ITimetable trial) = (
                Troubles(result),
                best.Copy()
            );
            CandidateTrain[] moved =
            [
                .. movable.Where(candidate =>
                    troubles.TryGetValue(candidate.Request.Id, out (int, int) trouble)
                    && Move(trial, candidate, trouble, tries)
                ),
            ];
            if (moved.Length == 0)
            {
                break;
            }

            SearchBudget part = budget with { Deadline = budget.ForProof(0.25) };
            StationsResult outcome = route(trial, part);
            Dictionary<string, (int, int)> left = Troubles(outcome);
            CandidateTrain[] inVain = Array.FindAll(moved, candidate =>
                left.GetValueOrDefault(candidate.Request.Id).CompareTo(troubles[candidate.Request.Id]) >= 0
            );
            if (inVain.Length == moved.Length)
            {
                continue;
            }

            Array.ForEach(inVain, candidate =>
                trial.TrySet(candidate, best.Schedule[candidate.Index]!, isNeeded: true)
            );
            outcome = inVain.Length > 0 ? route(trial, budget with { Deadline = budget.ForProof(0.25) }) : outcome;
            (best, result) = Score(outcome).CompareTo(Score(result)) < 0 ? (trial, outcome) : (best, result);
        }

        return best == start ? null : best;
    }

    /// <summary>
    /// By train: the unrouted calls that are its own or that it is in the way of, and its greatest delay.
    /// </summary>
    private Dictionary<string, (int Unrouted, int Delay)> Troubles(StationsResult result)
    {
        HashSet<string> fixedTrains = [.. paths.Scenario.FixedTrains.Select(train => train.Id)];
        Dictionary<string, (int Unrouted, int Delay)> troubles = result
            .Movements.Where(movement => movement.Delay > 0)
            .GroupBy(movement => movement.Call.Train)
            .ToDictionary(own => own.Key, own => (0, own.Max(movement => movement.Delay)));
        foreach (
            string train in result.UnroutedCalls.SelectMany(call =>
                fixedTrains.Contains(call.Name.Train) ? call.TrainsInTheWay : [call.Name.Train]
            )
        )
        {
            troubles[train] = (troubles.GetValueOrDefault(train).Unrouted + 1, troubles.GetValueOrDefault(train).Delay);
        }

        return troubles;
    }

    /// <summary>
    /// Takes the train's next untried time. To be rid of a delay, it loses no more than that on the line.
    /// </summary>
    private bool Move(
        ITimetable timetable,
        CandidateTrain candidate,
        (int Unrouted, int Delay) trouble,
        Dictionary<CandidateTrain, int> tries
    )
    {
        int journey = timetable.Schedule[candidate.Index]!.Journey;
        for (
            int next = tries.GetValueOrDefault(candidate, trouble.Unrouted > 0 ? 0 : -1);
            next < Minutes.Length;
            next++
        )
        {
            tries[candidate] = next + 1;
            if (
                alternatives.NearestShiftedAtLeast(
                    candidate,
                    timetable.Schedule,
                    next < 0 ? trouble.Delay : 60 * Minutes[next]
                )
                    is TimedPath path
                && (trouble.Unrouted > 0 || path.Journey <= journey + trouble.Delay)
                && timetable.TrySet(candidate, path, isNeeded: true)
            )
            {
                return true;
            }
        }

        return false;
    }
}
