using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;
using Highball.Pathfinding;
using Highball.Paths;

namespace Highball.Wagons;

/// <summary>
/// Finds a request a conflict-free path that keeps a network's demands, near the times wanted for it.
/// </summary>
internal sealed class PathPlacement(Rng rng)
{
    private readonly WagonMoveParameters parameters = WagonMoveParameters.Default;
    private readonly PathSearch search = new();

    /// <summary>
    /// Tries the wanted times exactly, then any that the demands leave, and then gives up demands: the groups' times
    /// before their stands, and those before the train.
    /// </summary>
    /// <param name="train">A request that has no path.</param>
    /// <param name="network">The demands.</param>
    /// <param name="wanted">The times by event.</param>
    /// <param name="traffic">The trains that the path must keep clear of.</param>
    /// <param name="isPlain">Whether to leave nothing to chance.</param>
    public TimedPath? Find(
        FreightTrain train,
        EventActivityNetwork network,
        int[] wanted,
        Traffic traffic,
        bool isPlain
    )
    {
        CandidateTrain candidate = train.Candidate!;
        int[] stops = [.. network.Stops(train)];
        RouteGraph routes = stops.Length > 0 || train.KeepsRoute ? train.Route! : candidate.Routes!;
        int wantedArrival = Wanted(network.Arrival(train, train.Last));
        double lateCost = DeviationCost(isPlain);
        double earlyCost = DeviationCost(isPlain);

        TimedPath? path = SearchWithin(train.Detour == 0 ? train.Route! : routes, Exactly);
        if (path is null && (isPlain || rng.Chance(parameters.HardlyEarlierChance)))
        {
            path = SearchWithin(routes, HardlyEarlier);
        }

        return path
            ?? SearchWithin(routes, network.Range)
            ?? SearchWithin(routes, ForServiceAlone)
            ?? Search(candidate.Routes!, candidate.Window);

        int Wanted(EventTime moment)
        {
            Interval range = network.Range(moment);
            return Math.Clamp(wanted[moment.Event] + moment.Offset, range.From, range.To);
        }

        // The wanted times know nothing of rounded departures, so each may be missed by less than one step.
        Interval Exactly(EventTime moment)
        {
            int latest = Wanted(moment) + routes.Rules.RoundSeconds - 1;
            return new Interval(Wanted(moment), Math.Min(latest, network.Range(moment).To));
        }

        Interval HardlyEarlier(EventTime moment)
        {
            Interval range = network.Range(moment);
            return range with { From = Math.Max(range.From, Wanted(moment) - parameters.HardlyEarlierSeconds) };
        }

        Interval ForServiceAlone(EventTime moment) =>
            moment == network.Departure(train, 0) && train.Service is not null
                ? network.Range(moment)
                : Interval.AnyTime;

        TimedPath? SearchWithin(RouteGraph graph, Func<EventTime, Interval> allowed)
        {
            Interval departure = allowed(network.Departure(train, 0));
            Interval arrival = allowed(network.Arrival(train, train.Last));
            Interval window = new(
                Math.Max(candidate.Window.From, departure.From),
                Math.Min(candidate.Window.To, arrival.To)
            );
            if (window.From > Math.Min(window.To, departure.To))
            {
                return null;
            }

            CallConstraint?[] constraints = new CallConstraint[graph.Nodes.Length];
            constraints[0] = new CallConstraint(Interval.AnyTime, departure, LeastStand: 0);
            constraints[^1] = new CallConstraint(arrival, Interval.AnyTime, LeastStand: 0);
            foreach (int call in stops)
            {
                constraints[call] = new CallConstraint(
                    allowed(network.Arrival(train, call)),
                    allowed(network.Departure(train, call)),
                    train.ShuntSeconds(call)
                );
            }

            return Search(graph with { Constraints = constraints }, window);
        }

        TimedPath? Search(RouteGraph graph, Interval window) =>
            search.QuickestArrivingNear(graph, traffic, window, wantedArrival, lateCost, earlyCost);
    }

    private double DeviationCost(bool isPlain) =>
        isPlain ? parameters.PlainDeviationCost : Math.Pow(parameters.LeastDeviationCost, rng.NextDouble());
}
