using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;
using Highball.Pathfinding;

namespace Highball.Paths;

/// <summary>
/// A path that a rejected request could take, and its conflicts with the trains that keep it from that.
/// </summary>
internal sealed record BlockedPath(TimedPath Wanted, List<Conflict> Conflicts);

/// <summary>Finds a few trains without which a rejected request would run. One thread uses one of these.</summary>
internal sealed class BlockingTrains(PathProblem problem, Schedule schedule, SearchTools tools)
{
    /// <summary>Paths on an empty line are tried at the ends of this many equal parts of the window's slack.</summary>
    private const int SlackParts = 12;

    /// <summary>So many paths through planned trains are drawn, each with new penalties.</summary>
    private const int DisplacingPaths = 3;

    /// <summary>The typical penalty in seconds is high, so that a path displaces as few trains as it can.</summary>
    private const int TypicalPenalty = 10_000;
    private const int MostTotalPenalty = 60_000;

    private readonly Lazy<Traffic> emptyLine = new(() => Traffic.Empty(problem.Model));
    private readonly Lazy<Traffic> fixedTrains = new(problem.FixedTraffic.Copy);
    private readonly Lazy<Traffic> allTrains = new(schedule.Traffic.Copy);
    private readonly DisplacementPenalties penalties = new(problem.FixedTraffic, problem.Candidates.Length);

    /// <summary>
    /// The fixed trains and closures in the way of a request that has no path among them. It is null if the request has
    /// no path without them either.
    /// </summary>
    public BlockedPath? AmongFixed(CandidateTrain request)
    {
        List<TimedPath> paths = [];
        long slack = request.Window.Length - request.FreeRun!.LeastJourney;
        for (int part = 0; part <= SlackParts; part++)
        {
            Interval later = request.Window with { From = request.Window.From + (int)(slack * part / SlackParts) };
            if (tools.Paths.Quickest(request.Routes!, emptyLine.Value, later) is TimedPath path)
            {
                paths.Add(path);
            }
        }

        // Catalogue legs or allowed turns may lie only on an unusual route, or nowhere.
        if (paths.Count == 0)
        {
            RouteGraph walks = tools.Routes.AllRoutesOf(request.FreeRun, request.Window.Length);
            if (tools.Paths.Quickest(walks, emptyLine.Value, request.Window) is not TimedPath walk)
            {
                return null;
            }

            paths.Add(walk);
        }

        return Fewest(request, fixedTrains.Value, paths, owner => !Owners.IsPlanned(owner));
    }

    /// <summary>The planned trains in the way of a request that has a path among the fixed ones.</summary>
    public BlockedPath AmongPlanned(CandidateTrain request)
    {
        Rng rng = new(request.Index);
        List<TimedPath> paths = [request.PathAlone!];
        for (int attempt = 0; attempt < DisplacingPaths; attempt++)
        {
            penalties.Draw(rng, TypicalPenalty);
            TimedPath? path = tools.Paths.DrawAtRandom(
                request.Routes!,
                schedule.Traffic,
                request.Window,
                costLimit: request.Window.Length + MostTotalPenalty,
                noise: 0,
                rng,
                penalties
            );
            if (path is not null)
            {
                paths.Add(path);
            }
        }

        return Fewest(request, allTrains.Value, paths, Owners.IsPlanned);
    }

    /// <summary>
    /// Takes out every train that the least obstructed of the paths conflicts with, and then returns each one that the
    /// request can run beside. So each train that stays out is really in its way. The traffic is left as it was.
    /// </summary>
    private BlockedPath Fewest(CandidateTrain request, Traffic traffic, List<TimedPath> paths, Func<int, bool> mayBlame)
    {
        TimedPath wanted = paths.MinBy(path => OwnersInTheWay(path).Length)!;
        int[] suspects = OwnersInTheWay(wanted);
        foreach (int owner in suspects)
        {
            Set(traffic, owner, present: false);
        }

        List<int> blocking = [];
        foreach (int owner in suspects)
        {
            Set(traffic, owner, present: true);
            TimedPath? beside = traffic.Fits(wanted) ? wanted : QuickestPath();
            if (beside is null)
            {
                Set(traffic, owner, present: false);
                blocking.Add(owner);
            }
            else
            {
                wanted = beside;
            }
        }

        wanted = QuickestPath() ?? wanted;
        foreach (int owner in blocking)
        {
            Set(traffic, owner, present: true);
        }

        return new BlockedPath(
            wanted,
            traffic.Conflicts(wanted).FindAll(conflict => blocking.Contains(conflict.Owner))
        );

        int[] OwnersInTheWay(TimedPath path) =>
            [.. traffic.Conflicts(path).Select(conflict => conflict.Owner).Where(mayBlame).Distinct()];

        TimedPath? QuickestPath() => tools.Paths.Quickest(request.Routes!, traffic, request.Window);
    }

    private void Set(Traffic traffic, int owner, bool present)
    {
        if (Owners.IsPlanned(owner))
        {
            traffic.Set(schedule[owner]!, owner, present);
        }
        else if (Owners.IsClosure(owner))
        {
            traffic.Set(Owners.Closure(owner, problem.Scenario), owner, present);
        }
        else
        {
            traffic.Set(Owners.FixedTrain(owner, problem.Scenario), owner, present);
        }
    }
}
