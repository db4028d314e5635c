using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>
/// A bound for one pool that knows of maintenance, classes and hauls.
/// <para>
/// Put any prize on each leg. The hauled trains are worth a known sum, and no locomotive can earn more than
/// <see cref="RoutePricing"/> says, so it takes some number of them. That holds for all prizes, and is worked out in
/// whole numbers, so the bound is true whenever the search for prizes stops. The best prizes give the bound of column
/// generation. That method adds a few rosters at a time and stalls on thousands of legs, so the prizes come from
/// climbing a smooth version of the same function, which is made sharper by stages.
/// </para>
/// </summary>
internal sealed class LagrangianBound
{
    private const double Scale = 1 << 24;
    private const int FewLegs = 200;
    private const int Sharpening = 2;
    private const int Stages = 7;
    private const int MostStages = 11;

    private readonly RosterProblem problem;
    private readonly Pool pool;
    private readonly long? allowance;
    private readonly int threads;
    private readonly (RoutePricing Exact, SoftPricing Soft)[] pricings;
    private readonly (int[] Legs, long Share)[] trains;

    /// <param name="problem">The legs.</param>
    /// <param name="pool">The pool.</param>
    /// <param name="graphs">One for each of its types, with maintenance and with no cycle.</param>
    /// <param name="allowance">
    /// To bound the locomotives, the units of train that may be left undone. Null to bound those units instead.
    /// </param>
    /// <param name="threads">How many types may be priced at once.</param>
    public LagrangianBound(RosterProblem problem, Pool pool, TimeSpaceNetwork[] graphs, long? allowance, int threads)
    {
        (this.problem, this.pool, this.allowance, this.threads) = (problem, pool, allowance, threads);
        int slots = pool.Legs.Length switch
        {
            < FewLegs => 128,
            < 2000 => 32,
            _ => 16,
        };
        pricings =
        [
            .. pool.Types.Zip(graphs, (type, graph) =>
                (new RoutePricing(problem, type, graph), new SoftPricing(problem, type, graph, slots))
            ),
        ];
        trains =
        [
            .. pool
                .Legs.GroupBy(leg => problem.Legs[leg].Train)
                .Select(legs =>
                    (legs.ToArray(), FleetFlow.WholeTrain * legs.Count() / problem.Trains[legs.Key].Legs.Length)
                ),
        ];
    }

    /// <summary>By leg: the prizes of the last proof.</summary>
    public double[] Prizes { get; private set; } = [];

    /// <summary>Raises a bound until it is high enough, or the stages or the time have run out.</summary>
    /// <param name="bound">The best known, in locomotives or in units of train.</param>
    /// <param name="enough">A plan reaches this.</param>
    /// <param name="evaluations">How many pricings each stage may take.</param>
    /// <param name="deadline">When to stop.</param>
    public long Raise(long bound, long enough, long evaluations, Deadline deadline)
    {
        // The point is the prizes, and last the price of a train, in units of how far routes are blurred.
        long unit = allowance is null ? FleetFlow.WholeTrain : 1;
        double tasks = pool.Legs.Sum(problem.Need);
        double usualPrize = 10;
        double usualSeconds = pool.Legs.Average(Seconds);
        double[] point =
        [
            .. pool.Legs.Select(leg => usualPrize * Seconds(leg) / usualSeconds),
            2 * usualPrize * tasks / trains.Length,
        ];
        double[] before = new double[point.Length];
        double reached = double.NegativeInfinity;
        for (
            int stage = 0;
            stage < MostStages && (bound + unit - 1) / unit < (enough + unit - 1) / unit && !deadline.HasPassed;
            stage++
        )
        {
            double cost = usualPrize * tasks / (allowance is null ? 0.5 * trains.Length : enough * enough);
            SmoothMinimisation.Descend(
                point,
                at => Evaluate(at, cost),
                evaluations,
                deadline.Share(1.0 / Math.Clamp(Stages - stage, 2, 5))
            );
            (long proved, double exact) = Prove(Prizes = ByLeg(point, 1 / (allowance is null ? cost : usualPrize)));
            bound = Math.Max(bound, proved);

            // Each stage gains about half of what the last did.
            if (stage >= 3 && exact + (3 * Math.Abs(exact - reached)) < (bound + unit - 1) / unit)
            {
                break;
            }

            reached = exact;

            // A prize is a part that grows with the sharpness and a part that does not, so its path is nearly straight.
            (point, before, usualPrize) = (
                [
                    .. point.Zip(before, (now, then) =>
                        now + ((stage == 0 ? Sharpening - 1 : Sharpening) * (now - then))
                    ),
                ],
                point,
                usualPrize * Sharpening
            );
        }

        return bound;

        double Seconds(int leg) => PeakBound.End(problem, leg) - problem.Legs[leg].Departure + 1;
    }

    private double[] ByLeg(double[] point, double factor)
    {
        double[] prizes = new double[problem.LegCount];
        foreach ((int index, int leg) in pool.Legs.Index())
        {
            prizes[leg] = point[index] * factor;
        }

        return prizes;
    }

    /// <summary>The smooth bound, negated, and its gradient.</summary>
    /// <param name="point">The prizes and the price of a train.</param>
    /// <param name="cost">
    /// What a train costs, if those are being bounded; otherwise what each locomotive adds to the cost of one.
    /// </param>
    private (double, double[]) Evaluate(double[] point, double cost)
    {
        double[] prizes = ByLeg(point, 1);
        double[][] earnings = ForEachType(type => pricings[type].Soft.Price(prizes));
        (double value, Func<double, double> used) = Employ([.. earnings.SelectMany(values => values)], cost);
        double[][] hauled = ForEachType(type => pricings[type].Soft.Spread([.. earnings[type].Select(used)], prizes));

        double price = allowance is null ? cost : point[^1];
        double allowed = (allowance ?? 0) / (double)FleetFlow.WholeTrain;
        (value, double left) = (value + (price * allowed), 0);
        double[] surplus = hauled[0];
        foreach ((int[] legs, long units) in trains)
        {
            // A train is worth its prizes, or the price of leaving it if that is less.
            (double worth, double share) = (
                legs.Sum(leg => prizes[leg] * problem.Need(leg)),
                units / (double)FleetFlow.WholeTrain
            );
            double excess = allowance == 0 ? double.NegativeInfinity : worth - (price * share);
            (value, left) = (
                value - worth + SmoothMinimisation.Plus(excess),
                left + (share * SmoothMinimisation.Step(excess))
            );
            foreach (int leg in legs)
            {
                surplus[leg] =
                    hauled.Sum(counts => counts[leg]) - (problem.Need(leg) * SmoothMinimisation.Step(-excess));
            }
        }

        return (value, [.. pool.Legs.Select(leg => surplus[leg]), allowance > 0 ? allowed - left : 0]);
    }

    /// <summary>
    /// What the locomotives earn, and how many are used from a beginning with given earnings. A fixed cost for each
    /// would make that number leap, so the cost grows with it, which changes only the scale of the best prizes.
    /// </summary>
    private (double Earned, Func<double, double> Used) Employ(double[] earnings, double costPerLocomotive)
    {
        double best = earnings.Max();
        if (problem.IsSized)
        {
            double all = best + Math.Log(earnings.Sum(value => Math.Exp(value - best)));
            return (all * all / costPerLocomotive / 2, value => all / costPerLocomotive * Math.Exp(value - all));
        }

        (double low, double high) = (0, allowance is null ? 0 : costPerLocomotive * earnings.Length);
        for (int halving = 0; halving < 40 && low < high; halving++)
        {
            double cost = (low + high) / 2;
            (low, high) =
                costPerLocomotive * earnings.Sum(value => SmoothMinimisation.Step(value - cost)) > cost
                    ? (cost, high)
                    : (low, cost);
        }

        return (
            earnings.Sum(value => SmoothMinimisation.Plus(value - low)) + (low * low / costPerLocomotive / 2),
            value => SmoothMinimisation.Step(value - low)
        );
    }

    private T[] ForEachType<T>(Func<int, T> work)
    {
        T[] results = new T[pricings.Length];
        Cores.ForEach(
            [.. Enumerable.Range(0, results.Length)],
            pool.Legs.Length < FewLegs ? 1 : threads,
            Deadline.Never,
            type => results[type] = work(type)
        );
        return results;
    }

    private (long Proved, double Exact) Prove(double[] prizes)
    {
        long[] whole = Array.ConvertAll(prizes, prize => (long)(Math.Clamp(prize, 0, 1000) * Scale));
        long[] worth = [.. trains.Select(train => train.Legs.Sum(leg => whole[leg] * problem.Need(leg)))];
        List<long> earnings = [.. ForEachType(type => pricings[type].Exact.Price(whole)).SelectMany(values => values)];
        return allowance is long units ? FewestLocomotives(worth, earnings, units) : FewestUndone(worth, earnings);
    }

    private (long, double) FewestUndone(long[] worth, List<long> earnings)
    {
        // A train is worth its prizes if hauled, and its share if not; the locomotives earn all the prizes.
        Int128 total = -(Int128)earnings.Sum() * FleetFlow.WholeTrain;
        foreach ((long prize, long share) in worth.Zip(trains.Select(train => train.Share)))
        {
            total += Int128.Min((Int128)prize * FleetFlow.WholeTrain, (Int128)share * (long)Scale);
        }

        long units = (long)(total / (long)Scale);
        return (units, units / (double)FleetFlow.WholeTrain);
    }

    private (long, double) FewestLocomotives(long[] worth, List<long> earnings, long units)
    {
        // The trains left undone are at worst those worth most for their share, the last of them in part.
        long wanted = worth.Sum();
        foreach (
            (long prize, long share) in worth
                .Zip(trains.Select(train => train.Share))
                .OrderByDescending(train => (decimal)train.First / train.Second)
        )
        {
            wanted -= units >= share ? prize : (long)((((Int128)prize * units) + share - 1) / share);
            units = Math.Max(0, units - share);
        }

        long most = earnings.DefaultIfEmpty().Max();
        long count = 0;
        foreach (
            long earned in problem.IsSized
                ? Enumerable.Repeat(most, most > 0 ? int.MaxValue : 0)
                : earnings.OrderDescending()
        )
        {
            if (wanted <= earned)
            {
                return wanted <= 0 ? (count, count) : (count + 1, count + (wanted / (double)earned));
            }

            (wanted, count) = (wanted - earned, count + 1);
        }

        return (0, 0);
    }
}
