using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>The trips of one train that belong to a pool, and their share of the train in units.</summary>
internal readonly record struct TrainInPool(int[] Trips, long Units);

/// <summary>
/// A bound for one pool that knows of maintenance, classes and hauls.
/// <para>
/// Put any prize on each trip. The hauled trains are worth a known sum, and no locomotive can earn more than
/// <see cref="RoutePricing"/> says, so it takes some number of locomotives. That holds for all prizes, and is worked
/// out in whole numbers, so the bound is true whenever the search for prizes stops. The best prizes give the bound of
/// column generation. That method adds a few rosters at a time and stalls on thousands of trips, so the prizes come
/// from climbing a <see cref="SmoothDual"/>, which is made sharper by stages.
/// </para>
/// </summary>
internal sealed class LagrangianBound
{
    /// <summary>A prize of one, in the whole numbers of the proof.</summary>
    private const long Scale = 1 << 24;

    /// <summary>Prizes are cut off here, so that no sum of them overflows.</summary>
    private const double MostPrize = 1000;

    private readonly FleetBoundParameters parameters = FleetBoundParameters.Default;
    private readonly RosterProblem problem;
    private readonly Pool pool;
    private readonly long? allowance;
    private readonly int threads;
    private readonly RoutePricing[] pricings;
    private readonly TrainInPool[] trains;
    private readonly SmoothDual smoothDual;

    // The weight of the trains that have a trip in the pool, as a multiple of the heaviest train of all.
    private readonly double wholeTrains;

    /// <param name="problem">The problem.</param>
    /// <param name="pool">The pool.</param>
    /// <param name="networks">A network for each of the pool's types, with maintenance and with no cycle.</param>
    /// <param name="allowance">
    /// To bound the locomotives, the units of train that may be left uncovered. Null to bound those units instead.
    /// </param>
    /// <param name="threads">How many types may be priced at once.</param>
    public LagrangianBound(RosterProblem problem, Pool pool, TimeSpaceNetwork[] networks, long? allowance, int threads)
    {
        this.problem = problem;
        this.pool = pool;
        this.allowance = allowance;
        this.threads = pool.Trips.Length < parameters.SmallPoolTrips ? 1 : threads;
        pricings = [.. pool.Types.Zip(networks, (type, network) => new RoutePricing(problem, type, network))];
        trains = [.. pool.Trips.GroupBy(trip => problem.Trips[trip].Train).Select(InPool)];
        long units = trains.Sum(train => problem.Units[problem.Trips[train.Trips[0]].Train]);
        wholeTrains = units / (double)TrainUnits.WholeTrain;
        smoothDual = new SmoothDual(problem, pool, networks, trains, allowance, this.threads);

        TrainInPool InPool(IGrouping<int, int> trips) =>
            new([.. trips], problem.Units[trips.Key] * trips.Count() / problem.Trains[trips.Key].Trips.Length);
    }

    /// <summary>By trip: the prizes of the last proof.</summary>
    public double[] Prizes { get; private set; } = [];

    /// <summary>Raises a bound until it is high enough, or until the stages or the time have run out.</summary>
    /// <param name="bound">The best bound that is known, in locomotives or in units of train.</param>
    /// <param name="enough">The value of a plan.</param>
    /// <param name="evaluations">How many evaluations each stage may take.</param>
    /// <param name="deadline">When to stop.</param>
    public long Raise(long bound, long enough, long evaluations, Deadline deadline)
    {
        double tasks = pool.Trips.Sum(problem.LocomotivesNeeded);
        double averagePrize = parameters.FirstPrize;
        double[] point = FirstPoint(tasks);
        double[] previousPoint = new double[point.Length];
        double previousValue = double.NegativeInfinity;
        for (int stage = 0; stage < parameters.MostStages; stage++)
        {
            if (RoundedUp(bound) >= RoundedUp(enough) || deadline.HasPassed)
            {
                break;
            }

            double costDivisor = allowance is null ? parameters.ExpectedHauledShare * wholeTrains : enough * enough;
            double cost = averagePrize * tasks / costDivisor;
            SmoothMinimisation.Descend(point, at => smoothDual.Evaluate(at, cost), evaluations, EndOf(stage, deadline));
            Prizes = smoothDual.PrizesByTrip(point, factor: 1 / (allowance is null ? cost : averagePrize));
            ProvedBound proved = Prove(Prizes);
            bound = Math.Max(bound, proved.Whole);

            // Each stage gains about half of what the stage before it did.
            double hopedValue = proved.Value + (parameters.HopedGainFactor * Math.Abs(proved.Value - previousValue));
            if (stage >= parameters.LeastStages && hopedValue < RoundedUp(bound))
            {
                break;
            }

            double[] nextPoint = Extrapolate(point, previousPoint, stage);
            previousPoint = point;
            previousValue = proved.Value;
            point = nextPoint;
            averagePrize *= parameters.Sharpening;
        }

        return bound;
    }

    /// <summary>A bound as a number of locomotives or of steps of weight.</summary>
    private long RoundedUp(long bound) =>
        allowance is null ? (bound + problem.Units.Step - 1) / problem.Units.Step : bound;

    private Deadline EndOf(int stage, Deadline deadline)
    {
        int stagesToCome = parameters.ExpectedStages - stage;
        return deadline.Share(1.0 / Math.Clamp(stagesToCome, parameters.LeastTimeDivisor, parameters.MostTimeDivisor));
    }

    /// <summary>Each trip's first prize is in proportion to the time for which it keeps a locomotive busy.</summary>
    private double[] FirstPoint(double tasks)
    {
        double[] seconds = Array.ConvertAll(pool.Trips, trip => (double)PeakBound.BusySeconds(problem, trip));
        double averageSeconds = seconds.Average();
        double trainPrice = parameters.FirstTrainPrice * parameters.FirstPrize * tasks / wholeTrains;
        return [.. seconds.Select(busy => parameters.FirstPrize * busy / averageSeconds), trainPrice];
    }

    /// <summary>
    /// The next stage's start. A prize has a part that grows with the sharpness and a part that does not, so its way
    /// from stage to stage is nearly straight.
    /// </summary>
    private double[] Extrapolate(double[] point, double[] previousPoint, int stage)
    {
        int stride = stage == 0 ? parameters.Sharpening - 1 : parameters.Sharpening;
        return [.. point.Zip(previousPoint, (now, before) => now + (stride * (now - before)))];
    }

    private ProvedBound Prove(double[] prizes)
    {
        long[] whole = Array.ConvertAll(prizes, prize => (long)(Math.Clamp(prize, 0, MostPrize) * Scale));
        long[] worth = Array.ConvertAll(trains, train =>
            train.Trips.Sum(trip => whole[trip] * problem.LocomotivesNeeded(trip))
        );
        long[][] earningsByType = new long[pricings.Length][];
        Cores.ForEach([.. Enumerable.Range(0, pricings.Length)], threads, Deadline.Never, type =>
            earningsByType[type] = pricings[type].Price(whole)
        );
        long[] earnings = [.. earningsByType.SelectMany(ofType => ofType)];
        return allowance is long units ? FewestLocomotives(worth, earnings, units) : LeastUncovered(worth, earnings);
    }

    /// <summary>
    /// A train costs its prizes if it is hauled, and its units if not. The locomotives earn the prizes back.
    /// </summary>
    private ProvedBound LeastUncovered(long[] worth, long[] earnings)
    {
        Int128 total = -(Int128)earnings.Sum() * TrainUnits.WholeTrain;
        foreach ((long prizes, TrainInPool train) in worth.Zip(trains))
        {
            total += Int128.Min((Int128)prizes * TrainUnits.WholeTrain, (Int128)train.Units * Scale);
        }

        long units = (long)(total / Scale);
        return new ProvedBound(units, units / (double)problem.Units.Step);
    }

    private ProvedBound FewestLocomotives(long[] worth, long[] earnings, long allowedUnits)
    {
        long toEarn = LeastWorthHauled(worth, allowedUnits);
        long most = earnings.DefaultIfEmpty().Max();
        IEnumerable<long> bestFirst = problem.SizesFleet
            ? Enumerable.Repeat(most, most > 0 ? int.MaxValue : 0)
            : earnings.OrderDescending();
        long locomotives = 0;
        foreach (long earned in bestFirst)
        {
            if (toEarn <= 0)
            {
                return new ProvedBound(locomotives, locomotives);
            }

            if (toEarn <= earned)
            {
                return new ProvedBound(locomotives + 1, locomotives + (toEarn / (double)earned));
            }

            toEarn -= earned;
            locomotives++;
        }

        return new ProvedBound(0, 0);
    }

    /// <summary>
    /// At worst, the uncovered trains are those worth most for their units, and the last is so in part.
    /// </summary>
    private long LeastWorthHauled(long[] worth, long allowedUnits)
    {
        long hauled = worth.Sum();
        IEnumerable<(long Prizes, long Units)> offers = worth.Zip(trains, (prizes, train) => (prizes, train.Units));
        foreach ((long prizes, long units) in offers.OrderByDescending(offer => (decimal)offer.Prizes / offer.Units))
        {
            hauled -= allowedUnits >= units ? prizes : (long)((((Int128)prizes * allowedUnits) + units - 1) / units);
            allowedUnits = Math.Max(0, allowedUnits - units);
        }

        return hauled;
    }

    /// <param name="Whole">The bound, in locomotives or in units of train.</param>
    /// <param name="Value">The bound before rounding, in locomotives or in steps of weight.</param>
    private readonly record struct ProvedBound(long Whole, double Value);
}
