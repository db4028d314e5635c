using Google.OrTools.LinearSolver;
using Highball.Model;
using Highball.Optimization;

namespace Highball.Capacity;

internal enum FlowObjective
{
    /// <summary>Carry the most pairs, each times its demand's weight.</summary>
    MostWeight,

    /// <summary>Run the fewest kilometres.</summary>
    FewestKilometres,
}

/// <summary>So many pairs of a demand that take one route.</summary>
internal sealed record RoutedPairs(int Demand, Station[] Stations, double Pairs);

/// <summary>
/// The restricted master problem of <see cref="MulticommodityFlowModel"/>: a linear programme in pairs of trains, with
/// a column for each route found so far. It has a row for each demand and each element that those routes touch.
/// </summary>
internal sealed class RouteFlowProgram(Network network, Infrastructure infrastructure, Flow[] demands) : IDisposable
{
    /// <summary>Prices, reduced costs and pairs that are smaller than this are the solver's noise.</summary>
    public const double Tolerance = 1e-7;

    private readonly Solver solver = LinearPrograms.NewMinimisation();
    private readonly Dictionary<int, Constraint> elementRows = [];
    private readonly Dictionary<int, Constraint> demandRows = [];
    private readonly List<RouteFlowColumn> columns = [];
    private readonly HashSet<string> columnKeys = [];
    private double[] capacities = [];
    private FlowObjective objective;

    public int ColumnCount => columns.Count;

    /// <summary>The weight that the last solution carries, in units, if that was the objective.</summary>
    public double CarriedWeight => -Distribution.Unit * solver.Objective().Value();

    public void Dispose() => solver.Dispose();

    /// <summary>Sets the capacities and the objective for the solutions that follow. The columns stay.</summary>
    public void Reset(double[] newCapacities, FlowObjective newObjective)
    {
        capacities = newCapacities;
        objective = newObjective;
        foreach ((int element, Constraint row) in elementRows)
        {
            row.SetUb(capacities[element] / Distribution.Unit);
        }

        foreach (RouteFlowColumn column in columns)
        {
            SetCost(column);
        }
    }

    /// <summary>Requires each demand to be served with at least so many pairs.</summary>
    public void RequireAtLeast(double[] pairsByDemand)
    {
        foreach ((int demand, Constraint row) in demandRows)
        {
            row.SetLb(Math.Max(0, pairsByDemand[demand] - Tolerance));
        }
    }

    /// <summary>Returns whether an optimum was found by the deadline.</summary>
    public bool Solve(Deadline deadline) => solver.Solve(deadline);

    /// <summary>By element: its dual price in the last solution, and zero if it has no row.</summary>
    public double[] ElementPrices()
    {
        double[] prices = new double[capacities.Length];
        foreach ((int element, Constraint row) in elementRows)
        {
            double price = -row.DualValue();
            prices[element] = price > Tolerance ? price : 0;
        }

        return prices;
    }

    /// <summary>By demand: its dual price in the last solution, and zero if it has no row.</summary>
    public double[] DemandPrices()
    {
        double[] prices = new double[demands.Length];
        foreach ((int demand, Constraint row) in demandRows)
        {
            prices[demand] = -row.DualValue();
        }

        return prices;
    }

    /// <summary>The pairs on every route in the last solution.</summary>
    public RoutedPairs[] Solution() =>
        [.. columns.Select(column => new RoutedPairs(column.Demand, column.Stations, column.Pairs.SolutionValue()))];

    /// <summary>Adds a column for a demand's route, unless the route has one.</summary>
    public void AddRoute(int demand, Station[] stations)
    {
        string key = $"{demand} {string.Join(' ', stations.Select(station => station.Index))}";
        if (!columnKeys.Add(key))
        {
            return;
        }

        Section[] sections = RouteElements.Sections(network, stations);
        double km = (double)sections.Sum(section => section.LengthKm);
        RouteFlowColumn column = new(demand, stations, km, solver.MakeNumVar(0, double.PositiveInfinity, ""));
        columns.Add(column);
        SetCost(column);
        DemandRow(demand).SetCoefficient(column.Pairs, 1);
        foreach (int element in RouteElements.Passed(infrastructure, stations, sections))
        {
            ElementRow(element).SetCoefficient(column.Pairs, 1);
        }
    }

    private void SetCost(RouteFlowColumn column)
    {
        double cost = objective == FlowObjective.FewestKilometres ? column.Km : -demands[column.Demand].Weight;
        solver.Objective().SetCoefficient(column.Pairs, cost);
    }

    private Constraint DemandRow(int demand)
    {
        if (!demandRows.TryGetValue(demand, out Constraint? row))
        {
            row = solver.MakeConstraint(0, demands[demand].Units / Distribution.Unit);
            demandRows.Add(demand, row);
        }

        return row;
    }

    private Constraint ElementRow(int element)
    {
        if (!elementRows.TryGetValue(element, out Constraint? row))
        {
            row = solver.MakeConstraint(double.NegativeInfinity, capacities[element] / Distribution.Unit);
            elementRows.Add(element, row);
        }

        return row;
    }

    private sealed record RouteFlowColumn(int Demand, Station[] Stations, double Km, Variable Pairs);
}
