using Highball.Occupation;
using Highball.Optimization;
using Highball.Pathfinding;

namespace Highball.Paths;

/// <summary>Finds a few trains without which a rejected demand would run. One thread uses one of these.</summary>
internal sealed class BlockingTrains(PathProblem problem, Schedule schedule, PathSearch search, RouteFinder routes)
{
    private const int Attempts = 6;

    private readonly Lazy<Traffic> emptyLine = new(() => new(problem.Model));
    private readonly Lazy<Traffic> fixedTrains = new(() => new(problem.FixedTraffic));
    private readonly Lazy<Traffic> allTrains = new(() => new(schedule.Traffic));
    private readonly DisplacementPenalties penalties = new(problem.FixedTraffic, problem.Trains.Length);

    /// <summary>
    /// The fixed trains in the way of a demand that has no path among them; no path if it has none without them.
    /// </summary>
    public (TimedPath? Wanted, List<Conflict> Clashes) ByFixedTrains(CandidateTrain candidate)
    {
        long slack = candidate.FreeRun!.WindowSeconds - candidate.FreeRun.LeastJourney;
        TimedPath[] paths =
        [
            .. Enumerable
                .Range(0, (2 * Attempts) + 1)
                .Select(i =>
                    search.Quickest(
                        candidate.Routes!,
                        emptyLine.Value,
                        candidate.Window with
                        {
                            From = candidate.Window.From + (int)(slack * i / (2 * Attempts)),
                        }
                    )
                )
                .OfType<TimedPath>(),
        ];

        // Catalogue legs may lie only on an unusual route, or nowhere.
        if (
            paths.Length == 0
            && search.Quickest(
                routes.AllWalks(candidate.FreeRun, candidate.WindowSeconds),
                emptyLine.Value,
                candidate.Window
            )
                is TimedPath walk
        )
        {
            paths = [walk];
        }

        return paths.Length == 0
            ? (null, [])
            : Fewest(candidate, fixedTrains.Value, paths, owner => !Owners.IsPlanned(owner));
    }

    /// <summary>The planned trains in the way of a demand that has a path among the fixed ones.</summary>
    public (TimedPath Wanted, List<Conflict> Clashes) ByPlannedTrains(CandidateTrain candidate)
    {
        Rng rng = new(candidate.Index);
        List<TimedPath?> paths = [candidate.PathAlone];
        for (int i = 0; i < Attempts / 2; i++)
        {
            penalties.Draw(rng, 10_000);
            paths.Add(
                search.DrawAtRandom(
                    candidate.Routes!,
                    schedule.Traffic,
                    candidate.Window,
                    candidate.FreeRun!.WindowSeconds + 60_000,
                    0,
                    rng,
                    penalties
                )
            );
        }

        return Fewest(candidate, allTrains.Value, paths.OfType<TimedPath>(), Owners.IsPlanned);
    }

    /// <summary>
    /// Takes out all that the least obstructed path conflicts with, then returns each train that the demand can do
    /// with. Every train that is left out is needed.
    /// </summary>
    private (TimedPath Wanted, List<Conflict> Clashes) Fewest(
        CandidateTrain candidate,
        Traffic traffic,
        IEnumerable<TimedPath> paths,
        Func<int, bool> mayGo
    )
    {
        (TimedPath wanted, int[] suspects) = paths
            .Select(path =>
                (
                    Path: path,
                    Owners: traffic.Conflicts(path).Select(conflict => conflict.Owner).Where(mayGo).Distinct().ToArray()
                )
            )
            .MinBy(option => option.Owners.Length);
        List<int> needed = [];
        Array.ForEach(suspects, owner => Set(traffic, owner, present: false));
        foreach (int owner in suspects)
        {
            Set(traffic, owner, present: true);
            if (
                (traffic.Fits(wanted) ? wanted : search.Quickest(candidate.Routes!, traffic, candidate.Window))
                is TimedPath other
            )
            {
                wanted = other;
            }
            else
            {
                Set(traffic, owner, present: false);
                needed.Add(owner);
            }
        }

        wanted = search.Quickest(candidate.Routes!, traffic, candidate.Window) ?? wanted;
        needed.ForEach(owner => Set(traffic, owner, present: true));
        return (wanted, traffic.Conflicts(wanted).FindAll(conflict => needed.Contains(conflict.Owner)));
    }

    private void Set(Traffic traffic, int owner, bool present)
    {
        if (Owners.IsPlanned(owner))
        {
            traffic.Set(schedule[owner]!, owner, present);
        }
        else if (Owners.IsClosure(owner))
        {
            traffic.Set(Owners.Closure(owner, problem.Model), owner, present);
        }
        else
        {
            traffic.Set(Owners.FixedTrain(owner, problem.Scenario), owner, present);
        }
    }
}
