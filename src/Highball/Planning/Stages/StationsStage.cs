using Highball.Model;
using Highball.Operations;
using Highball.Optimization;
using Highball.Stations;

namespace Highball.Planning;

/// <summary>
/// Routes a scenario's trains through its stations. The fixed trains are booked first, then the planned trains, which
/// are retimed where they must be, and last the light engines. A final search improves the routes, and changes no time.
/// It returns no routes that have not passed the checker.
/// </summary>
/// <param name="model">The fixed trains, and the stations that have a layout.</param>
/// <param name="method">How the routes are chosen.</param>
/// <param name="earlier">A plan whose routes are to be kept; null if there is no such plan.</param>
/// <param name="progress">Is told of each better assignment.</param>
internal sealed class StationsStage(
    OperatingModel model,
    StationMethod method,
    EarlierPlan? earlier,
    ProgressReporter progress
)
{
    private readonly Scenario scenario = model.Scenario;

    /// <summary>
    /// Routes the given calls. The stations share the time by their numbers of calls, and the time that one station
    /// leaves goes to the stations after it.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// The routes failed their check, which is a fault in Highball.
    /// </exception>
    public static StationsResult Plan(
        StationWork[] stations,
        StationMethod method,
        SearchBudget budget,
        Action<long, long>? onProgress = null,
        StationBookings[]? booked = null
    )
    {
        List<StationsResult> parts = [];
        foreach ((int index, StationWork work) in stations.Index())
        {
            StationPlanner planner = new(work, ShareOf(budget, stations, index))
            {
                Booked = booked?[index],
                OnProgress = onProgress,
            };
            parts.Add(planner.Plan(isBaseline: method == StationMethod.LeastOverlap));
        }

        StationsResult result = StationPlanner.Together(parts, MethodNames.Of(method));
        Verification.VerifyStationRoutes(result);
        return result;
    }

    /// <summary>Routes the fixed trains as if no other train ran, so that no planned train can shut one out.</summary>
    public BookedStations BookFixedTrains(SearchBudget available)
    {
        Deadline hurry = available.Deadline.WithGrace(RoutingParameters.Default.Grace);
        SearchBudget budget = available with
        {
            Deadline = available.ForProof(RoutingParameters.Default.FixedTrainsShare),
        };
        progress.Of("routing the fixed trains");
        StationWork[] stations = [.. scenario.Sites.Select(site => site.Work(scenario, planned: []))];
        List<StationBookings> all = [];
        foreach ((int index, StationSite site) in scenario.Sites.Index())
        {
            RouteOffers offers = new(stations[index], hurry);
            StationBookings? kept = BookOnEarlierRoutes(site, offers);
            Call[] unrouted = Array.FindAll(offers.Work.Calls, call => kept?.BookingOf(call) is null);
            if (kept is not null && Array.TrueForAll(unrouted, call => WasUnrouted(site, call)))
            {
                all.Add(kept);
                continue;
            }

            // Earlier routes are given up only if that leaves fewer calls unrouted.
            bool isBaseline = method == StationMethod.LeastOverlap;
            StationBookings fresh = StationPlanner.Book(offers, isBaseline, ShareOf(budget, stations, index));
            all.Add(kept is not null && kept.Count >= fresh.Count ? kept : fresh);
        }

        return new BookedStations(model, all, earlier);
    }

    /// <summary>The final routes, with their bounds and reasons.</summary>
    /// <param name="booked">The routes so far; null if the scenario has no layout.</param>
    /// <param name="planned">The planned trains and light engines, all of which are booked.</param>
    /// <param name="budget">What the search may spend.</param>
    public StationsResult Route(BookedStations? booked, IReadOnlyList<Train> planned, SearchBudget budget)
    {
        ILookup<StationSite, Call> plannedCalls = planned
            .SelectMany(train => booked?.CallsOf(train) ?? [])
            .ToLookup(call => call.Site, call => call.Call);
        StationWork[] stations =
        [
            .. from site in scenario.Sites
            let work = site.Work(scenario, planned: [])
            select work with
            {
                Calls = [.. work.Calls, .. plannedCalls[site]],
            },
        ];
        return Plan(stations, method, budget, progress.OfStations, [.. scenario.Sites.Select(site => booked![site])]);
    }

    /// <summary>A station's part of the time that is left to it and to the stations after it.</summary>
    private static SearchBudget ShareOf(SearchBudget budget, StationWork[] stations, int index)
    {
        // The added one keeps the shares defined where there are no calls.
        double[] sizes = Array.ConvertAll(stations[index..], work => 1.0 + work.Calls.Length);
        return budget with { Deadline = budget.ForProof(sizes[0] / sizes.Sum()) };
    }

    /// <summary>
    /// The fixed trains on an earlier plan's routes, as far as they can be; null if there are none to keep.
    /// </summary>
    private StationBookings? BookOnEarlierRoutes(StationSite site, RouteOffers offers)
    {
        if (earlier is null || !earlier.Plan.HoldsStations || method != StationMethod.Search)
        {
            return null;
        }

        StationBookings bookings = new(offers);
        foreach (Call held in offers.Work.Calls.Select(call => earlier.HeldToEarlierRoutes(site, call)).OfType<Call>())
        {
            bookings.TryBook(held, Rerouting.None);
        }

        foreach (Call call in offers.Work.Calls.Where(call => bookings.BookingOf(call) is null))
        {
            bookings.TryBook(call, Rerouting.ChangingTracks);
        }

        bookings.Commit();
        return bookings;
    }

    private bool WasUnrouted(StationSite site, Call call) =>
        earlier!.Plan.UnroutedCalls.Contains(new CallName(site.Station.Id, call.Train, call.Movements[0].Number));
}
