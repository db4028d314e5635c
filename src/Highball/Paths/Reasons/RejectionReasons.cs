using Highball.Model;
using Highball.Occupation;
using Highball.Optimization;
using Highball.Pathfinding;

namespace Highball.Paths;

/// <summary>
/// Says why a demand does not run, what is in its way, and when it could run. One thread uses one explainer.
/// </summary>
internal sealed class RejectionReasons
{
    private readonly PathProblem problem;
    private readonly Schedule schedule;
    private readonly SearchTools searches;
    private readonly BlockingTrains obstruction;
    private readonly bool keepsServices;

    private RejectionReasons(PathProblem problem, Schedule schedule, bool keepsServices)
    {
        this.keepsServices = keepsServices;
        (this.problem, this.schedule, searches) = (problem, schedule, problem.NewSearchTools());
        obstruction = new(problem, schedule, searches.Paths, searches.Routes);
    }

    /// <summary>
    /// A rejection for each request that does not run. Those that the deadline leaves out get their reason alone.
    /// </summary>
    public static Rejection[] Explain(
        PathProblem problem,
        Schedule schedule,
        bool keepsServices,
        int threads,
        Deadline deadline
    )
    {
        CandidateTrain[] rejected =
        [
            .. problem.Trains.Where(candidate => candidate.CataloguePath is null && schedule[candidate.Index] is null),
        ];
        Rejection?[] explained = new Rejection?[problem.Trains.Length];
        Cores.ForEach(
            [.. rejected.Where(candidate => candidate.FreeRun is not null)],
            threads,
            deadline,
            () => new RejectionReasons(problem, schedule, keepsServices),
            (candidate, explainer) => explained[candidate.Index] = explainer.Explain(candidate)
        );
        return [.. rejected.Select(candidate => explained[candidate.Index] ?? Brief(candidate, problem))];
    }

    private static RejectionReason ReasonFor(CandidateTrain candidate) =>
        candidate switch
        {
            { FreeRun.FitsEmptyLine: false } => RejectionReason.Impossible,
            { CannotRun: true } => RejectionReason.Blocked,
            _ => candidate.PathAlone is null ? RejectionReason.Undecided : RejectionReason.Outbid,
        };

    private static Rejection Brief(CandidateTrain candidate, PathProblem problem)
    {
        // Without a search of the plan, there is no knowing that other trains hold its paths.
        RejectionReason reason = candidate.CannotRun ? ReasonFor(candidate) : RejectionReason.Undecided;
        return new(
            candidate.Request.Id,
            reason,
            $"{Cause(candidate, reason, problem)} Plan again with a longer time limit to learn more."
        );
    }

    private Rejection Explain(CandidateTrain candidate)
    {
        RejectionReason reason = ReasonFor(candidate);
        if (!candidate.FreeRun!.HasRoute)
        {
            return new(candidate.Request.Id, reason, Cause(candidate, reason, problem));
        }

        TimedPath? nearest = NearestPath(candidate);
        Interval? window = nearest is null ? null : Widened(candidate.Window, nearest);
        if (window == candidate.Window)
        {
            return keepsServices && candidate.Request.Service is Service service
                ? OutOfStep(candidate, service, nearest!)
                : Brief(candidate, problem);
        }

        (TimedPath? wanted, List<Conflict> clashes) = reason switch
        {
            RejectionReason.Impossible => (null, []),
            RejectionReason.Outbid => obstruction.ByPlannedTrains(candidate),
            _ => obstruction.ByFixedTrains(candidate),
        };
        reason = reason == RejectionReason.Blocked && wanted is null ? RejectionReason.Impossible : reason;
        Obstacle[] obstacles = [.. clashes.Distinct().Select(conflict => problem.ToObstacle(conflict, wanted!))];
        return new(
            candidate.Request.Id,
            reason,
            $"{Cause(candidate, reason, problem)}{InTheWay(obstacles)} {Remedy(candidate.Window, window)}"
        )
        {
            Obstacles = obstacles,
            WantedPath = wanted?.ToTrain(candidate.Request.Id, problem.Model),
            NearestPath = nearest?.ToTrain(candidate.Request.Id, problem.Model),
            NearestReady = window is null ? null : new(window.Value.From),
            NearestDue = window is null ? null : new(window.Value.To),
        };
    }

    private Rejection OutOfStep(CandidateTrain candidate, Service service, TimedPath free)
    {
        IEnumerable<string> others = problem
            .Trains.Where(other => other.Request.Service == service && schedule[other.Index] is not null)
            .OrderBy(other => Math.Abs(schedule[other.Index]!.Departure - free.Departure))
            .Take(3)
            .Select(other => $"{other.Request.Id} at {new Time(schedule[other.Index]!.Departure)}");
        string most = service.MostSeconds < Time.Horizon ? $" and at most {Words.Duration(service.MostSeconds)}" : "";
        return new(
            candidate.Request.Id,
            RejectionReason.Service,
            $"It has a free path, but none was found that keeps service {service.Id} at least {Words.Duration(service.LeastSeconds)}{most} apart, beside {Words.List(others)}. Widen its window, or ease the intervals."
        )
        {
            WantedPath = free.ToTrain(candidate.Request.Id, problem.Model),
        };
    }

    /// <summary>The path, among all trains as planned, that needs the demand's window widened least.</summary>
    private TimedPath? NearestPath(CandidateTrain candidate)
    {
        FreeRun freeRun = candidate.FreeRun!;
        for (
            int reach = Math.Max(0, freeRun.LeastJourney - freeRun.WindowSeconds) + 3600;
            reach < 4 * Time.Horizon;
            reach *= 4
        )
        {
            // A path that needs no more than the reach is the nearest, since any nearer one was within reach too.
            Interval within = new(
                Math.Max(0, candidate.Window.From - reach),
                Math.Min(Time.Horizon, candidate.Window.To + reach)
            );
            RouteGraph routes = searches.Routes.Corridor(freeRun, freeRun.WindowSeconds + reach);
            if (
                searches.Paths.NearestToWindow(routes, schedule.Traffic, candidate.Window, within) is TimedPath path
                && Widened(candidate.Window, path) is var window
                && window.To - window.From <= freeRun.WindowSeconds + reach
            )
            {
                return searches.Paths.Quickest(routes, schedule.Traffic, window) ?? path;
            }
        }

        return null;
    }

    private static Interval Widened(Interval window, TimedPath path) =>
        new(Math.Min(window.From, path.Departure), Math.Max(window.To, path.Arrival));

    private static string Cause(CandidateTrain candidate, RejectionReason reason, PathProblem problem) =>
        (reason, candidate.FreeRun) switch
        {
            (RejectionReason.Impossible, { SegmentSeconds: [] }) =>
                "Its origin is its destination, so it goes nowhere. Correct one of them, or name a via station for a round trip.",
            (RejectionReason.Impossible, { UnconnectedSegment: >= 0 and int leg } freeRun) =>
                $"No sections connect {freeRun.Waypoints[leg]} with {freeRun.Waypoints[leg + 1]}. Add the missing section, or correct the request.",
            (RejectionReason.Impossible, _) when problem.Model.CatalogueLegs is not null =>
                "No chain of the catalogue's legs takes it there within its window.",
            (RejectionReason.Impossible, { } freeRun) =>
                $"It needs {Words.Duration(freeRun.LeastJourney)} on an empty line, but its window is {Words.Duration(freeRun.WindowSeconds)}.",
            (RejectionReason.Blocked, _) =>
                $"The fixed trains {(problem.Model.Closures.Count > 0 ? "and closures " : "")}leave it no path in its window.",
            (RejectionReason.Outbid, _) => "It has a path among the fixed trains, but other requests hold it.",
            _ => "The run ended before all its paths were searched.",
        };

    public static string InTheWay(Obstacle[] obstacles) =>
        obstacles.Length == 0
            ? ""
            : " In its way: "
                + Words.List(
                    obstacles
                        .DistinctBy(obstacle => obstacle.Train)
                        .Select(o => $"{o.Train} {(o.IsAtStation ? "at" : "on")} {o.Place} at {o.At}")
                )
                + ".";

    private static string Remedy(Interval asked, Interval? nearest)
    {
        if (nearest is not Interval window)
        {
            return $"No window up to {new Time(Time.Horizon)} works.";
        }

        string?[] changes =
        [
            window.From < asked.From
                ? $"ready at {new Time(window.From)} ({Words.Duration(asked.From - window.From)} earlier)"
                : null,
            window.To > asked.To
                ? $"due at {new Time(window.To)} ({Words.Duration(window.To - asked.To)} later)"
                : null,
        ];
        return $"It would run if it were {Words.List(changes.OfType<string>())}.";
    }
}
