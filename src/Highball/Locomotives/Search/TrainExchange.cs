using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>
/// Ruin and recreate among trains of different weights: some trains give up their locomotives, and the place is filled
/// again with the greatest loads first. No insertion breaks a rule, but a removal may, so the caller judges the result.
/// </summary>
internal sealed class TrainExchange(RosterSolution solution, Rng rng)
{
    private readonly RosterImprovementParameters parameters = RosterImprovementParameters.Default;
    private readonly RosterProblem problem = solution.Problem;
    private readonly TripInsertion insertion = new(solution);

    /// <summary>Clears a few locomotives' trains around an unhauled train, which then gets the first pick.</summary>
    public bool TryToClearWayFor(int newcomer)
    {
        TrainToHaul train = problem.Trains[newcomer];
        int[] rosters =
        [
            .. Enumerable
                .Range(0, solution.Count)
                .Where(index =>
                    solution[index].Count > 0 && train.Trips.Any(trip => solution[index].Type.MayHaul[trip])
                ),
        ];
        if (rosters.Length == 0)
        {
            return false;
        }

        List<int> dropped = [];
        int rostersToClear = train.Traction.Locomotives + rng.Next(parameters.MostExtraRostersCleared + 1);
        for (int cleared = 0; cleared < rostersToClear; cleared++)
        {
            foreach (int other in TrainsAround(train, solution[rng.Pick(rosters)]))
            {
                insertion.DropTrain(other);
                dropped.Add(other);
            }
        }

        if (!insertion.InsertTrain(newcomer, float.PositiveInfinity))
        {
            return false;
        }

        InsertWhereTheyFit(dropped.Union(UnhauledNear(newcomer)));
        return true;
    }

    /// <summary>
    /// Offers the place of a train that was dropped to other unhauled trains, and last to the train itself.
    /// </summary>
    public void FillPlaceOf(int dropped)
    {
        InsertWhereTheyFit(UnhauledNear(dropped));
        InsertWhereTheyFit([dropped]);
    }

    private int[] TrainsAround(TrainToHaul train, TentativeRoster roster)
    {
        int first = Math.Max(0, roster.PositionOf(train.Trips[0]) - parameters.TripsClearedOnEachSide);
        int end = Math.Min(roster.Count, roster.PositionOf(train.Trips[^1]) + parameters.TripsClearedOnEachSide);
        IEnumerable<int> trains = Enumerable
            .Range(first, end - first)
            .Select(step => problem.Trips[roster[step].Trip].Train);
        return [.. trains.Distinct().Where(solution.MayDrop)];
    }

    private int DepartureOf(int train) => problem.Trips[problem.Trains[train].Trips[0]].Departure;

    private IEnumerable<int> UnhauledNear(int train) =>
        solution
            .Unhauled.Where(other => other != train)
            .OrderBy(other => Math.Abs(DepartureOf(other) - DepartureOf(train)))
            .Take(parameters.MostTrainsToFillPlace);

    private void InsertWhereTheyFit(IEnumerable<int> trains)
    {
        foreach (
            int train in trains.OrderByDescending(train => problem.Trains[train].Load.InOrderOfImportance()).ToArray()
        )
        {
            if (!insertion.InsertTrain(train, float.PositiveInfinity))
            {
                insertion.DropTrain(train);
            }
        }
    }
}
