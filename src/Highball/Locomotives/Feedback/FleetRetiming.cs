using System.Diagnostics;
using Highball.Model;
using Highball.Optimization;
using Highball.Paths;

namespace Highball.Locomotives;

/// <summary>
/// Moves planned trains within their windows so that fewer locomotives can haul more of them. Each round measures the
/// empty runs, and takes a <see cref="RetimingAnnealing"/>. A round whose gain the next measurement does not bear out is
/// followed by a short one that mends it.
/// </summary>
internal sealed class FleetRetiming(PathProblem paths, FleetPrices prices)
{
    /// <summary>The estimate keeps five bits for each pair of jobs of one type.</summary>
    public const int MostJobs = 40_000;

    private const int MovesPerTrain = 250;
    private const int MovesPerIteration = 8;
    private const int IdleRounds = 4;

    /// <summary>A better timetable by the estimate; null if none is found.</summary>
    public ITimetable? Improve(
        ITimetable start,
        IReadOnlyList<Roster> rosters,
        CandidateTrain[] movable,
        SearchBudget budget
    )
    {
        (Rng rng, HashSet<string> names) = (new(budget.Seed), [.. movable.Select(candidate => candidate.Request.Id)]);
        long movesLeft = Math.Min(budget.Iterations ?? int.MaxValue, int.MaxValue) * MovesPerIteration;
        (ITimetable timetable, ITimetable? best, long bestCost, long hoped) = (
            start.Copy(),
            null,
            long.MaxValue,
            long.MaxValue
        );
        for (int round = 0, idle = 0, mends = 0; ; round++)
        {
            long began = Stopwatch.GetTimestamp();
            RosterProblem problem = new(paths.Model, timetable.Schedule.Trains());
            if (
                problem.Trains.Sum(train => train.Tasks) > MostJobs
                || !problem.MeasureEmptyRuns(budget.Threads, budget.Deadline, toDepots: false)
            )
            {
                return best;
            }

            FleetEstimate estimate = new(problem, rosters, names, rng);
            long cost =
                prices.Of(estimate)
                + movable.Sum(candidate => prices.Excess(candidate, timetable.Schedule[candidate.Index]!));
            (best, bestCost, idle) =
                cost < bestCost
                    ? (round == 0 ? null : timetable.Copy(), cost, 0)
                    : (best, bestCost, idle + (mends == 0 ? 1 : 0));
            mends = prices.Of(estimate) > hoped && mends < 2 ? mends + 1 : 0;
            double measuring = Stopwatch.GetElapsedTime(began).TotalSeconds;
            Deadline deadline = budget.Deadline.Earlier(1.5 * measuring);
            if (idle >= IdleRounds || movesLeft <= 0 || deadline.SecondsLeft < (budget.IsRepeatable ? 0 : measuring))
            {
                return best;
            }

            long moves = Math.Min((movesLeft + 1) / 2, (long)MovesPerTrain * movable.Length / (mends > 0 ? 6 : 1));
            movesLeft -= moves;
            Dictionary<string, int> positions = problem
                .Trains.Index()
                .ToDictionary(train => train.Item.Train.Id, train => train.Index);
            RetimingAnnealing walk = new(
                new(paths),
                timetable,
                estimate,
                prices,
                [.. movable.Select(candidate => (candidate, positions[candidate.Request.Id]))],
                rng
            );
            walk.Anneal(
                moves,
                isHot: mends == 0 && (budget.IsRepeatable || deadline.SecondsLeft > 20 * measuring),
                budget with
                {
                    Deadline = (budget with { Deadline = deadline }).ForProof(0.5),
                }
            );
            walk.TakeBack(start.Schedule, deadline);
            hoped = prices.Of(estimate);
        }
    }
}
