using Highball.Optimization;

namespace Highball.Paths;

/// <summary>Finds a few trains without which a rejected demand would run. One thread uses one of these.</summary>
internal sealed class Obstruction(PathProblem problem, Schedule schedule, PathSearch search, RouteFinder routes)
{
    private const int Attempts = 6;

    private readonly Lazy<Traffic> emptyLine = new(() => new(problem.Railway));
    private readonly Lazy<Traffic> fixedTrains = new(() => new(problem.FixedTraffic));
    private readonly Lazy<Traffic> allTrains = new(() => new(schedule.Traffic));
    private readonly Tolls tolls = new(problem.FixedTraffic, problem.Demands.Length);

    /// <summary>
    /// The fixed trains in the way of a demand that has no path among them; no path if it has none without them.
    /// </summary>
    public (TimedPath? Wanted, List<Clash> Clashes) ByFixedTrains(Demand demand)
    {
        long slack = demand.Itinerary!.WindowSeconds - demand.Itinerary.LeastJourney;
        TimedPath[] paths =
        [
            .. Enumerable
                .Range(0, (2 * Attempts) + 1)
                .Select(i =>
                    search.Quickest(
                        demand.Routes!,
                        emptyLine.Value,
                        demand.Window with
                        {
                            From = demand.Window.From + (int)(slack * i / (2 * Attempts)),
                        }
                    )
                )
                .OfType<TimedPath>(),
        ];

        // Catalogue legs may lie only on an unusual route, or nowhere.
        if (
            paths.Length == 0
            && search.Quickest(routes.AllWalks(demand.Itinerary, demand.WindowSeconds), emptyLine.Value, demand.Window)
                is TimedPath walk
        )
        {
            paths = [walk];
        }

        return paths.Length == 0
            ? (null, [])
            : Fewest(demand, fixedTrains.Value, paths, owner => !Owners.IsPlanned(owner));
    }

    /// <summary>The planned trains in the way of a demand that has a path among the fixed ones.</summary>
    public (TimedPath Wanted, List<Clash> Clashes) ByPlannedTrains(Demand demand)
    {
        Rng rng = new(demand.Index);
        List<TimedPath?> paths = [demand.Alone];
        for (int i = 0; i < Attempts / 2; i++)
        {
            tolls.Draw(rng, 10_000);
            paths.Add(
                search.Draw(
                    demand.Routes!,
                    schedule.Traffic,
                    demand.Window,
                    demand.Itinerary!.WindowSeconds + 60_000,
                    0,
                    rng,
                    tolls
                )
            );
        }

        return Fewest(demand, allTrains.Value, paths.OfType<TimedPath>(), Owners.IsPlanned);
    }

    /// <summary>
    /// Takes out all that the least obstructed path conflicts with, then returns each train that the demand can do
    /// with. Every train that is left out is needed.
    /// </summary>
    private (TimedPath Wanted, List<Clash> Clashes) Fewest(
        Demand demand,
        Traffic traffic,
        IEnumerable<TimedPath> paths,
        Func<int, bool> mayGo
    )
    {
        (TimedPath wanted, int[] suspects) = paths
            .Select(path =>
                (
                    Path: path,
                    Owners: traffic.Clashes(path).Select(clash => clash.Owner).Where(mayGo).Distinct().ToArray()
                )
            )
            .MinBy(option => option.Owners.Length);
        List<int> needed = [];
        Array.ForEach(suspects, owner => Set(traffic, owner, present: false));
        foreach (int owner in suspects)
        {
            Set(traffic, owner, present: true);
            if (
                (traffic.Fits(wanted) ? wanted : search.Quickest(demand.Routes!, traffic, demand.Window))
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

        wanted = search.Quickest(demand.Routes!, traffic, demand.Window) ?? wanted;
        needed.ForEach(owner => Set(traffic, owner, present: true));
        return (wanted, traffic.Clashes(wanted).FindAll(clash => needed.Contains(clash.Owner)));
    }

    private void Set(Traffic traffic, int owner, bool present)
    {
        if (Owners.IsPlanned(owner))
        {
            traffic.Set(schedule[owner]!, owner, present);
        }
        else if (Owners.IsClosure(owner))
        {
            traffic.Set(Owners.Closure(owner, problem.Railway), owner, present);
        }
        else
        {
            traffic.Set(Owners.FixedTrain(owner, problem.Scenario), owner, present);
        }
    }
}
