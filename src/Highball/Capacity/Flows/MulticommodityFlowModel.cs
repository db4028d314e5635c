using Highball.Model;
using Highball.Optimization;

namespace Highball.Capacity;

/// <summary>
/// Demands between many pairs of stations at once, by column generation. A linear programme has a column for each
/// route, and a route is added when it costs less than its demand's weight at the programme's dual prices.
/// <para>
/// Any prices on the elements give a bound: no plan carries more than what the capacities are worth at those prices,
/// together with what each demand gains on its cheapest route.
/// </para>
/// </summary>
internal sealed class MulticommodityFlowModel(Network network, Infrastructure infrastructure, Flow[] demands)
    : IFlowModel,
        IDisposable
{
    /// <summary>A route with no more pairs than this is not listed.</summary>
    private const double LeastListedPairs = 1e-6;

    /// <summary>A listed route's units are rounded to a multiple of this, which hides the solver's noise.</summary>
    private const double RouteRoundingUnits = 10;

    private static readonly FlowModelParameters Parameters = FlowModelParameters.Default;

    private readonly RouteFlowProgram program = new(network, infrastructure, demands);

    public void Dispose() => program.Dispose();

    public Appraisal Appraise(double[] capacities, Deadline deadline) =>
        GenerateColumns(capacities, FlowObjective.MostWeight, deadline).Appraisal;

    public Throughput Describe(double[] capacities, Deadline deadline)
    {
        (Appraisal maximum, RoutedPairs[] firstRoutes) = GenerateColumns(
            capacities,
            FlowObjective.MostWeight,
            deadline.Share(Parameters.MaximisingShare)
        );
        RoutedPairs[] routes = Shorten(firstRoutes, capacities, deadline.Share(Parameters.ShorteningShare));
        Dictionary<Element, (double Price, double? Worth)> worth = TryBottlenecks(maximum, capacities, deadline);

        Element[] bottlenecks = [.. worth.Keys.OrderByDescending(element => worth[element].Worth)];
        double bound = Math.Max(maximum.Value, maximum.BoundAt(capacities));
        return new Throughput(maximum.Value, bound, ListByDemand(routes), bottlenecks) { Worth = worth };
    }

    /// <summary>Solves the programme and adds the routes that its prices favour, until there are none.</summary>
    private MulticommodityFlow GenerateColumns(double[] capacities, FlowObjective objective, Deadline deadline)
    {
        program.Reset(capacities, objective);
        double allWanted = demands.Sum(demand => demand.Units * demand.Weight);
        Appraisal bestBound = new(Value: 0, Constant: allWanted, Prices: []);
        double carried = 0;
        RoutedPairs[] routes = [];
        while (program.ColumnCount == 0 || program.Solve(deadline))
        {
            int columnsBefore = program.ColumnCount;
            if (columnsBefore > 0)
            {
                routes = program.Solution();
                carried = program.CarriedWeight;
            }

            Appraisal bound = AddImprovingRoutes(objective);
            bool isOptimal = program.ColumnCount == columnsBefore;
            if (isOptimal || bound.BoundAt(capacities) <= bestBound.BoundAt(capacities))
            {
                bestBound = bound;
            }

            if (isOptimal)
            {
                break;
            }
        }

        return new MulticommodityFlow(bestBound with { Value = Math.Round(carried) }, routes);
    }

    /// <summary>
    /// The pricing step: adds each demand's cheapest route if its reduced cost is negative. Returns the bound that the
    /// present prices prove.
    /// </summary>
    private Appraisal AddImprovingRoutes(FlowObjective objective)
    {
        double[] elementPrices = program.ElementPrices();
        double[] demandPrices = program.DemandPrices();
        double[] sectionCosts = [.. network.Sections.Select(section => SectionCost(section, elementPrices, objective))];
        double totalGain = 0;
        foreach (IGrouping<Station, int> sameOrigin in Enumerable.Range(0, demands.Length).GroupBy(OriginOf))
        {
            ShortestRoutes cheapest = new(
                network,
                sameOrigin.Key,
                section => sectionCosts[section.Index],
                station => elementPrices[station.Index]
            );
            foreach (int index in sameOrigin)
            {
                Flow demand = demands[index];
                double reward = objective == FlowObjective.MostWeight ? demand.Weight : 0;
                double gain = reward - cheapest.CostTo(demand.Destination);
                totalGain += demand.Units * Math.Max(0, gain);
                if (gain - demandPrices[index] > RouteFlowProgram.Tolerance)
                {
                    program.AddRoute(index, cheapest.RouteTo(demand.Destination)!);
                }
            }
        }

        IEnumerable<ElementPrice> prices = elementPrices.Select((price, element) => new ElementPrice(element, price));
        return new Appraisal(Value: 0, Constant: totalGain, [.. prices.Where(priced => priced.Price > 0)]);
    }

    private Station OriginOf(int demand) => demands[demand].Origin;

    private double SectionCost(Section section, double[] elementPrices, FlowObjective objective)
    {
        double price = infrastructure.OnSections[section.Index].Sum(element => elementPrices[element]);
        return objective == FlowObjective.FewestKilometres ? price + (double)section.LengthKm : price;
    }

    /// <summary>Sends the same pairs of each demand by the shortest routes, if there is time.</summary>
    private RoutedPairs[] Shorten(RoutedPairs[] routes, double[] capacities, Deadline deadline)
    {
        double[] servedPairs = new double[demands.Length];
        foreach (RoutedPairs route in routes)
        {
            servedPairs[route.Demand] += route.Pairs;
        }

        program.RequireAtLeast(servedPairs);
        RoutedPairs[] shortest = GenerateColumns(capacities, FlowObjective.FewestKilometres, deadline).Routes;
        program.RequireAtLeast(new double[demands.Length]);
        return shortest.Length > 0 ? shortest : routes;
    }

    /// <summary>
    /// Where two elements are equally tight, a price says nothing of either alone. So each priced element is really
    /// tried with one more pair.
    /// </summary>
    private Dictionary<Element, (double Price, double? Worth)> TryBottlenecks(
        Appraisal maximum,
        double[] capacities,
        Deadline deadline
    )
    {
        Dictionary<Element, (double Price, double? Worth)> worth = [];
        foreach ((int element, double price) in maximum.Prices.OrderByDescending(priced => priced.Price))
        {
            double[] widened = [.. capacities];
            widened[element] += Distribution.Unit;
            double? gain = TimelyGain.Measure(() => Appraise(widened, deadline).Value - maximum.Value, deadline);
            worth.Add(infrastructure.Elements[element], (price, gain));
        }

        return worth;
    }

    /// <summary>By demand: the routes that carry something, heaviest first.</summary>
    private FlowRoute[][] ListByDemand(RoutedPairs[] routes)
    {
        ILookup<int, FlowRoute> byDemand = routes
            .Where(route => route.Pairs > LeastListedPairs)
            .OrderByDescending(route => route.Pairs)
            .ToLookup(route => route.Demand, route => new FlowRoute(route.Stations, RoundedUnits(route.Pairs)));
        return [.. Enumerable.Range(0, demands.Length).Select(demand => byDemand[demand].ToArray())];

        static double RoundedUnits(double pairs) =>
            RouteRoundingUnits * Math.Round(Distribution.Unit * pairs / RouteRoundingUnits);
    }

    /// <summary>The outcome of column generation. It has no routes if the programme was never solved in time.</summary>
    private sealed record MulticommodityFlow(Appraisal Appraisal, RoutedPairs[] Routes);
}
