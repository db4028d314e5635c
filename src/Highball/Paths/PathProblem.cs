using Highball.Model;
using Highball.Optimization;

namespace Highball.Paths;

/// <summary>The searches that one thread works with.</summary>
internal sealed record Searches(RouteFinder Routes, PathSearch Paths);

/// <summary>A scenario made ready for path planning.</summary>
internal sealed class PathProblem
{
    public PathProblem(Scenario scenario)
    {
        Scenario = scenario;
        Railway = new(scenario);
        FixedTraffic = new(Railway, scenario.FixedTrains);
        Dictionary<string, int> options = [];
        Demands =
        [
            .. scenario.Requests.Select((request, index) => new Demand(index, request)),
            .. scenario.PathsOnOffer.Select((path, index) => Offered(scenario.Requests.Count + index, path, options)),
        ];
    }

    public Scenario Scenario { get; }

    public Railway Railway { get; }

    /// <summary>The fixed trains alone. It never changes.</summary>
    public Traffic FixedTraffic { get; }

    public Demand[] Demands { get; }

    /// <summary>The demands that are known to have a path among the fixed trains.</summary>
    public List<Demand> Candidates() => [.. Demands.Where(demand => demand.Alone is not null)];

    public Obstacle ToObstacle(Clash clash, TimedPath path)
    {
        Lane lane = Railway.Lanes[path.Hops[clash.Hop].Lane];
        Time at = new(
            clash.IsAtStation && !clash.IsOption ? path.Hops[clash.Hop - 1].Exit : path.Hops[clash.Hop].Enter
        );
        string train = Owners.Name(clash.Owner, this);
        return clash.IsAtStation
            ? new(train, lane.From, lane.From, at) { IsOption = clash.IsOption }
            : new(train, lane.Section.From, lane.Section.To, at);
    }

    public Searches NewSearches() => new(new(Railway), new(Railway));

    /// <summary>
    /// Gives each demand that lacks them its sensible routes, and its quickest path on them among the fixed trains.
    /// </summary>
    public void FindRoutes(int threads, Deadline deadline) =>
        Cores.ForEach(
            Array.FindAll(Demands, demand => demand.IsUnexamined),
            threads,
            deadline,
            NewSearches,
            FindRoutes
        );

    private void FindRoutes(Demand demand, Searches searches)
    {
        Itinerary itinerary = demand.Itinerary = searches.Routes.Itinerary(demand.Request);
        demand.LeastJourney = itinerary.LeastJourney;
        demand.IsHopeless = !itinerary.FitsEmptyLine;
        if (itinerary.FitsEmptyLine)
        {
            demand.Routes = searches.Routes.Corridor(itinerary, itinerary.WindowSeconds);
            demand.Alone = searches.Paths.Quickest(demand.Routes, FixedTraffic, demand.Window);
        }
    }

    /// <summary>
    /// Searches every walk for each demand among the fixed trains, which proves it hopeless or proves its least journey
    /// time. A quicker walk joins its routes, unless it doubles back merely to save time. A demand that the deadline
    /// leaves out keeps the journey time of an empty line as its bound.
    /// </summary>
    public void ProveEachAlone(int threads, Deadline deadline)
    {
        Demand[] open =
        [
            .. Demands
                .Where(demand =>
                    demand.Routes is not null && !demand.IsHopeless && demand.Alone?.Journey != demand.LeastJourney
                )
                .OrderBy(demand => demand.Alone is not null),
        ];
        Cores.ForEach(open, threads, deadline, NewSearches, (demand, searches) =>
        {
            int longest = demand.Alone?.Journey - 1 ?? demand.Itinerary!.WindowSeconds;
            RouteGraph walks = searches.Routes.AllWalks(demand.Itinerary!, longest);
            if (
                !searches.Paths.TryQuickest(
                    walks,
                    FixedTraffic,
                    demand.Window,
                    longest,
                    deadline,
                    out TimedPath? quicker
                )
            )
            {
                return;
            }

            if (quicker is not null && (demand.Alone is null || Revisits(quicker) <= Revisits(demand.Alone)))
            {
                demand.Routes = searches.Routes.WithRouteOf(quicker, demand.Routes!, demand.Itinerary!);
                demand.Alone = quicker;
            }

            demand.IsHopeless = demand.Alone is null;
            demand.LeastJourney = (quicker ?? demand.Alone)?.Journey ?? demand.LeastJourney;
        });
    }

    private Demand Offered(int index, CataloguePath offer, Dictionary<string, int> options)
    {
        TimedPath path = new(TimedPath.HopsOf(offer.Train, Railway))
        {
            Option =
                offer.OptionOf is null ? TimedPath.NoOption
                : options.TryAdd(offer.OptionOf, index) ? index
                : options[offer.OptionOf],
        };
        bool fits = FixedTraffic.Fits(path);
        return new(index, offer.AsRequest())
        {
            Offer = offer,
            Routes = new([]) { OnlyPath = path },
            Alone = fits ? path : null,
            IsHopeless = !fits,
            LeastJourney = path.Journey,
        };
    }

    private int Revisits(TimedPath path) => path.Hops.Length + 1 - path.Stations(Railway).Distinct().Count();
}
