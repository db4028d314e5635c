using Highball.Model;
using Highball.Optimization;

namespace Highball.Capacity;

/// <summary>
/// Orders the repairs of one crew so that the fewest pair-days are lost until all are done. A repair is known by the
/// position of its outage, and a loss is in units times days.
/// </summary>
internal sealed class RepairSearch(IFlowModel model, double[] intact, Outage[] outages, Deadline deadline)
{
    /// <summary>
    /// Units that are added to each greedy gain, so that the days decide among repairs that gain nothing.
    /// </summary>
    private const double TieBreakingGain = 1e-3;

    /// <summary>A move must lower the loss by more than this, so that rounding cannot keep the search going.</summary>
    private const double LeastImprovement = 1;

    private static readonly RepairParameters Parameters = RepairParameters.Default;

    private readonly int[] allRepairs = [.. Enumerable.Range(0, outages.Length)];
    private readonly Dictionary<string, double> carriedByOpenOutages = [];
    private readonly List<Appraisal> appraisals = [];

    /// <summary>The elements' capacities while some outages last.</summary>
    public static double[] During(double[] intact, IEnumerable<Outage> outages)
    {
        double[] capacities = [.. intact];
        foreach (Outage outage in outages)
        {
            capacities[outage.Element.Index] = Math.Min(capacities[outage.Element.Index], outage.Units);
        }

        return capacities;
    }

    /// <summary>The best order that there is time to find, with a bound on the loss of any order.</summary>
    public RepairOrder Order()
    {
        double carriedWhenIntact = CarriedAfter(allRepairs);
        bool triesExactSearch = outages.Length <= Parameters.MostRepairsToOrderExactly;
        int[] greedy = BetterOf(OrderGreedilyForwards(), OrderGreedilyBackwards());
        double share = triesExactSearch ? Parameters.ImprovementShareBeforeExact : Parameters.ImprovementShare;
        int[] improved = ImproveByMoves(greedy, deadline.Share(share));
        int[]? optimal = triesExactSearch ? OrderExactly() : null;

        int[] order = optimal ?? improved;
        double loss = Loss(order);
        double bound = optimal is null
            ? RepairBound.LeastLoss(intact, outages, appraisals, carriedWhenIntact, CarriedAfter([]))
            : loss;
        return Describe(order, loss, bound);
    }

    private RepairOrder Describe(int[] order, double loss, double bound)
    {
        List<(Outage Outage, decimal Day, double Value)> steps = [];
        decimal day = 0;
        for (int position = 0; position < order.Length; position++)
        {
            Outage outage = outages[order[position]];
            day += outage.Days;
            steps.Add((outage, day, CarriedAfter(order[..(position + 1)])));
        }

        Figure lost = CapacityFigures.AtLeast(loss, bound, "all orders of the repairs, one after another");
        return new RepairOrder([.. steps], lost);
    }

    private double Days(int repair) => (double)outages[repair].Days;

    /// <summary>What the network carries when some repairs are done. Each set's flow is solved only once.</summary>
    private double CarriedAfter(IEnumerable<int> done)
    {
        int[] open = [.. allRepairs.Except(done)];
        string key = string.Join(' ', open);
        if (carriedByOpenOutages.TryGetValue(key, out double carried))
        {
            return carried;
        }

        double[] capacities = During(intact, open.Select(repair => outages[repair]));
        Appraisal appraisal = model.Appraise(capacities, deadline.WithGrace(Parameters.FlowGraceSeconds));
        appraisals.Add(appraisal);
        carriedByOpenOutages[key] = appraisal.Value;
        return appraisal.Value;
    }

    /// <summary>The units that are lost each day when only some repairs are done.</summary>
    private double DailyLossAfter(int[] done) => CarriedAfter(allRepairs) - CarriedAfter(done);

    private double Loss(int[] order)
    {
        double loss = 0;
        for (int position = 0; position < order.Length; position++)
        {
            loss += Days(order[position]) * DailyLossAfter(order[..position]);
        }

        return loss;
    }

    private int[] BetterOf(int[] first, int[] second) => Loss(first) <= Loss(second) ? first : second;

    /// <summary>The next repair is the one that gains the most for its days.</summary>
    private int[] OrderGreedilyForwards()
    {
        Deadline greedyDeadline = deadline.Share(Parameters.ForwardShare);
        List<int> order = [];
        while (order.Count < allRepairs.Length)
        {
            IEnumerable<int> open = allRepairs.Except(order);
            order.Add(open.MaxBy(repair => GainPerDay(repair, order, greedyDeadline)));
        }

        return [.. order];
    }

    /// <summary>
    /// The last repair is the one that is missed the least for its days. This keeps together the repairs that gain only
    /// with each other.
    /// </summary>
    private int[] OrderGreedilyBackwards()
    {
        Deadline greedyDeadline = deadline.Share(Parameters.BackwardShare);
        List<int> earlier = [.. allRepairs];
        Stack<int> order = [];
        while (earlier.Count > 0)
        {
            int last = earlier.MinBy(repair => GainPerDay(repair, earlier.Except([repair]), greedyDeadline));
            order.Push(last);
            earlier.Remove(last);
        }

        return [.. order];
    }

    /// <summary>
    /// What a repair gains after some others, for each of its days. After the deadline all gain alike.
    /// </summary>
    private double GainPerDay(int repair, IEnumerable<int> done, Deadline greedyDeadline)
    {
        if (greedyDeadline.HasPassed)
        {
            return 1 / Days(repair);
        }

        double gain = CarriedAfter(done.Append(repair)) - CarriedAfter(done);
        return (gain + TieBreakingGain) / Days(repair);
    }

    /// <summary>Moves short blocks of repairs to other places in the order, for as long as that gains.</summary>
    private int[] ImproveByMoves(int[] order, Deadline movesDeadline)
    {
        double loss = Loss(order);
        bool hasImproved = true;
        while (hasImproved)
        {
            hasImproved = false;
            foreach (RepairBlockMove move in AllMoves().TakeWhile(_ => !movesDeadline.HasPassed))
            {
                int[] moved = move.ApplyTo(order);
                double movedLoss = Loss(moved);
                if (movedLoss < loss - LeastImprovement)
                {
                    order = moved;
                    loss = movedLoss;
                    hasImproved = true;
                }
            }
        }

        return order;
    }

    private IEnumerable<RepairBlockMove> AllMoves()
    {
        int count = allRepairs.Length;
        for (int start = 0; start < count; start++)
        {
            for (int length = 1; length <= Parameters.LongestMovedBlock && start + length <= count; length++)
            {
                for (int newStart = 0; newStart + length <= count; newStart++)
                {
                    yield return new RepairBlockMove(start, length, newStart);
                }
            }
        }
    }

    /// <summary>
    /// Dynamic programming over the sets of finished repairs, which are held as bits. Returns null if time runs out.
    /// </summary>
    private int[]? OrderExactly()
    {
        int setCount = 1 << allRepairs.Length;
        double[] leastLosses = [.. Enumerable.Repeat(double.MaxValue, setCount)];
        int[][] bestOrders = [.. Enumerable.Repeat(Array.Empty<int>(), setCount)];
        leastLosses[0] = 0;
        for (int done = 0; done < setCount; done++)
        {
            if (deadline.HasPassed)
            {
                return null;
            }

            double dailyLoss = DailyLossAfter(bestOrders[done]);
            foreach (int next in allRepairs.Except(bestOrders[done]))
            {
                int doneWithNext = done | (1 << next);
                double loss = leastLosses[done] + (dailyLoss * Days(next));
                if (loss < leastLosses[doneWithNext])
                {
                    leastLosses[doneWithNext] = loss;
                    bestOrders[doneWithNext] = [.. bestOrders[done], next];
                }
            }
        }

        return bestOrders[^1];
    }

    /// <summary>Takes a block of consecutive repairs out of an order, and puts it back at another position.</summary>
    private readonly record struct RepairBlockMove(int Start, int Length, int NewStart)
    {
        public int[] ApplyTo(int[] order)
        {
            int end = Start + Length;
            int[] others = [.. order[..Start], .. order[end..]];
            return [.. others[..NewStart], .. order[Start..end], .. others[NewStart..]];
        }
    }
}
