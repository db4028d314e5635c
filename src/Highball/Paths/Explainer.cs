using Highball.Model;
using Highball.Optimization;

namespace Highball.Paths;

/// <summary>
/// Says why a demand does not run, what is in its way, and when it could run. One thread uses one explainer.
/// </summary>
internal sealed class Explainer
{
    private readonly PathProblem problem;
    private readonly Schedule schedule;
    private readonly Searches searches;
    private readonly Obstruction obstruction;
    private readonly bool keepsServices;

    private Explainer(PathProblem problem, Schedule schedule, bool keepsServices)
    {
        this.keepsServices = keepsServices;
        (this.problem, this.schedule, searches) = (problem, schedule, problem.NewSearches());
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
        Demand[] rejected =
        [
            .. problem.Demands.Where(demand => demand.Offer is null && schedule[demand.Index] is null),
        ];
        Rejection?[] explained = new Rejection?[problem.Demands.Length];
        Cores.ForEach(
            [.. rejected.Where(demand => demand.Itinerary is not null)],
            threads,
            deadline,
            () => new Explainer(problem, schedule, keepsServices),
            (demand, explainer) => explained[demand.Index] = explainer.Explain(demand)
        );
        return [.. rejected.Select(demand => explained[demand.Index] ?? Brief(demand, problem))];
    }

    private static RejectionReason ReasonFor(Demand demand) =>
        demand switch
        {
            { Itinerary.FitsEmptyLine: false } => RejectionReason.Impossible,
            { IsHopeless: true } => RejectionReason.Blocked,
            _ => demand.Alone is null ? RejectionReason.Undecided : RejectionReason.Outbid,
        };

    private static Rejection Brief(Demand demand, PathProblem problem)
    {
        // Without a search of the plan, there is no knowing that other trains hold its paths.
        RejectionReason reason = demand.IsHopeless ? ReasonFor(demand) : RejectionReason.Undecided;
        return new(
            demand.Request.Id,
            reason,
            $"{Cause(demand, reason, problem)} Plan again with a longer time limit to learn more."
        );
    }

    private Rejection Explain(Demand demand)
    {
        RejectionReason reason = ReasonFor(demand);
        if (!demand.Itinerary!.HasRoute)
        {
            return new(demand.Request.Id, reason, Cause(demand, reason, problem));
        }

        TimedPath? nearest = NearestPath(demand);
        Interval? window = nearest is null ? null : Widened(demand.Window, nearest);
        if (window == demand.Window)
        {
            return keepsServices && demand.Request.Service is Service service
                ? OutOfStep(demand, service, nearest!)
                : Brief(demand, problem);
        }

        (TimedPath? wanted, List<Clash> clashes) = reason switch
        {
            RejectionReason.Impossible => (null, []),
            RejectionReason.Outbid => obstruction.ByPlannedTrains(demand),
            _ => obstruction.ByFixedTrains(demand),
        };
        reason = reason == RejectionReason.Blocked && wanted is null ? RejectionReason.Impossible : reason;
        Obstacle[] obstacles = [.. clashes.Distinct().Select(clash => problem.ToObstacle(clash, wanted!))];
        return new(
            demand.Request.Id,
            reason,
            $"{Cause(demand, reason, problem)}{InTheWay(obstacles)} {Remedy(demand.Window, window)}"
        )
        {
            Obstacles = obstacles,
            WantedPath = wanted?.ToTrain(demand.Request.Id, problem.Railway),
            NearestPath = nearest?.ToTrain(demand.Request.Id, problem.Railway),
            NearestReady = window is null ? null : new(window.Value.From),
            NearestDue = window is null ? null : new(window.Value.To),
        };
    }

    private Rejection OutOfStep(Demand demand, Service service, TimedPath free)
    {
        IEnumerable<string> others = problem
            .Demands.Where(other => other.Request.Service == service && schedule[other.Index] is not null)
            .OrderBy(other => Math.Abs(schedule[other.Index]!.Departure - free.Departure))
            .Take(3)
            .Select(other => $"{other.Request.Id} at {new Time(schedule[other.Index]!.Departure)}");
        string most = service.MostSeconds < Time.Horizon ? $" and at most {Words.Duration(service.MostSeconds)}" : "";
        return new(
            demand.Request.Id,
            RejectionReason.Service,
            $"It has a free path, but none was found that keeps service {service.Id} at least {Words.Duration(service.LeastSeconds)}{most} apart, beside {Words.List(others)}. Widen its window, or ease the intervals."
        )
        {
            WantedPath = free.ToTrain(demand.Request.Id, problem.Railway),
        };
    }

    /// <summary>The path, among all trains as planned, that needs the demand's window widened least.</summary>
    private TimedPath? NearestPath(Demand demand)
    {
        Itinerary itinerary = demand.Itinerary!;
        for (
            int reach = Math.Max(0, itinerary.LeastJourney - itinerary.WindowSeconds) + 3600;
            reach < 4 * Time.Horizon;
            reach *= 4
        )
        {
            // A path that needs no more than the reach is the nearest, since any nearer one was within reach too.
            Interval within = new(
                Math.Max(0, demand.Window.From - reach),
                Math.Min(Time.Horizon, demand.Window.To + reach)
            );
            RouteGraph routes = searches.Routes.Corridor(itinerary, itinerary.WindowSeconds + reach);
            if (
                searches.Paths.Nearest(routes, schedule.Traffic, demand.Window, within) is TimedPath path
                && Widened(demand.Window, path) is var window
                && window.To - window.From <= itinerary.WindowSeconds + reach
            )
            {
                return searches.Paths.Quickest(routes, schedule.Traffic, window) ?? path;
            }
        }

        return null;
    }

    private static Interval Widened(Interval window, TimedPath path) =>
        new(Math.Min(window.From, path.Departure), Math.Max(window.To, path.Arrival));

    private static string Cause(Demand demand, RejectionReason reason, PathProblem problem) =>
        (reason, demand.Itinerary) switch
        {
            (RejectionReason.Impossible, { LegSeconds: [] }) =>
                "Its origin is its destination, so it goes nowhere. Correct one of them, or name a via station for a round trip.",
            (RejectionReason.Impossible, { UnconnectedLeg: >= 0 and int leg } itinerary) =>
                $"No sections connect {itinerary.Waypoints[leg]} with {itinerary.Waypoints[leg + 1]}. Add the missing section, or correct the request.",
            (RejectionReason.Impossible, _) when problem.Railway.Legs is not null =>
                "No chain of the catalogue's legs takes it there within its window.",
            (RejectionReason.Impossible, { } itinerary) =>
                $"It needs {Words.Duration(itinerary.LeastJourney)} on an empty line, but its window is {Words.Duration(itinerary.WindowSeconds)}.",
            (RejectionReason.Blocked, _) =>
                $"The fixed trains {(problem.Railway.Closures.Count > 0 ? "and closures " : "")}leave it no path in its window.",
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
