using Google.OrTools.LinearSolver;
using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>A locomotive type with its time-space network.</summary>
internal sealed record TypeNetwork(LocomotiveType Type, TimeSpaceNetwork Network);

/// <summary>So many locomotives of a type go with a trip. The number may be a fraction.</summary>
internal readonly record struct TypeOnTrip(LocomotiveType Type, int Trip, double Locomotives);

/// <summary>What <see cref="TypeFlows"/> minimises.</summary>
/// <param name="Locomotive">The cost of each locomotive that is used.</param>
/// <param name="Metre">The cost of a metre of empty running.</param>
/// <param name="UnhauledTrain">The cost of the lightest train if it is left unhauled; null if none may be left.</param>
internal readonly record struct TypeFlowCosts(double Locomotive, double Metre, double? UnhauledTrain);

/// <summary>
/// The multicommodity flow model of locomotive assignment, as a linear programme: each type has a flow of locomotives,
/// and together the flows haul the trips. Maintenance is ignored. The solution is nearly whole, and says which type
/// should haul which trip.
/// </summary>
internal sealed class TypeFlows : IDisposable
{
    /// <summary>A value that is this near to a whole number counts as whole.</summary>
    private const double Tolerance = 1e-4;

    private readonly TypeAllocationParameters parameters = TypeAllocationParameters.Default;
    private readonly Solver solver = LinearPrograms.NewMinimisation();
    private readonly RosterProblem problem;
    private readonly Dictionary<int, int> needs;
    private readonly TypeFlowCosts costs;
    private readonly int mostFlow;

    // By trip: the row which demands that the trip has its locomotives.
    private readonly Dictionary<int, Constraint> coverRows;
    private readonly List<HaulingVariable> hauling = [];

    // By train: the share of the train that is left unhauled.
    private readonly Dictionary<int, Variable> unhauled = [];

    /// <param name="problem">The problem.</param>
    /// <param name="networks">The network of each type.</param>
    /// <param name="needs">By trip: how many locomotives of these types it must have.</param>
    /// <param name="isFree">Whether hauling a trip that is not needed costs nothing.</param>
    /// <param name="costs">The objective.</param>
    public TypeFlows(
        RosterProblem problem,
        TypeNetwork[] networks,
        Dictionary<int, int> needs,
        Func<int, bool> isFree,
        TypeFlowCosts costs
    )
    {
        this.problem = problem;
        this.needs = needs;
        this.costs = costs;

        // A finite limit on every flow speeds the dual simplex method.
        mostFlow = 1 + needs.Values.Sum();

        // A trip that only one type may haul needs no row, because a lower limit on that type's flow will do.
        coverRows = needs
            .Keys.Where(trip => costs.UnhauledTrain is not null || networks.Count(n => n.Type.MayHaul[trip]) > 1)
            .ToDictionary(trip => trip, trip => solver.MakeConstraint(needs[trip], double.PositiveInfinity));
        foreach ((LocomotiveType type, TimeSpaceNetwork network) in networks)
        {
            AddFlow(type, network, isFree);
        }

        if (costs.UnhauledTrain is double trainCost)
        {
            AllowUnhauledTrains(trainCost);
        }
    }

    public void Dispose() => solver.Dispose();

    public bool Solve(Deadline deadline) => solver.Solve(deadline);

    /// <summary>
    /// After solving: how many locomotives of each type go with each trip of the trains that are hauled. The dive
    /// rounds up the fractions that are nearest to whole and solves again, until no fraction is left or the time is up.
    /// </summary>
    public List<TypeOnTrip> Dive(Deadline deadline)
    {
        while (true)
        {
            // The solution must be read before a limit changes.
            List<TypeOnTrip> assignment = ReadAssignment();
            SolvedVariable[] fractions = FractionsAmong(unhauled.Values);
            if (fractions.Length == 0)
            {
                fractions = FractionsAmong(hauling.Select(haul => haul.Flow));
            }

            int toRound = 1 + (fractions.Length / parameters.FractionsPerRounding);
            foreach (SolvedVariable fraction in fractions.OrderByDescending(f => f.Value % 1).Take(toRound))
            {
                fraction.Variable.SetLb(Math.Ceiling(fraction.Value));
            }

            if (fractions.Length == 0 || !Solve(deadline))
            {
                return assignment;
            }
        }
    }

    private static SolvedVariable[] FractionsAmong(IEnumerable<Variable> variables) =>
        [
            .. variables
                .Select(variable => new SolvedVariable(variable, variable.SolutionValue()))
                .Where(solved => solved.Value % 1 is > Tolerance and < 1 - Tolerance),
        ];

    private List<TypeOnTrip> ReadAssignment()
    {
        HashSet<int> leftTrains =
        [
            .. unhauled.Keys.Where(train => unhauled[train].SolutionValue() >= parameters.RoundingThreshold),
        ];
        return
        [
            .. hauling
                .Where(haul => !leftTrains.Contains(problem.Trips[haul.Trip].Train))
                .Select(haul => new TypeOnTrip(haul.Type, haul.Trip, haul.Flow.SolutionValue())),
        ];
    }

    private void AddFlow(LocomotiveType type, TimeSpaceNetwork network, Func<int, bool> isFree)
    {
        HashSet<int> exits = [.. network.LastNodes];
        Constraint[] balances = new Constraint[network.NodeCount];
        for (int node = 0; node < balances.Length; node++)
        {
            balances[node] = solver.MakeConstraint(0, exits.Contains(node) ? mostFlow : 0);
        }

        foreach (TimeSpaceArc arc in network.Arcs.Where(arc => arc.Tail != arc.Head))
        {
            // Hauling is priced like riding, which only adds a constant to the objective.
            bool mayHaul = arc.MayBeHauledBy(type);
            Variable flow = AddVariable(mostFlow, mayHaul && isFree(arc.Trip) ? 0 : arc.Metres * costs.Metre);
            balances[arc.Tail].SetCoefficient(flow, -1);
            balances[arc.Head].SetCoefficient(flow, 1);
            if (mayHaul)
            {
                CountAsHauling(new HaulingVariable(type, arc.Trip, flow));
            }
        }

        foreach ((int node, int given) in network.SourceNodes().CountBy(node => node))
        {
            Variable entering = AddVariable(problem.SizesFleet ? mostFlow : given, costs.Locomotive);
            balances[node].SetCoefficient(entering, 1);
        }
    }

    private void CountAsHauling(HaulingVariable haul)
    {
        hauling.Add(haul);
        if (coverRows.TryGetValue(haul.Trip, out Constraint? row))
        {
            row.SetCoefficient(haul.Flow, 1);
        }
        else
        {
            haul.Flow.SetLb(needs.GetValueOrDefault(haul.Trip));
        }
    }

    /// <summary>A train of which only some trips are in the programme costs that share of a whole train.</summary>
    private void AllowUnhauledTrains(double lightestCost)
    {
        decimal lightest = problem.Trains.Min(train => train.Load.Weight);
        foreach (IGrouping<int, int> trips in coverRows.Keys.GroupBy(trip => problem.Trips[trip].Train))
        {
            TrainToHaul train = problem.Trains[trips.Key];
            double weightRatio = Math.Min((double)train.Load.Weight / (double)lightest, parameters.MostWeightRatio);
            Variable isUnhauled = AddVariable(1, lightestCost * weightRatio * trips.Count() / train.Trips.Length);
            unhauled[trips.Key] = isUnhauled;
            foreach (int trip in trips)
            {
                coverRows[trip].SetCoefficient(isUnhauled, needs[trip]);
            }
        }
    }

    private Variable AddVariable(int most, double cost)
    {
        Variable variable = solver.MakeNumVar(0, most, "");
        solver.Objective().SetCoefficient(variable, cost);
        return variable;
    }

    /// <summary>The flow of a type on the arc of a trip that the type may haul.</summary>
    private sealed record HaulingVariable(LocomotiveType Type, int Trip, Variable Flow);

    private readonly record struct SolvedVariable(Variable Variable, double Value);
}
