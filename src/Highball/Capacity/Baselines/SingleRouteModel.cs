using Highball.Model;
using Highball.Optimization;

namespace Highball.Capacity;

/// <summary>
/// One route, which carries as much as the least of its elements (Advolotkin). An element that the route passes twice
/// counts with half its capacity.
/// </summary>
internal sealed class SingleRouteModel : IFlowModel
{
    private readonly Infrastructure infrastructure;
    private readonly PassedElement[] passedElements;

    /// <summary>Takes the shortest route over these stations in order.</summary>
    /// <exception cref="InputException">No line joins two of the stations.</exception>
    public SingleRouteModel(Network network, Infrastructure infrastructure, Station[] waypoints)
    {
        this.infrastructure = infrastructure;
        List<Station> stations = [waypoints[0]];
        foreach (Station waypoint in waypoints.Skip(1))
        {
            stations.AddRange(Segment(network, stations[^1], waypoint).Skip(1));
        }

        Stations = [.. stations];
        Sections = RouteElements.Sections(network, Stations);
        IEnumerable<int> passes = RouteElements.Passed(infrastructure, Stations, Sections);
        passedElements =
        [
            .. passes.CountBy(element => element).Select(count => new PassedElement(count.Key, count.Value)),
        ];
    }

    public Station[] Stations { get; }

    public Section[] Sections { get; }

    public Appraisal Appraise(double[] capacities, Deadline deadline)
    {
        PassedElement tightest = passedElements.MinBy(passed => capacities[passed.Element] / passed.Times);
        ElementPrice price = new(tightest.Element, 1.0 / tightest.Times);
        return new Appraisal(tightest.Allows(capacities[tightest.Element]), Constant: 0, [price]);
    }

    public Throughput Describe(double[] capacities, Deadline deadline)
    {
        double value = Appraise(capacities, deadline).Value;
        FlowRoute[] routes = [new FlowRoute(Stations, value)];
        IEnumerable<Element> bottlenecks = passedElements
            .Where(passed => passed.Allows(capacities[passed.Element]) == value)
            .Select(passed => infrastructure.Elements[passed.Element]);
        return new Throughput(value, Bound: value, [routes], [.. bottlenecks]);
    }

    /// <summary>The chance of reaching a capacity is the product of the elements' chances.</summary>
    public Reliability Reliability(Distribution[] capacities)
    {
        Distribution route = Distribution.Unlimited;
        foreach (PassedElement passed in passedElements)
        {
            Distribution capacity = capacities[passed.Element];
            route = route.InSeries(passed.Times == 1 ? capacity : capacity.Select(passed.Allows));
        }

        return new Reliability(route, ReliabilityMethods.Product);
    }

    /// <summary>
    /// The stations from one waypoint to the next: over their section, or else by the shortest route.
    /// </summary>
    private static Station[] Segment(Network network, Station from, Station to)
    {
        if (network.SectionBetween(from, to) is not null)
        {
            return [from, to];
        }

        ShortestRoutes routes = new(network, from, sectionCost: section => section.Metres, stationCost: _ => 0);
        return routes.RouteTo(to)
            ?? throw new InputException(
                new InputFault(
                    "no-route",
                    "--via",
                    $"No line leads from {from} to {to}.",
                    "Name stations that sections join."
                )
            );
    }

    /// <summary>An element, and how many times the route passes it.</summary>
    private readonly record struct PassedElement(int Element, int Times)
    {
        /// <summary>The units that the route can carry, as far as this element goes.</summary>
        public double Allows(double capacity) => Math.Floor(capacity / Times);
    }
}
