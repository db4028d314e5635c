using System.Diagnostics;
using Highball.Model;
using Highball.Optimization;
using Highball.Paths;

namespace Highball.Locomotives;

/// <summary>
/// Moves planned trains within their windows so that fewer locomotives can haul more of them. Each round measures the
/// empty runs, and then runs a <see cref="RetimingAnnealing"/>. If the next measurement does not bear out a round's
/// gain, a short round of repair follows.
/// </summary>
internal sealed class FleetRetiming(PathProblem paths, FleetPrices prices)
{
    private readonly RetimingParameters parameters = RetimingParameters.Default;

    /// <summary>A timetable that is better by the estimate; null if none is found.</summary>
    public ITimetable? Improve(
        ITimetable start,
        IReadOnlyList<Roster> rosters,
        CandidateTrain[] movable,
        SearchBudget budget
    )
    {
        Rng rng = new(budget.Seed);
        HashSet<string> movableIds = [.. movable.Select(candidate => candidate.Request.Id)];
        long movesLeft = Math.Min(budget.Iterations ?? int.MaxValue, int.MaxValue) * parameters.MovesPerIteration;
        ITimetable timetable = start.Copy();
        ITimetable? best = null;
        long bestCost = long.MaxValue;
        long expectedFleetCost = long.MaxValue;
        int idleRounds = 0;
        int repairRounds = 0;
        for (int round = 0; ; round++)
        {
            Stopwatch clock = Stopwatch.StartNew();
            if (Measure(timetable, budget) is not RosterProblem problem)
            {
                return best;
            }

            FleetEstimate estimate = new(problem, rosters, movableIds, rng);
            long fleetCost = prices.Of(estimate);
            long cost = fleetCost + movable.Sum(train => prices.AddedJourney(train, timetable.Schedule[train.Index]!));
            if (cost < bestCost)
            {
                best = round == 0 ? null : timetable.Copy();
                bestCost = cost;
                idleRounds = 0;
            }
            else if (repairRounds == 0)
            {
                idleRounds++;
            }

            bool isRepair = fleetCost > expectedFleetCost && repairRounds < parameters.MostRepairRounds;
            repairRounds = isRepair ? repairRounds + 1 : 0;
            double secondsToMeasure = clock.Elapsed.TotalSeconds;
            Deadline deadline = budget.Deadline.Earlier(parameters.MeasurementsKeptBack * secondsToMeasure);
            bool isOutOfTime = deadline.SecondsLeft < (budget.IsRepeatable ? 0 : secondsToMeasure);
            if (idleRounds >= parameters.MostIdleRounds || movesLeft <= 0 || isOutOfTime)
            {
                return best;
            }

            long moves = Math.Min((movesLeft + 1) / 2, MovesOfRound(movable.Length, isRepair));
            movesLeft -= moves;
            bool hasTimeForHeat =
                budget.IsRepeatable || deadline.SecondsLeft > parameters.MeasurementsForHeat * secondsToMeasure;
            RetimingAnnealing annealing = new(paths, timetable, estimate, prices, Locate(movable, problem), rng);
            annealing.Anneal(moves, isHot: hasTimeForHeat && !isRepair, budget with { Deadline = deadline });
            annealing.UndoNeedlessMoves(start.Schedule, deadline);
            expectedFleetCost = prices.Of(estimate);
        }
    }

    private static MovableTrain[] Locate(CandidateTrain[] movable, RosterProblem problem)
    {
        Dictionary<string, int> positions = problem
            .Trains.Index()
            .ToDictionary(train => train.Item.Train.Id, train => train.Index);
        return Array.ConvertAll(movable, candidate => new MovableTrain(candidate, positions[candidate.Request.Id]));
    }

    private long MovesOfRound(int trains, bool isRepair) =>
        (long)parameters.MovesPerTrain * trains / (isRepair ? parameters.RepairMovesDivisor : 1);

    /// <summary>The timetable's problem with its empty runs; null if it is too large, or if time runs out.</summary>
    private RosterProblem? Measure(ITimetable timetable, SearchBudget budget)
    {
        RosterProblem problem = new(paths.Model, timetable.Schedule.Trains());
        if (problem.Trains.Sum(train => train.TaskCount) > FleetEstimate.MostTasks)
        {
            return null;
        }

        return EmptyRunTables.Measure(problem, budget.Threads, budget.Deadline, fromDepots: false) ? problem : null;
    }
}
