using Highball.Occupation;
using Highball.Optimization;
using Highball.Pathfinding;
using Highball.Paths;

namespace Highball.Locomotives;

/// <summary>A planned train that may move, and its position in the trains of the <see cref="FleetEstimate"/>.</summary>
internal readonly record struct MovableTrain(CandidateTrain Candidate, int Position);

/// <summary>
/// Simulated annealing on trains' real paths, judged by a <see cref="FleetEstimate"/>. Saving a locomotive mostly takes
/// several moves that gain nothing alone, so at first the annealing is guided: locomotives that are nearly saved count.
/// </summary>
/// <param name="paths">The candidate trains and their routes.</param>
/// <param name="timetable">The timetable, which is changed in place.</param>
/// <param name="estimate">The estimate, which is kept in step with the timetable.</param>
/// <param name="prices">The objective.</param>
/// <param name="trains">The trains that may move.</param>
/// <param name="rng">The source of chance.</param>
internal sealed class RetimingAnnealing(
    PathProblem paths,
    ITimetable timetable,
    FleetEstimate estimate,
    FleetPrices prices,
    MovableTrain[] trains,
    Rng rng
)
{
    private readonly RetimingParameters parameters = RetimingParameters.Default;
    private readonly AlternativePaths alternatives = new(paths);
    private bool isGuided;
    private long currentCost;

    public void Anneal(long moves, bool isHot, SearchBudget budget)
    {
        Deadline deadline = budget.ForProof(parameters.AnnealingShare);
        double seconds = deadline.SecondsLeft;
        SetGuided(true);
        for (long move = 0; move < moves && !deadline.HasPassed; move++)
        {
            double byClock = budget.IsRepeatable ? 0 : 1 - (deadline.SecondsLeft / seconds);
            double progress = Math.Max((double)move / moves, byClock);
            if (isGuided && progress > parameters.GuidedPart)
            {
                SetGuided(false);
            }

            double heat = isHot && isGuided ? parameters.HighHeat : parameters.LowHeat;
            TryRandomMove(temperature: prices.Locomotive * heat * Math.Max(0, 1 - progress));
        }
    }

    /// <summary>Gives each train the path that it had if that costs nothing, and otherwise a plain path.</summary>
    public void UndoNeedlessMoves(Schedule start, Deadline deadline)
    {
        SetGuided(false);
        bool hasUndoneAny;
        do
        {
            hasUndoneAny = false;
            foreach (MovableTrain train in MovedTrains())
            {
                hasUndoneAny |= TryPath(train, start[train.Candidate.Index], allowedLoss: 0);
            }
        } while (hasUndoneAny);

        foreach (MovableTrain train in MovedTrains().Where(train => estimate.IsWhole(train.Position)))
        {
            TryPath(train, alternatives.Tidied(train.Candidate, timetable.Schedule), allowedLoss: 0);
        }

        IEnumerable<MovableTrain> MovedTrains() =>
            trains.Where(train => PathOf(train) != start[train.Candidate.Index]).TakeWhile(_ => !deadline.HasPassed);
    }

    private TimedPath PathOf(MovableTrain train) => timetable.Schedule[train.Candidate.Index]!;

    private long EstimatedCost()
    {
        long guidance = isGuided
            ? (long)(parameters.NearMissWorth * prices.Locomotive * estimate.UsedWithNearMisses())
            : 0;
        return prices.Of(estimate) + guidance;
    }

    private void SetGuided(bool guided)
    {
        isGuided = guided;
        currentCost = EstimatedCost();
    }

    private void TryRandomMove(double temperature)
    {
        MovableTrain train = rng.Pick(trains);
        TimedPath path = PathOf(train);
        int shift = DrawShift(train.Candidate, path);

        // The estimate is far cheaper than a path, so it rules out the hopeless shifts first.
        estimate.Move(train.Position, path.Departure + shift, path.Arrival + shift);
        long gain = currentCost - EstimatedCost();
        double allowedLoss = Annealing.DrawAllowedLoss(temperature, rng);
        bool isHopeless = shift == 0 || -gain > allowedLoss + prices.AddedJourney(train.Candidate, path);
        TryPath(train, isHopeless ? null : DrawPath(train, shift, gain, allowedLoss), allowedLoss);
    }

    private int DrawShift(CandidateTrain candidate, TimedPath path)
    {
        int toEarliest = candidate.Window.From - path.Departure;
        int toLatest = candidate.Window.To - path.Arrival;
        int shift = rng.Between(toEarliest, toLatest);
        if (rng.Chance(parameters.WindowEndChance))
        {
            return shift < 0 ? toEarliest : toLatest;
        }

        return shift;
    }

    private TimedPath? DrawPath(MovableTrain train, int shift, long gain, double allowedLoss)
    {
        CandidateTrain candidate = train.Candidate;
        TimedPath path = PathOf(train);
        if (!estimate.IsWhole(train.Position) || rng.Chance(parameters.PlainShiftChance))
        {
            return alternatives.Shifted(candidate, path, shift);
        }

        int mostCost = PathSearch.NoLimit;
        if (!FleetPrices.CoversMore(gain))
        {
            double affordable = allowedLoss + gain + prices.AddedJourney(candidate, path);
            int mostAdded = (int)Math.Clamp(affordable, 0, prices.WorthSeconds);
            mostCost = Math.Max(path.Cost, prices.OriginalPaths[candidate.Index]!.Cost + mostAdded);
        }

        double share = parameters.LeastShiftShare + ((1 - parameters.LeastShiftShare) * rng.NextDouble());
        return alternatives.DrawShiftedAtLeast(candidate, timetable.Schedule, (int)(shift * share), mostCost, rng);
    }

    /// <summary>
    /// Takes a path if it loses no more than is allowed. Either way, the estimate is right afterwards.
    /// </summary>
    private bool TryPath(MovableTrain train, TimedPath? newPath, double allowedLoss)
    {
        CandidateTrain candidate = train.Candidate;
        TimedPath oldPath = PathOf(train);
        if (newPath is not null)
        {
            estimate.Move(train.Position, newPath.Departure, newPath.Arrival);
            long cost = EstimatedCost();
            long addedJourney = prices.AddedJourney(candidate, newPath);
            long lengthening = addedJourney - prices.AddedJourney(candidate, oldPath);
            bool coversMore = FleetPrices.CoversMore(currentCost - cost);
            bool isJourneyBearable = coversMore || lengthening <= 0 || addedJourney <= prices.WorthSeconds;
            bool isAccepted = cost - currentCost + lengthening <= allowedLoss && isJourneyBearable;
            if (isAccepted && timetable.TrySet(candidate, newPath, isNeeded: coversMore))
            {
                currentCost = cost;
                return true;
            }
        }

        estimate.Move(train.Position, oldPath.Departure, oldPath.Arrival);
        return false;
    }
}
