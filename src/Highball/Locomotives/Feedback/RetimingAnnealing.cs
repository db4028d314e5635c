using Highball.Occupation;
using Highball.Optimization;
using Highball.Paths;

namespace Highball.Locomotives;

/// <summary>
/// Simulated annealing on trains' real paths, judged by a <see cref="FleetEstimate"/>. Saving a locomotive mostly takes
/// several moves that gain nothing alone, so for a start the locomotives that are nearly saved count too.
/// </summary>
/// <param name="alternatives">Finds the paths.</param>
/// <param name="timetable">It is changed in place.</param>
/// <param name="estimate">It is kept in step.</param>
/// <param name="prices">The objective.</param>
/// <param name="trains">Those that may move, with their positions in the estimate.</param>
/// <param name="rng">The source of chance.</param>
internal sealed class RetimingAnnealing(
    AlternativePaths alternatives,
    ITimetable timetable,
    FleetEstimate estimate,
    FleetPrices prices,
    (CandidateTrain Demand, int Train)[] trains,
    Rng rng
)
{
    // In locomotives.
    private const double Hot = 0.15;
    private const double Cool = 0.02;
    private const double NearlySaved = 0.5;

    /// <summary>The part of a walk in which the locomotives that are nearly saved count.</summary>
    private const double GuidedPart = 0.75;

    private bool isGuided;
    private long current;

    private long Cost =>
        prices.Of(estimate) + (isGuided ? (long)(NearlySaved * prices.Locomotive * estimate.Nearly) : 0);

    public void Anneal(long moves, bool isHot, SearchBudget budget)
    {
        double seconds = budget.Deadline.SecondsLeft;
        Guide(true);
        for (long move = 0; move < moves && !budget.Deadline.HasPassed; move++)
        {
            double done = Math.Max(
                (double)move / moves,
                budget.IsRepeatable ? 0 : 1 - (budget.Deadline.SecondsLeft / seconds)
            );
            if (isGuided && done > GuidedPart)
            {
                Guide(false);
            }

            Step(prices.Locomotive * (isHot && isGuided ? Hot : Cool) * Math.Max(0, 1 - done));
        }
    }

    /// <summary>Gives each train the path that it had if that costs nothing, and otherwise a plain one.</summary>
    public void TakeBack(Schedule start, Deadline deadline)
    {
        Guide(false);
        for (bool goesOn = true; goesOn; )
        {
            goesOn = false;
            foreach ((CandidateTrain candidate, int train) in Moved())
            {
                goesOn |= Try(candidate, train, start[candidate.Index], 0);
            }
        }

        foreach ((CandidateTrain candidate, int train) in Moved().Where(own => estimate.IsWhole(own.Train)))
        {
            Try(candidate, train, alternatives.Tidied(candidate, timetable.Schedule), 0);
        }

        IEnumerable<(CandidateTrain Demand, int Train)> Moved() =>
            trains
                .Where(own => timetable.Schedule[own.Demand.Index] != start[own.Demand.Index])
                .TakeWhile(_ => !deadline.HasPassed);
    }

    private void Guide(bool guides)
    {
        isGuided = guides;
        current = Cost;
    }

    private void Step(double temperature)
    {
        (CandidateTrain candidate, int train) = rng.Pick(trains);
        TimedPath path = timetable.Schedule[candidate.Index]!;
        (int earlier, int later) = (path.Departure - candidate.Window.From, candidate.Window.To - path.Arrival);
        int shift = rng.Between(-earlier, later);
        shift = rng.Chance(0.25) ? (shift < 0 ? -earlier : later) : shift;

        // The estimate is far cheaper than a path, so it rules out the hopeless shifts first.
        estimate.Move(train, path.Departure + shift, path.Arrival + shift);
        (long gain, double allowance) = (current - Cost, -Math.Log(1 - rng.NextDouble()) * temperature);
        int original = prices.Original[candidate.Index]!.Journey;
        int longest =
            gain > FleetPrices.Undone / 2
                ? candidate.Window.Length
                : Math.Max(
                    path.Journey,
                    original + (int)Math.Clamp(allowance + gain + prices.Excess(candidate, path), 0, prices.Worth)
                );
        TimedPath? other =
            -gain > allowance + prices.Excess(candidate, path) || shift == 0 ? null
            : !estimate.IsWhole(train) || rng.Chance(0.3) ? alternatives.Shifted(candidate, path, shift)
            : alternatives.DrawShiftedAtLeast(
                candidate,
                timetable.Schedule,
                (int)(shift * (0.5 + (0.5 * rng.NextDouble()))),
                longest,
                rng
            );
        Try(candidate, train, other, allowance);
    }

    /// <summary>
    /// Takes the path if it costs no more than the allowance. Either way, the estimate is right afterwards.
    /// </summary>
    private bool Try(CandidateTrain candidate, int train, TimedPath? other, double allowance)
    {
        TimedPath path = timetable.Schedule[candidate.Index]!;
        if (other is not null)
        {
            estimate.Move(train, other.Departure, other.Arrival);
            (long cost, long longer) = (Cost, prices.Excess(candidate, other) - prices.Excess(candidate, path));
            bool haulsMore = cost < current - (FleetPrices.Undone / 2);
            if (
                cost - current + longer <= allowance
                && (haulsMore || longer <= 0 || prices.Excess(candidate, other) <= prices.Worth)
                && timetable.TrySet(candidate, other, isNeeded: haulsMore)
            )
            {
                current = cost;
                return true;
            }
        }

        estimate.Move(train, path.Departure, path.Arrival);
        return false;
    }
}
