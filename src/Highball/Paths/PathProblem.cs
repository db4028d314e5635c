using Highball.Model;
using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;
using Highball.Pathfinding;

namespace Highball.Paths;

/// <summary>The searches that one thread works with.</summary>
internal sealed record SearchTools(RouteFinder Routes, PathSearch Paths);

/// <summary>A scenario made ready for path planning.</summary>
internal sealed class PathProblem
{
    public PathProblem(Scenario scenario)
    {
        Scenario = scenario;
        Model = new(scenario);
        FixedTraffic = new(Model, scenario.FixedTrains);
        Dictionary<string, int> options = [];
        Trains =
        [
            .. scenario.Requests.Select((request, index) => new CandidateTrain(index, request)),
            .. scenario.PathsOnOffer.Select((path, index) => Offered(scenario.Requests.Count + index, path, options)),
        ];
    }

    public Scenario Scenario { get; }

    public OperatingModel Model { get; }

    /// <summary>The fixed trains alone. It never changes.</summary>
    public Traffic FixedTraffic { get; }

    public CandidateTrain[] Trains { get; }

    /// <summary>The demands that are known to have a path among the fixed trains.</summary>
    public List<CandidateTrain> Runnable() => [.. Trains.Where(candidate => candidate.PathAlone is not null)];

    public Obstacle ToObstacle(Conflict conflict, TimedPath path)
    {
        DirectedTrack track = Model.Tracks[path.Runs[conflict.Run].Track];
        Time at = new(
            conflict.IsAtStation && !conflict.IsOption
                ? path.Runs[conflict.Run - 1].Exit
                : path.Runs[conflict.Run].Enter
        );
        string train = Owners.Name(conflict.Owner, this);
        return conflict.IsAtStation
            ? new(train, track.From, track.From, at) { IsOption = conflict.IsOption }
            : new(train, track.Section.From, track.Section.To, at);
    }

    public SearchTools NewSearchTools() => new(new(Model), new(Model));

    /// <summary>
    /// Gives each demand that lacks them its sensible routes, and its quickest path on them among the fixed trains.
    /// </summary>
    public void FindRoutes(int threads, Deadline deadline) =>
        Cores.ForEach(
            Array.FindAll(Trains, candidate => candidate.IsUnexamined),
            threads,
            deadline,
            NewSearchTools,
            FindRoutes
        );

    private void FindRoutes(CandidateTrain candidate, SearchTools searches)
    {
        FreeRun freeRun = candidate.FreeRun = searches.Routes.FreeRunOf(candidate.Request);
        candidate.LeastJourney = freeRun.LeastJourney;
        candidate.CannotRun = !freeRun.FitsEmptyLine;
        if (freeRun.FitsEmptyLine)
        {
            candidate.Routes = searches.Routes.Corridor(freeRun, freeRun.WindowSeconds);
            candidate.PathAlone = searches.Paths.Quickest(candidate.Routes, FixedTraffic, candidate.Window);
        }
    }

    /// <summary>
    /// Searches every walk for each demand among the fixed trains, which proves it hopeless or proves its least journey
    /// time. A quicker walk joins its routes, unless it doubles back merely to save time. A demand that the deadline
    /// leaves out keeps the journey time of an empty line as its bound.
    /// </summary>
    public void ProveEachAlone(int threads, Deadline deadline)
    {
        CandidateTrain[] open =
        [
            .. Trains
                .Where(candidate =>
                    candidate.Routes is not null
                    && !candidate.CannotRun
                    && candidate.PathAlone?.Journey != candidate.LeastJourney
                )
                .OrderBy(candidate => candidate.PathAlone is not null),
        ];
        Cores.ForEach(open, threads, deadline, NewSearchTools, (candidate, searches) =>
        {
            int longest = candidate.PathAlone?.Journey - 1 ?? candidate.FreeRun!.WindowSeconds;
            RouteGraph walks = searches.Routes.AllWalks(candidate.FreeRun!, longest);
            if (
                !searches.Paths.TryQuickest(
                    walks,
                    FixedTraffic,
                    candidate.Window,
                    longest,
                    deadline,
                    out TimedPath? quicker
                )
            )
            {
                return;
            }

            if (
                quicker is not null
                && (candidate.PathAlone is null || Revisits(quicker) <= Revisits(candidate.PathAlone))
            )
            {
                candidate.Routes = searches.Routes.WithRouteOf(quicker, candidate.Routes!, candidate.FreeRun!);
                candidate.PathAlone = quicker;
            }

            candidate.CannotRun = candidate.PathAlone is null;
            candidate.LeastJourney = (quicker ?? candidate.PathAlone)?.Journey ?? candidate.LeastJourney;
        });
    }

    private CandidateTrain Offered(int index, CataloguePath offer, Dictionary<string, int> options)
    {
        TimedPath path = new(TimedPath.RunsOf(offer.Train, Model))
        {
            Option =
                offer.OptionOf is null ? TimedPath.NoOption
                : options.TryAdd(offer.OptionOf, index) ? index
                : options[offer.OptionOf],
        };
        bool fits = FixedTraffic.Fits(path);
        return new(index, offer.AsRequest())
        {
            CataloguePath = offer,
            Routes = new([]) { OnlyPath = path },
            PathAlone = fits ? path : null,
            CannotRun = !fits,
            LeastJourney = path.Journey,
        };
    }

    private int Revisits(TimedPath path) => path.Runs.Length + 1 - path.Stations(Model).Distinct().Count();
}
