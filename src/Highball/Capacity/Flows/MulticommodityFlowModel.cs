using Google.OrTools.LinearSolver;
using Highball.Model;
using Highball.Optimization;

namespace Highball.Capacity;

/// <summary>
/// Demands between many pairs at once, as a linear programme with a column for each route. A route is added when it
/// costs less than its weight at the elements' dual prices. At any prices, no plan carries more than the capacities are
/// worth and what each demand gains on its cheapest route.
/// </summary>
internal sealed class MulticommodityFlowModel(Network network, Infrastructure infrastructure, Flow[] demands)
    : IFlowModel,
        IDisposable
{
    private const double Tolerance = 1e-7;

    private readonly Solver solver = LinearPrograms.NewMinimisation();
    private readonly Dictionary<int, Constraint> limits = [];
    private readonly Dictionary<int, Constraint> wants = [];
    private readonly List<(int Demand, Station[] Stations, double Km, Variable Pairs)> columns = [];
    private readonly HashSet<string> known = [];
    private double[] pairs = [];

    public void Dispose() => solver.Dispose();

    public Appraisal Appraise(double[] capacities, Deadline deadline) => Solve(capacities, perKm: 0, deadline);

    public Throughput Describe(double[] capacities, Deadline deadline)
    {
        Appraisal most = Appraise(capacities, deadline.Share(0.5));
        (double[] served, double[] found) = (new double[demands.Length], pairs);
        foreach ((int column, double own) in pairs.Index())
        {
            served[columns[column].Demand] += own;
        }

        // The same pairs are then sent the shortest ways.
        Array.ForEach([.. wants], want => want.Value.SetLb(Math.Max(0, served[want.Key] - Tolerance)));
        Solve(capacities, perKm: 1, deadline.Share(0.5));
        ILookup<int, FlowRoute> routes = columns
            .Zip(pairs.Length > 0 ? pairs : found)
            .Where(column => column.Second > 1e-6)
            .OrderByDescending(column => column.Second)
            .ToLookup(
                column => column.First.Demand,
                column => new FlowRoute(column.First.Stations, 10 * Math.Round(Distribution.Unit * column.Second / 10))
            );
        Array.ForEach([.. wants.Values], want => want.SetLb(0));

        // Where two elements are as tight, a price says nothing of either alone, so each is really tried.
        Dictionary<Element, (double Price, double? Worth)> worth = most
            .Prices.OrderByDescending(own => own.Price)
            .ToDictionary(own => infrastructure.Elements[own.Element], own => (own.Price, Gain(own.Element)));
        return new(
            most.Value,
            Math.Max(most.Value, most.BoundAt(capacities)),
            [.. demands.Select((_, demand) => routes[demand].ToArray())],
            [.. worth.Keys.OrderByDescending(element => worth[element].Worth)]
        )
        {
            Worth = worth,
        };

        double? Gain(int element)
        {
            double[] more = [.. capacities];
            more[element] += Distribution.Unit;
            return !deadline.HasPassed && Appraise(more, deadline).Value is double value && !deadline.HasPassed
                ? Math.Max(0, value - most.Value)
                : null;
        }
    }

    private Appraisal Solve(double[] capacities, double perKm, Deadline deadline)
    {
        Array.ForEach([.. limits], limit => limit.Value.SetUb(capacities[limit.Key] / Distribution.Unit));
        columns.ForEach(column =>
            solver.Objective().SetCoefficient(column.Pairs, Cost(column.Demand, column.Km, perKm))
        );
        (Appraisal best, double value, pairs) = (
            new(0, demands.Sum(demand => demand.Units * demand.Weight), []),
            0,
            []
        );
        for (bool isImproving = true; isImproving && (columns.Count == 0 || solver.Solve(deadline)); )
        {
            (double[] prices, double[] rents) = (new double[capacities.Length], new double[demands.Length]);
            if (columns.Count > 0)
            {
                Array.ForEach([.. limits], limit =>
                    prices[limit.Key] = -limit.Value.DualValue() is > Tolerance and double price ? price : 0
                );
                Array.ForEach([.. wants], want => rents[want.Key] = -want.Value.DualValue());
                (pairs, value) = (
                    [.. columns.Select(column => column.Pairs.SolutionValue())],
                    -Distribution.Unit * solver.Objective().Value()
                );
            }

            (double gains, int before) = (0, columns.Count);
            double[] tolls =
            [
                .. network.Sections.Select(section =>
                    infrastructure.OnSections[section.Index].Sum(element => prices[element])
                    + (perKm * (double)section.LengthKm)
                ),
            ];
            foreach (
                IGrouping<Station, (int Index, Flow Item)> leaving in demands
                    .Index()
                    .GroupBy(demand => demand.Item.Origin)
            )
            {
                ShortestRoutes routes = new(
                    network,
                    leaving.Key,
                    section => tolls[section.Index],
                    station => prices[station.Index]
                );
                foreach ((int index, Flow demand) in leaving)
                {
                    double gain = -Cost(index, 0, perKm) - routes.CostTo(demand.Destination);
                    gains += demand.Units * Math.Max(0, gain);
                    if (gain - rents[index] > Tolerance)
                    {
                        Add(index, routes.To(demand.Destination)!, capacities, perKm);
                    }
                }
            }

            Appraisal proof = new(0, gains, [.. prices.Index().Where(own => own.Item > 0)]);
            (best, isImproving) = (
                proof.BoundAt(capacities) <= best.BoundAt(capacities) || columns.Count == before ? proof : best,
                columns.Count > before
            );
        }

        return best with
        {
            Value = Math.Round(value),
        };
    }

    private double Cost(int demand, double km, double perKm) => perKm > 0 ? perKm * km : -demands[demand].Weight;

    private void Add(int demand, Station[] stations, double[] capacities, double perKm)
    {
        if (!known.Add($"{demand} {string.Join(' ', stations.Select(station => station.Index))}"))
        {
            return;
        }

        Section[] sections = [.. stations.Zip(stations.Skip(1), (from, to) => network.SectionBetween(from, to)!)];
        columns.Add(
            (
                demand,
                stations,
                (double)sections.Sum(section => section.LengthKm),
                solver.MakeNumVar(0, double.PositiveInfinity, "")
            )
        );
        solver.Objective().SetCoefficient(columns[^1].Pairs, Cost(demand, columns[^1].Km, perKm));
        (
            wants[demand] = wants.GetValueOrDefault(demand)
                ?? solver.MakeConstraint(0, demands[demand].Units / Distribution.Unit)
        ).SetCoefficient(columns[^1].Pairs, 1);
        foreach (
            int element in stations
                .Select(station => station.Index)
                .Concat(sections.SelectMany(section => infrastructure.OnSections[section.Index]))
        )
        {
            (
                limits[element] = limits.GetValueOrDefault(element)
                    ?? solver.MakeConstraint(double.NegativeInfinity, capacities[element] / Distribution.Unit)
            ).SetCoefficient(columns[^1].Pairs, 1);
        }
    }
}
