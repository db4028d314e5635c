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
internal sealed class FleetWalk(
    Alternatives alternatives,
    ITimetable timetable,
    FleetEstimate estimate,
    FleetPrices prices,
    (Demand Demand, int Train)[] trains,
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
            foreach ((Demand demand, int train) in Moved())
            {
                goesOn |= Try(demand, train, start[demand.Index], 0);
            }
        }

        foreach ((Demand demand, int train) in Moved().Where(own => estimate.IsWhole(own.Train)))
        {
            Try(demand, train, alternatives.Plain(demand, timetable.Schedule), 0);
        }

        IEnumerable<(Demand Demand, int Train)> Moved() =>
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
        (Demand demand, int train) = rng.Pick(trains);
        TimedPath path = timetable.Schedule[demand.Index]!;
        (int earlier, int later) = (path.Departure - demand.Window.From, demand.Window.To - path.Arrival);
        int shift = rng.Between(-earlier, later);
        shift = rng.Chance(0.25) ? (shift < 0 ? -earlier : later) : shift;

        // The estimate is far cheaper than a path, so it rules out the hopeless shifts first.
        estimate.Move(train, path.Departure + shift, path.Arrival + shift);
        (long gain, double allowance) = (current - Cost, -Math.Log(1 - rng.NextDouble()) * temperature);
        int original = prices.Original[demand.Index]!.Journey;
        int longest =
            gain > FleetPrices.Undone / 2
                ? demand.WindowSeconds
                : Math.Max(
                    path.Journey,
                    original + (int)Math.Clamp(allowance + gain + prices.Excess(demand, path), 0, prices.Worth)
                );
        TimedPath? other =
            -gain > allowance + prices.Excess(demand, path) || shift == 0 ? null
            : !estimate.IsWhole(train) || rng.Chance(0.3) ? alternatives.Shifted(demand, path, shift)
            : alternatives.Beyond(
                demand,
                timetable.Schedule,
                (int)(shift * (0.5 + (0.5 * rng.NextDouble()))),
                longest,
                rng
            );
        Try(demand, train, other, allowance);
    }

    /// <summary>
    /// Takes the path if it costs no more than the allowance. Either way, the estimate is right afterwards.
    /// </summary>
    private bool Try(Demand demand, int train, TimedPath? other, double allowance)
    {
        TimedPath path = timetable.Schedule[demand.Index]!;
        if (other is not null)
        {
            estimate.Move(train, other.Departure, other.Arrival);
            (long cost, long longer) = (Cost, prices.Excess(demand, other) - prices.Excess(demand, path));
            bool haulsMore = cost < current - (FleetPrices.Undone / 2);
            if (
                cost - current + longer <= allowance
                && (haulsMore || longer <= 0 || prices.Excess(demand, other) <= prices.Worth)
                && timetable.TrySet(demand, other, isNeeded: haulsMore)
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
