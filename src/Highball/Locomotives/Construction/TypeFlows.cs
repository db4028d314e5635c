using Google.OrTools.LinearSolver;
using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>
/// A linear programme with a flow of locomotives for each type, which together haul the legs. It ignores maintenance.
/// Its solution is nearly whole, and says which type should haul which leg.
/// </summary>
internal sealed class TypeFlows : IDisposable
{
    private const double Tolerance = 1e-4;

    private readonly Solver solver = LinearPrograms.NewMinimisation();
    private readonly RosterProblem problem;
    private readonly List<(LocomotiveType Type, int Leg, Variable Count)> hauls = [];
    private readonly Dictionary<int, Variable> undone = [];

    /// <param name="problem">The legs.</param>
    /// <param name="graphs">Each type's moments.</param>
    /// <param name="needs">By leg: how many locomotives of these types it must have.</param>
    /// <param name="isFree">Whether hauling a leg that is not needed costs nothing.</param>
    /// <param name="prices">
    /// What a locomotive and a metre of empty running cost, and a train left if one may be.
    /// </param>
    public TypeFlows(
        RosterProblem problem,
        (LocomotiveType Type, TimeSpaceNetwork Graph)[] graphs,
        Dictionary<int, int> needs,
        Func<int, bool> isFree,
        (double Locomotive, double Metre, double? Train) prices
    )
    {
        this.problem = problem;

        // A leg that only one type may haul needs no row, and bounds on all counts speed the dual simplex method.
        Dictionary<int, Constraint> cover = needs
            .Where(leg => prices.Train is not null || graphs.Count(own => own.Type.MayHaul[leg.Key]) > 1)
            .ToDictionary(leg => leg.Key, leg => solver.MakeConstraint(leg.Value, double.PositiveInfinity));
        int most = 1 + needs.Values.Sum();
        foreach ((LocomotiveType type, TimeSpaceNetwork graph) in graphs)
        {
            HashSet<int> exits = [.. graph.Exits];
            Constraint[] balances =
            [
                .. Enumerable
                    .Range(0, graph.NodeCount)
                    .Select(node => solver.MakeConstraint(0, exits.Contains(node) ? most : 0)),
            ];
            foreach (TimeSpaceArc passage in graph.Passages.Where(passage => passage.Tail != passage.Head))
            {
                // Hauling is priced like riding, which adds a constant.
                bool mayHaul = passage.Leg != Trip.None && type.MayHaul[passage.Leg];
                Variable count = NewCount(most, mayHaul && isFree(passage.Leg) ? 0 : passage.Metres * prices.Metre);
                balances[passage.Tail].SetCoefficient(count, -1);
                balances[passage.Head].SetCoefficient(count, 1);
                if (mayHaul)
                {
                    cover.GetValueOrDefault(passage.Leg)?.SetCoefficient(count, 1);
                    count.SetLb(cover.ContainsKey(passage.Leg) ? 0 : needs.GetValueOrDefault(passage.Leg));
                    hauls.Add((type, passage.Leg, count));
                }
            }

            foreach (
                (int node, int given) in (
                    problem.IsSized ? graph.Entries : graph.Starts.Select(start => graph.Alights[start])
                ).CountBy(node => node)
            )
            {
                balances[node].SetCoefficient(NewCount(problem.IsSized ? most : given, prices.Locomotive), 1);
            }
        }

        foreach (
            IGrouping<int, int> legs in cover
                .Keys.Where(_ => prices.Train is not null)
                .GroupBy(leg => problem.Legs[leg].Train)
        )
        {
            Variable left = undone[legs.Key] = NewCount(
                1,
                prices.Train!.Value * legs.Count() / problem.Trains[legs.Key].Legs.Length
            );
            foreach (int leg in legs)
            {
                cover[leg].SetCoefficient(left, needs[leg]);
            }
        }
    }

    public void Dispose() => solver.Dispose();

    public bool Solve(Deadline deadline) => solver.Solve(deadline);

    /// <summary>
    /// After solving: how many locomotives of each type go with each leg of the trains that are not left. Fractions
    /// that are nearest to whole are rounded up and the rest solved again, until none are left or time is up.
    /// </summary>
    public List<(LocomotiveType Type, int Leg, double Count)> Dive(Deadline deadline)
    {
        while (true)
        {
            double[] counts = [.. hauls.Select(haul => haul.Count.SolutionValue())];
            Dictionary<int, double> left = undone.ToDictionary(
                train => train.Key,
                train => train.Value.SolutionValue()
            );
            (Variable Variable, double Value)[] fractions =
            [
                .. left.Select(train => (undone[train.Key], train.Value)).Where(IsFraction),
            ];
            fractions =
                fractions.Length > 0
                    ? fractions
                    : [.. hauls.Zip(counts, (haul, count) => (haul.Count, count)).Where(IsFraction)];
            foreach (
                (Variable variable, double value) in fractions
                    .OrderByDescending(fraction => fraction.Value % 1)
                    .Take(1 + (fractions.Length / 20))
            )
            {
                variable.SetLb(Math.Ceiling(value));
            }

            if (fractions.Length == 0 || !Solve(deadline))
            {
                return
                [
                    .. hauls
                        .Zip(counts, (haul, count) => (haul.Type, haul.Leg, count))
                        .Where(haul => left.GetValueOrDefault(problem.Legs[haul.Leg].Train) < 0.5),
                ];
            }
        }

        static bool IsFraction((Variable, double Value) variable) =>
            variable.Value % 1 is > Tolerance and < 1 - Tolerance;
    }

    private Variable NewCount(int most, double cost)
    {
        Variable count = solver.MakeNumVar(0, most, "");
        solver.Objective().SetCoefficient(count, cost);
        return count;
    }
}
