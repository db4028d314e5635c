using System.Diagnostics;
using Highball.Model;
using Highball.Operations;
using Highball.Optimization;
using Highball.Paths;

namespace Highball.Wagons;

/// <summary>
/// The wagons stage: it retimes the requests of a schedule for their groups and services, and bounds and explains the
/// outcome. It never gives up weight of trains for wagons.
/// </summary>
internal sealed class WagonPlanner
{
    public const string Search = "search";
    public const string Genetic = "genetic";

    /// <summary>A move here is as much work as many in the paths stage.</summary>
    private const int IterationsPerMove = 4;
    private const int IdleRounds = 4;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly WagonProblem problem;
    private readonly BoardingPoints boardings;
    private readonly SearchBudget budget;
    private readonly Action<WagonScore>? onProgress;
    private readonly FreightTrain[] requests;
    private readonly WagonSolution asRun;
    private WagonBounds bounds;
    private double secondsToFinish;
    private long moves;

    public WagonPlanner(PathProblem paths, Schedule start, SearchBudget budget, Action<WagonScore>? onProgress)
    {
        (problem, this.budget, this.onProgress) = (new(paths, start), budget, onProgress);
        boardings = new(problem);
        asRun = new(problem, start.Snapshot(), []);
        requests = Array.FindAll(problem.Carriers, carrier => carrier.Timed is null && asRun.Runs(carrier));
        bounds = new(problem, asRun, boardings, budget with { Deadline = budget.ForProof(0.3).WithGrace(0.2) });
    }

    public static IEnumerable<string> Methods => [Search, Genetic];

    /// <summary>Time that is kept back for the bounds and the reasons.</summary>
    private Deadline Deadline => budget.Deadline.Earlier(secondsToFinish);

    /// <summary>Whether most requests are likely to carry groups.</summary>
    public static bool RetimesMost(Scenario scenario) =>
        scenario.Groups.SelectMany(group => group.Trains.DefaultIfEmpty(group.Id)).Distinct().Count()
        > 0.7 * scenario.Requests.Count;

    public (ITimetable Timetable, WagonsResult Result) PlanBySearch()
    {
        WagonSolution fresh = Construct(Wishes(), out WagonSolution fallback);

        // The groups' itineraries and the trains' times are fitted to each other in turn, while that gains much.
        for (bool goesOn = problem.Free.Length > 0; goesOn && !Deadline.HasPassed; )
        {
            WagonSolution again = Replan(fresh.Copy(), requests, [], []);
            WagonScore wanted = fresh.Score with { Transit = (long)(0.99 * fresh.Score.Transit) };
            (goesOn, fresh) = (again.Score.IsBetterThan(wanted), again.Score.IsBetterThan(fresh.Score) ? again : fresh);
        }

        // Paths that were fitted together with much trouble may not be found again, and then the search starts from
        // those.
        if (fallback.Score.Weight > fresh.Score.Weight)
        {
            fresh = Improve(fresh, 0.5, score => score.Weight >= fallback.Score.Weight);
        }

        WagonSolution best = fallback.Score.IsBetterThan(fresh.Score) ? fallback : fresh;
        return Result(Improve(best, 1, Goal(best)), Search);
    }

    /// <summary>The fittest times become the paths nearest to them, which nothing then improves.</summary>
    public (ITimetable Timetable, WagonsResult Result) PlanByGeneticAlgorithm()
    {
        WagonSolution loading = asRun.Copy();
        RepairMove replanning = NewReplanning(loading);
        EventActivityNetwork sketch = replanning.Lift(requests, Wishes(), isPlain: true);
        GeneticAlgorithm algorithm = new(requests, sketch, budget.Seed);
        replanning.Place(requests, sketch, algorithm.Evolve(budget with { Deadline = budget.ForProof(0.8) }), null);
        replanning.Reroute(problem.Free.Where(group => !loading.IsDelivered(group)), budget.Deadline);
        moves = algorithm.Generations;
        return Result(loading, Genetic);
    }

    /// <summary>Keeps what it can of an earlier plan's connections.</summary>
    public (ITimetable Timetable, WagonsResult Result) Revise(Plan earlier) =>
        Result(new WagonReplanning(problem, boardings, earlier, budget).Plan(asRun.Schedule), Search);

    /// <summary>
    /// The figures, bounds and reasons again, after a later stage has changed this planner's timetable.
    /// </summary>
    public WagonsResult Review(ITimetable timetable, string method, Deadline deadline)
    {
        clock.Start();
        return Result(((TimetableWithWagons)timetable).Loading, method, deadline).Result;
    }

    private RepairMove NewReplanning(WagonSolution loading) =>
        new(problem, loading, new(problem, boardings), new(budget.Seed));

    /// <summary>The best of the given itineraries, and for the other groups the best that the windows allow.</summary>
    private (int Group, Ride[] Rides)[] Wishes()
    {
        Ride[]?[] found = new Ride[problem.Groups.Count][];
        Leeway leeway = new(Time.Horizon, 2 * problem.Model.LeastStand(StandPurpose.Shunting));
        WagonSolution empty = new(problem, asRun.Schedule.Snapshot(), []);
        Array.ForEach(empty.Deliveries, own => empty.Withdraw(own.Group));
        Cores.ForEach(
            problem.Free,
            budget.Threads,
            budget.ForProof(0.25).WithGrace(0.1),
            () => new ItinerarySearch(problem, boardings),
            (group, search) =>
                found[group] = bounds.Alone[group] is null
                    ? null
                    : search.Find(group, empty, leeway, Time.Horizon)?.Rides
        );
        return
        [
            .. bounds.Given.Select(group => (group, problem.Given[group]!)),
            .. problem.Free.Where(group => found[group] is not null).Select(group => (group, found[group]!)),
        ];
    }

    /// <summary>
    /// A plan in which the trains with wagons or services have first choice, and the others keep their paths if they
    /// can. The fallback gives up no train that the services allow.
    /// </summary>
    private WagonSolution Construct((int Group, Ride[] Rides)[] wishes, out WagonSolution fallback)
    {
        HashSet<FreightTrain> ridden = [.. wishes.SelectMany(wish => wish.Rides).Select(ride => ride.Carrier)];
        FreightTrain[] others = Array.FindAll(requests, carrier =>
            !ridden.Contains(carrier) && carrier.Demand!.Request.Service is null
        );
        TimeSpan began = clock.Elapsed;
        WagonSolution fresh = Replan(asRun.Copy(), [.. requests.Except(others)], wishes, others);
        secondsToFinish = Math.Min(
            (clock.Elapsed - began).TotalSeconds,
            0.3 * Math.Max(0, budget.Deadline.SecondsLeft)
        );
        for (
            int buffer = 1200;
            buffer <= 4800 && fresh.Score.Wagons < bounds.Wagons && budget.ForProof(0.3).SecondsLeft > secondsToFinish;
            buffer *= 2
        )
        {
            WagonSolution looser = Replan(asRun.Copy(), [.. requests.Except(others)], wishes, others, buffer);
            fresh = looser.Score.IsBetterThan(fresh.Score) ? looser : fresh;
        }

        fallback = asRun.Copy();
        foreach (Service service in problem.Services.Keys)
        {
            ServiceIntervals.Enforce(problem, fallback, service);
        }

        if (fresh.Score.Weight < fallback.Score.Weight)
        {
            NewReplanning(fallback).Reroute(problem.Free, budget.ForProof(0.1));
            WagonSolution around =
                others.Length > 0 ? Replan(asRun.Copy(), [.. requests.Except(others)], wishes, []) : fallback;
            fallback = around.Score.IsBetterThan(fallback.Score) ? around : fallback;
        }

        fallback.Keep();
        return fresh;
    }

    private WagonSolution Replan(
        WagonSolution loading,
        FreightTrain[] trains,
        (int Group, Ride[] Rides)[] wishes,
        FreightTrain[] givingWay,
        int buffer = 0
    )
    {
        Deadline deadline = Deadline.WithGrace(0.4);
        RepairMove replanning = NewReplanning(loading);
        Array.ForEach(givingWay, carrier => loading.SetPath(carrier, null));
        replanning.Replan(trains, wishes, null, buffer, deadline);
        replanning.PutBack(givingWay, asRun.Schedule);
        replanning.Reroute(problem.Free, deadline);
        loading.Keep();
        onProgress?.Invoke(loading.Score);
        return loading;
    }

    /// <summary>Whether a score is the best that there could be with the loading's trains and groups.</summary>
    private Func<WagonScore, bool> Goal(WagonSolution loading)
    {
        if (
            loading.Score.Wagons < bounds.Wagons
            || !Array.TrueForAll(problem.Carriers, loading.Runs)
            || !bounds.HoldFor(loading)
        )
        {
            return _ => false;
        }

        long transit = bounds.Transit(loading, Deadline).Any;
        long journey = problem.Carriers.Sum(carrier => (long)(carrier.Demand?.LeastJourney ?? 0));
        return score => score.Transit <= transit && score.Journey <= journey;
    }

    /// <summary>
    /// Rounds of moves on all threads, each followed by a tightening of all trains, until several gain nothing.
    /// </summary>
    private WagonSolution Improve(WagonSolution loading, double share, Func<WagonScore, bool> isGoal)
    {
        Deadline deadline = budget.IsRepeatable ? Deadline : Deadline.Share(share);
        long end =
            moves
            + (long)(((Math.Min(budget.Iterations ?? int.MaxValue, int.MaxValue) / IterationsPerMove) - moves) * share);
        for (int idle = 0; idle < IdleRounds && moves < end && !isGoal(loading.Score) && !deadline.HasPassed; )
        {
            (WagonSolution start, WagonScore before, long first) = (loading, loading.Score, moves);
            moves += SharedWalk<WagonMove>.Run(
                budget with
                {
                    Iterations = Math.Min(end - moves, 100 + (2L * requests.Length)),
                    Deadline = deadline,
                },
                thread =>
                {
                    (WagonSolution own, Rng rng) = (start.Copy(), new(budget.Seed));
                    Neighbourhoods neighbourhoods = new(problem, own, boardings, rng);
                    loading = thread == 0 ? own : loading;
                    return new(
                        (move, _) =>
                        {
                            rng.Reseed(budget.Seed, first + move);
                            return neighbourhoods.Propose(deadline);
                        },
                        change => Apply(own, change) && isGoal(own.Score)
                    );
                }
            );
            RetimingMove.Apply(problem, loading, problem.Carriers.Where(carrier => carrier.Timed is null), deadline);
            NewReplanning(loading)
                .Reroute(
                    problem.Free.Where(group =>
                        group % IdleRounds == moves % IdleRounds || !loading.IsDelivered(group)
                    ),
                    deadline
                );
            loading.Keep();
            idle = loading.Score.IsBetterThan(before) ? 0 : idle + 1;
            onProgress?.Invoke(loading.Score);
        }

        return loading;
    }

    private bool Apply(WagonSolution loading, WagonMove change)
    {
        bool isKept =
            loading.TryMake(change)
            && !loading.KeptScore.IsBetterThan(loading.Score)
            && ServiceIntervals
                .Of(change.Paths.Select(own => own.Carrier))
                .All(service => ServiceIntervals.Holds(problem, loading, service));
        if (isKept)
        {
            loading.Keep();
        }

        loading.GoBack();
        return isKept;
    }

    private (ITimetable, WagonsResult Result) Result(WagonSolution loading, string method, Deadline? by = null)
    {
        const string Plans = "all valid plans in which the same trains run";
        Deadline deadline = (by ?? budget.Deadline).WithGrace(0.4);
        bounds = bounds.HoldFor(loading)
            ? bounds
            : new(
                problem,
                loading,
                boardings,
                budget with
                {
                    Deadline = (budget with { Deadline = deadline }).ForProof(0.3),
                }
            );
        Carriage[] carriages =
        [
            .. loading.Deliveries.SelectMany(
                own => own.Rides,
                (own, r) =>
                    new Carriage(
                        problem.Groups[own.Group].Id,
                        r.Carrier.Id,
                        r.Carrier.Calls[r.Board],
                        r.Carrier.Calls[r.Alight],
                        new(loading.Departure(r.Carrier, r.Board)),
                        new(loading.Arrival(r.Carrier, r.Alight))
                    )
            ),
        ];
        long standing = loading.Deliveries.Sum(own =>
            problem.Groups[own.Group].Wagons
            * own.Rides.Zip(own.Rides.Skip(1))
                .Sum(pair =>
                    (long)loading.Departure(pair.Second.Carrier, pair.Second.Board)
                    - loading.Arrival(pair.First.Carrier, pair.First.Alight)
                )
        );
        (long any, long same) = bounds.Transit(loading, deadline);
        UndeliveredGroup[] undelivered = UndeliveredReasons.Explain(problem, loading, boardings, deadline);
        clock.Stop();
        loading.Keep();
        return (
            new TimetableWithWagons(problem, loading, loading.Score.Transit),
            new(
                new(loading.Score.Wagons, bounds.Wagons, $"{Plans}, and call in the same order"),
                new(
                    WagonsResult.Hours(loading.Score.Transit),
                    WagonsResult.Hours(any),
                    $"{Plans}, call in the same order, and deliver the same groups"
                ),
                new(
                    WagonsResult.Hours(standing),
                    WagonsResult.Hours(bounds.Standing(loading, standing, deadline)),
                    $"{Plans}, with the same itineraries and no more journey time"
                ),
                undelivered
            )
            {
                Carriages = carriages,
                SameItinerariesBound = WagonsResult.Hours(same),
                Method = method,
                Iterations = method == Search ? moves * IterationsPerMove : moves,
                Elapsed = clock.Elapsed,
            }
        );
    }
}
