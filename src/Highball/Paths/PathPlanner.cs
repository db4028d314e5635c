using System.Diagnostics;
using Highball.Model;
using Highball.Occupation;
using Highball.Optimization;

namespace Highball.Paths;

/// <summary>
/// What the paths stage has reached so far. The journey time is not known while a catalogue is being searched.
/// </summary>
internal readonly record struct PathProgress(decimal Weight, decimal WeightBound, long? JourneySeconds);

/// <summary>
/// The paths stage: a timetable of requests and catalogue paths, bounds on it, and a reason for each that does not run.
/// </summary>
internal sealed class PathPlanner(
    Scenario scenario,
    string method,
    SearchBudget budget,
    Action<PathProgress>? onProgress
)
{
    public const string FirstComeFirstServed = "fcfs";

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly PathProblem problem = new(scenario);
    private readonly bool searches = method == SetMethods.Search;
    private PathBounds bounds = null!;
    private decimal catalogueLoss;
    private long catalogueJourneyBound;
    private (long, TimeSpan) conflicts;
    private long iterations;

    public static IEnumerable<string> Methods => [SetMethods.Search, FirstComeFirstServed, .. SetMethods.Published];

    private bool HasRequests => scenario.Requests.Count > 0;

    /// <summary>
    /// Whether short journeys are worth a search. They are not if a later stage will retime most trains.
    /// </summary>
    public bool ShortensJourneys { get; init; } = true;

    /// <summary>A later deadline for the first plan, which matters more than later stages' time.</summary>
    public Deadline? FirstPlanBy { get; init; }

    public PathProblem Problem => problem;

    /// <summary>A first plan may run a little over the deadline: without one there is no answer.</summary>
    public Schedule Plan()
    {
        (Deadline deadline, int threads) = (budget.Deadline, budget.Threads);
        Schedule schedule = new(problem, ChooseFromCatalogue());
        TimeSpan before = scenario.PathsOnOffer.Count > 0 ? clock.Elapsed : TimeSpan.Zero;
        SearchBudget first = budget with { Deadline = FirstPlanBy ?? deadline };
        do
        {
            // One round, unless time is so short that routes for all would leave none to place any.
            problem.FindRoutes(threads, first.ForProof(0.5).WithGrace(0.15));
            PlaceTheRest(schedule, first.Deadline.WithGrace(0.3));
        } while (!first.Deadline.HasPassed && problem.Trains.Any(candidate => candidate.IsUnexamined));

        double secondsPerRequest = (clock.Elapsed - before).TotalSeconds / Math.Max(1, scenario.Requests.Count);
        problem.ProveEachAlone(threads, budget.ForProof(0.3).WithGrace(0.1));
        bounds = new(problem.Trains, catalogueLoss, HasRequests ? 0 : catalogueJourneyBound);
        Report(schedule.Score);
        if (searches && problem.Runnable().Exists(candidate => candidate.CataloguePath is null))
        {
            schedule = Improve(schedule, secondsPerRequest);
            Construction.Tidy(problem, schedule, deadline.WithGrace(0.05));
        }

        // The proofs may have found routes, and the search may have left room.
        PlaceTheRest(schedule, deadline.WithGrace(0.35));
        if (schedule.Score.Weight < bounds.Weight && searches)
        {
            Construction.LastResort(problem, schedule, threads, budget.ForProof(0.5).WithGrace(0.1));
        }
        else if (schedule.Score.Weight < bounds.Weight && HasRequests)
        {
            ProveBottlenecks(budget.ForProof(0.3));
        }

        clock.Stop();
        return schedule;
    }

    /// <summary>A schedule that differs as little as it can from an earlier plan's. No journey is shortened.</summary>
    public Schedule Revise(EarlierPaths earlier)
    {
        problem.FindRoutes(budget.Threads, Deadline.Never);
        PathReplanning revision = new(problem, earlier, budget);
        Schedule schedule = revision.Keep();
        problem.ProveEachAlone(budget.Threads, budget.ForProof(0.3).WithGrace(0.1));
        bounds = new(problem.Trains, 0);
        revision.PlaceTheRest();
        Construction.LastResort(problem, schedule, budget.Threads, budget.ForProof(0.5).WithGrace(0.1));
        clock.Stop();
        return schedule;
    }

    /// <summary>The figures and the reasons of the schedule, as a later stage may have changed it.</summary>
    /// <param name="schedule">The paths.</param>
    /// <param name="keepsServices">Whether the services' intervals were kept.</param>
    /// <param name="deadline">The reasons may run a little over it.</param>
    public PathsResult Explain(Schedule schedule, bool keepsServices, Deadline deadline)
    {
        clock.Start();
        return Result(
            schedule,
            RejectionReasons.Explain(problem, schedule, keepsServices, budget.Threads, deadline.WithGrace(0.5))
        );
    }

    /// <summary>
    /// The best of the catalogue's paths, as if there were no requests. Those then compete with them in the search.
    /// </summary>
    private TimedPath?[]? ChooseFromCatalogue()
    {
        List<CandidateTrain> offers = problem.Runnable();
        if (offers.Count == 0 || method == FirstComeFirstServed)
        {
            return null;
        }

        TimeSpan before = clock.Elapsed;
        CatalogueSelection choice = new(problem, offers, budget.Threads);
        conflicts = (choice.Conflicts, clock.Elapsed - before);

        // Saying what displaced each path takes a part of the time that finding the conflicts did.
        SearchBudget own = budget with { Deadline = budget.Deadline.Earlier(0.45 * clock.Elapsed.TotalSeconds) };
        decimal requested = scenario.Requests.Sum(request => request.Weight);
        TimedPath?[] paths = choice.Choose(method, own.Share(HasRequests ? 0.4 : 1), (weight, bound) =>
            onProgress?.Invoke(new(weight, bound + requested, null))
        );
        catalogueLoss = offers.Sum(offer => offer.Weight) - choice.WeightBound;
        (catalogueJourneyBound, iterations) = (choice.JourneyBound, choice.Iterations);
        return paths;
    }

    /// <summary>
    /// Under a published method the catalogue's paths stay as it chose them, and the requests come first, first served.
    /// </summary>
    private void PlaceTheRest(Schedule schedule, Deadline deadline)
    {
        if (searches)
        {
            Construction.Greedy(problem, schedule, _ => HasRequests, deadline);
        }
        else
        {
            Construction.FirstComeFirstServed(
                problem,
                schedule,
                candidate => candidate.CataloguePath is null || method == FirstComeFirstServed,
                deadline
            );
        }
    }

    private Schedule Improve(Schedule start, double secondsPerRequest)
    {
        // Where every demand fits, a short search mostly shows it, and no bottleneck need be sought.
        PathAnnealing annealing = new(problem, start, Report);
        annealing.GainWeight(Remaining().Share(0.15), bounds.Weight);
        if (annealing.Outbid.Count > 0)
        {
            ProveBottlenecks(budget.ForProof(0.06));
            annealing.GainWeight(Remaining().Share(0.7), bounds.Weight);
        }

        if (ShortensJourneys || annealing.Outbid.Count > 0)
        {
            annealing.ShortenJourneys(Remaining(), bounds);
        }

        iterations += annealing.Iterations;
        return new(problem, annealing.Best);

        // Time is kept back for the finish, where a rejected demand costs a few times what its first path did.
        SearchBudget Remaining()
        {
            int rejected = annealing.Best.Take(scenario.Requests.Count).Count(path => path is null);
            double finish = Math.Min(
                secondsPerRequest * ((0.05 * scenario.Requests.Count) + (3 * rejected)),
                0.3 * budget.Deadline.SecondsLeft
            );
            return budget.After(Math.Min(iterations + annealing.Iterations, budget.Iterations ?? 0)) with
            {
                Deadline = budget.Deadline.Earlier(Math.Max(0, finish)),
            };
        }
    }

    private void ProveBottlenecks(Deadline deadline) =>
        bounds = new(
            problem.Trains,
            catalogueLoss + new BottleneckBound(problem).UnavoidableLoss(budget.Threads, deadline)
        );

    private void Report(PathScore score) => onProgress?.Invoke(new(score.Weight, bounds.Weight, score.Journey));

    private PathsResult Result(Schedule schedule, Rejection[] rejections)
    {
        CandidateTrain[] running = [.. problem.Trains.Where(candidate => schedule[candidate.Index] is not null)];
        return new(
            new(schedule.Score.Weight, bounds.Weight, "all valid plans, on any routes and at any times"),
            new(
                schedule.Score.Journey,
                bounds.Journey(schedule.Score.Weight),
                "all valid plans that run at least this weight"
            ),
            rejections
        )
        {
            Trains = schedule.Trains(),
            Unchosen = UnchosenReasons.Explain(problem, schedule, budget.Threads),
            Conflicts = conflicts,
            SameTrainsJourneyBound = running.Sum(candidate => (long)candidate.LeastJourney),
            Method = method,
            Iterations = iterations,
            Elapsed = clock.Elapsed,
        };
    }
}
