using System.Diagnostics;
using Highball.Model;
using Highball.Operations;
using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>What the locomotives stage has reached so far.</summary>
internal readonly record struct FleetProgress(int Unhauled, int Used, int UsedBound);

/// <summary>
/// The locomotives stage: rosters for all freight trains, bounds on them, and a reason for each train left.
/// </summary>
internal sealed class LocomotivePlanner
{
    public const string Search = "search";
    public const string RouteTreeName = "route-tree";

    /// <summary>An iteration is about as much work here as in the paths stage.</summary>
    private const int MovesPerIteration = 200;

    // An effort is a round's moves for each leg. A round of the most that gains nothing ends the search.
    private const double FirstEffort = 30;
    private const double QuickEffort = 300;
    private const double MostEffort = 8000;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly RosterProblem problem;
    private readonly SearchBudget budget;
    private readonly Action<FleetProgress>? onProgress;
    private readonly bool isMeasured;
    private readonly (bool[] InTime, bool[] Maintained) reach;
    private readonly FleetBounds bounds;
    private readonly RosterSearch search;
    private readonly Repositioning repositioning;
    private (List<RealisedRoster> Workings, List<int> Waiting, FleetScore Score) best = (
        [],
        [],
        new(int.MaxValue, 0, 0)
    );
    private double effort = FirstEffort;
    private double secondsToRealise;

    public LocomotivePlanner(
        OperatingModel model,
        IReadOnlyList<Train> planned,
        SearchBudget budget,
        Action<FleetProgress>? onProgress,
        EarlierFleet? earlier = null
    )
    {
        (problem, this.onProgress) = (new(model, planned, earlier), onProgress);

        // Checking and writing the rosters takes a few times as long as laying the problem out.
        this.budget = budget with { Deadline = budget.Deadline.Earlier(3 * clock.Elapsed.TotalSeconds) };
        isMeasured = problem.MeasureEmptyRuns(budget.Threads, this.budget.ForProof(0.5).WithGrace(0.4));
        reach = ReachableTrips.CloseUnreachable(problem, isMeasured, budget.Threads);
        bounds = new(problem, isMeasured);
        search = new(problem, budget.Seed, budget.Threads);
        repositioning = new(problem, search.Connections);
    }

    public static IEnumerable<string> Methods => [Search, RouteTreeName];

    /// <summary>How long first rosters take, as far as that is known from this run or one before.</summary>
    public double SecondsToBegin { get; set; }

    private List<TripSequence> BestChains => best.Workings.ConvertAll(working => working.Chain);

    private long MovesLeft =>
        budget.Iterations is long all
            ? (Math.Min(all, int.MaxValue) * MovesPerIteration) - search.Tried
            : long.MaxValue;

    public LocomotivesResult PlanBySearch()
    {
        Begin();
        Gain(0.1, QuickEffort);
        bounds.Tighten(BestChains, best.Waiting, ForProof(0.45));
        Gain(0.8, MostEffort);
        bounds.BoundEmptyRunning(best.Score, ForProof(0.4));
        Polish();
        search.Tidy();
        Realise(0);
        return Result(Search);
    }

    /// <summary>Few locomotives, with no care for empty running or for strong bounds.</summary>
    public LocomotivesResult PlanQuickly()
    {
        Begin();
        Gain(0.8, QuickEffort);
        return Result(Search);
    }

    /// <summary>
    /// The earlier rosters, with the trains that are new or have moved put in where they fit. They are searched only
    /// if that hauls a train which would otherwise lose, or lack, its locomotives.
    /// </summary>
    /// <param name="provesMore">Whether to spend a moment on the stronger bounds.</param>
    public LocomotivesResult Revise(bool provesMore)
    {
        StartFrom(problem.Earlier!, 0);
        BoundByFlows();
        if (best.Waiting.Exists(train => !problem.Earlier!.Unhauled.Contains(problem.Trains[train].Train.Id)))
        {
            (List<RealisedRoster>, List<int>, FleetScore Score) kept = best;
            Gain(0.6, QuickEffort);
            best = best.Score.Unhauled < kept.Score.Unhauled ? best : kept;
        }

        if (provesMore)
        {
            SearchBudget moment = budget with
            {
                Deadline = budget.IsRepeatable
                    ? budget.Deadline
                    : budget.Deadline.Within(0.2 + (problem.LegCount / 2000.0)),
            };
            bounds.Tighten(BestChains, best.Waiting, moment with { Deadline = moment.ForProof(0.7) });
            bounds.BoundEmptyRunning(best.Score, moment);
        }

        return Result(Search);
    }

    public LocomotivesResult PlanByRouteTree(int depth)
    {
        search.Start(new RouteTree(problem, search.Connections, depth, budget.ForProof(0.8)).Chains(), []);
        Realise(0);
        bounds.Tighten(BestChains, best.Waiting, ForProof(0.35));
        bounds.BoundEmptyRunning(best.Score, ForProof(0.4));
        return Result(RouteTreeName);
    }

    private SearchBudget ForProof(double share) => budget with { Deadline = budget.ForProof(share).WithGrace(0.05) };

    /// <summary>
    /// The first real rosters: the better of any earlier ones and, if there is time for that, of new ones.
    /// </summary>
    private void Begin()
    {
        if (problem.Earlier is not null)
        {
            StartFrom(problem.Earlier, FirstEffort);
        }

        if (problem.Earlier is null || budget.IsRepeatable || budget.Deadline.SecondsLeft > 1.5 * SecondsToBegin)
        {
            TimeSpan began = clock.Elapsed;
            StartFromFlows();
            Mend();
            Realise(FirstEffort);
            SecondsToBegin = Math.Max(SecondsToBegin, (clock.Elapsed - began).TotalSeconds);
        }
        else
        {
            BoundByFlows();
        }
    }

    private void StartFrom(EarlierFleet earlier, double mending)
    {
        List<TripSequence> chains = EarlierRosters.Chains(problem, earlier.Rosters);
        search.Start(chains, EarlierRosters.Loose(problem, chains), heedsMaintenance: true);
        Realise(mending);
    }

    private void BoundByFlows() =>
        Array.ForEach([.. bounds.Pools.Where(pool => isMeasured && pool.Pool.Types.Length == 1)], pool =>
            pool.SolveFlow(budget.ForProof(0.2))
        );

    /// <summary>
    /// The best chains there are if maintenance is ignored. A pool of one type gets its first bounds on the way. Legs
    /// that time runs out on go, in order, to the nearest locomotive.
    /// </summary>
    private void StartFromFlows()
    {
        Deadline deadline = budget.ForProof(0.6).WithGrace(0.2);
        (List<TripSequence> Chains, List<int> Loose)[] starts =
        [
            .. bounds.Pools.Select(pool => (new List<TripSequence>(), problem.Tasks(pool.Pool.Legs).ToList())),
        ];
        Cores.ForEach([.. bounds.Pools.Index().Where(_ => isMeasured)], budget.Threads, deadline, item =>
        {
            (int index, PoolBounds pool) = item;
            if (pool.Pool.Types.Length > 1)
            {
                starts[index] = new TypeAllocation(problem, pool.Pool, budget.Threads, deadline).Make();
            }
            else if (
                pool.SolveFlow(deadline) is { } fewest
                && (pool.SolveShortest(fewest.Used, fewest.Undone > 0, deadline) ?? fewest).Chains() is { } chains
            )
            {
                starts[index] = (chains, []);
            }
        });
        search.Start([.. starts.SelectMany(start => start.Chains)], starts.SelectMany(start => start.Loose));
    }

    /// <summary>
    /// Mends the first chains with more and more effort. Once that stalls, more locomotives are let in, a few at a
    /// time: at once if many chains have faults, and otherwise only after some more tries.
    /// </summary>
    private void Mend()
    {
        Deadline deadline = budget.ForProof(0.6).WithGrace(0.05);
        long end = search.Tried + (MovesLeft / 2);
        (double moves, bool grows, int stalls, int first) = (FirstEffort, false, 0, search.Chains.Count);
        for (int faulty = search.Faulty; faulty > 0 && stalls < 12 && search.Tried < end && !deadline.HasPassed; )
        {
            int before = search.Chains.Count;
            search.Mend(
                Math.Min(moves, (end - search.Tried) / (2.0 * problem.LegCount)),
                grows,
                stalls > 0,
                deadline.Share(0.5)
            );
            (int left, int used) = (search.Faulty, search.Chains.Count);
            (bool hasStalled, bool areMany) = (left > 0.75 * faulty && moves > FirstEffort, left > used / 20);
            // With no locomotive left to let in, or with the bound long passed, the last faults aren't worth more time.
            if (grows && hasStalled && (used == before ? !problem.IsSized : !areMany && used > 1.05 * first))
            {
                break;
            }

            stalls += hasStalled ? 1 : 0;
            grows = stalls > (areMany || used > first ? 0 : 2) && (hasStalled || (areMany && grows));
            (faulty, moves) = (left, Math.Min(MostEffort, moves * (grows ? 1.5 : 2)));
        }

        effort = Math.Clamp(moves / 8, FirstEffort, QuickEffort);
    }

    /// <summary>
    /// Searches for more trains and fewer locomotives, with more effort whenever a round finds nothing.
    /// </summary>
    private void Gain(double share, double lastEffort)
    {
        Deadline deadline = (budget with { Deadline = budget.Deadline.Earlier(secondsToRealise) }).ForProof(share);
        long end = search.Tried + (long)(MovesLeft * share);
        while (
            bounds.For(best.Score).Fleet != best.Score.Fleet
            && effort <= lastEffort
            && search.Tried < end
            && !deadline.HasPassed
        )
        {
            FleetScore before = best.Score.Fleet;
            double[]? burdens = before.Unhauled > bounds.Unhauled ? bounds.Burdens() : null;
            search.Gain(
                Math.Min(effort, (end - search.Tried) / (3.0 * problem.LegCount)),
                burdens,
                bounds.Fewest(before.Unhauled),
                deadline
            );
            bool seemsBetter = search.Score.Fleet.IsBetterThan(before);
            if (seemsBetter)
            {
                Realise(FirstEffort);
            }

            // A gain that no real path bears out has still taught something.
            effort *=
                best.Score.Fleet.IsBetterThan(before) ? 1
                : seemsBetter ? 1.03
                : 1.4;
        }

        Realise(FirstEffort);
    }

    private void Polish()
    {
        Deadline deadline = budget.Deadline.Earlier(3 * secondsToRealise);
        for (
            double moves = 100;
            moves <= MostEffort && MovesLeft > 0 && !deadline.HasPassed && bounds.For(best.Score) != best.Score;
            moves *= 2
        )
        {
            search.Polish(Math.Min(moves, MovesLeft / (2.0 * problem.LegCount)), deadline);
            Realise(FirstEffort);
        }
    }

    /// <summary>
    /// Finds real paths for the search's chains, and mends those that have none. The search goes on from the best plan.
    /// Each round that fails rules a connection out, so the rounds come to an end.
    /// </summary>
    private void Realise(double mending)
    {
        TimeSpan began = clock.Elapsed;
        List<RealisedRoster>? workings;
        search.Settle(0, budget.Deadline);
        for (
            int round = 0;
            (workings = repositioning.Realise(search.Chains, !budget.Deadline.HasPassed)) is null;
            round++
        )
        {
            search.Settle(round < 30 && !budget.Deadline.HasPassed ? mending : 0, budget.Deadline);
        }

        FleetScore score = new(
            search.Waiting.Count,
            workings.Count,
            workings.Sum(working => working.Empty.Sum(trip => trip.Metres))
        );
        best = best.Score.IsBetterThan(score) ? best : (workings, search.Waiting, score);
        search.Resume(BestChains, best.Waiting);
        secondsToRealise = Math.Max(secondsToRealise / 2, (clock.Elapsed - began).TotalSeconds);
        onProgress?.Invoke(new(best.Score.Unhauled, best.Score.Used, bounds.For(best.Score).Used));
    }

    private LocomotivesResult Result(string method)
    {
        const string All = "all valid rosters for this timetable";
        int[] hopeless = [.. Enumerable.Range(0, problem.Trains.Length).Where(train => !problem.IsOpen[train])];
        (Roster[] rosters, Train[] lightEngines) = RosterWriter.Write(problem, best.Workings);
        UnhauledReasons shortfalls = new(problem, reach.InTime, reach.Maintained, BestChains);
        FleetScore bound = bounds.For(best.Score);
        return new(
            new(hopeless.Length + best.Score.Unhauled, hopeless.Length + bound.Unhauled, All),
            new(best.Score.Used, bound.Used, $"{All} that haul as many trains"),
            new(
                best.Score.Metres / 1000m,
                bound.Metres / 1000m,
                $"{All} that haul as many trains with no more locomotives"
            ),
            [.. hopeless.Concat(best.Waiting).Order().Select(shortfalls.Explain)]
        )
        {
            Rosters = rosters,
            LightEngines = lightEngines,
            Trains = problem.Trains.Length,
            Method = method,
            Iterations = search.Tried / MovesPerIteration,
            Elapsed = clock.Elapsed,
        };
    }
}
