using Google.OrTools.LinearSolver;
using Highball.Model;
using Highball.Optimization;

namespace Highball.Capacity;

/// <summary>
/// A set of upgrades that the master problem proposes, and a bound on what any set carries, in units.
/// </summary>
internal sealed record UpgradeProposal(Upgrade[] Upgrades, double Bound);

/// <summary>
/// The master problem of <see cref="UpgradeSearch"/>: an integer programme that buys upgrades within the budget. Each
/// dual solution of the flow is a Benders cut, which limits the pairs that a set of upgrades can carry. An instance is
/// solved once.
/// </summary>
internal sealed class UpgradeMasterProblem : IDisposable
{
    /// <summary>Costs are scaled so that the budget is this much, which suits the solver's tolerances.</summary>
    private const double ScaledBudget = 1000;

    /// <summary>A binary variable with a value above this is 1.</summary>
    private const double BinaryThreshold = 0.5;

    private readonly Solver solver = LinearPrograms.NewIntegerMaximisation(UpgradeParameters.Default.MostMasterNodes);
    private readonly double[] capacities;
    private readonly Upgrade[] upgrades;
    private readonly decimal budget;
    private readonly Variable[] isBought;
    private readonly Variable carriedPairs;
    private readonly Dictionary<int, List<CapacityIncrease>> increasesByElement = [];

    /// <param name="capacities">By element: its capacity without any upgrade.</param>
    /// <param name="upgrades">The upgrades to choose from.</param>
    /// <param name="budget">The most that they may cost.</param>
    /// <param name="cuts">The dual solutions found so far.</param>
    /// <param name="leastUnits">What the cuts must allow a set to carry.</param>
    /// <param name="mostUnits">No set needs to be allowed more than this.</param>
    public UpgradeMasterProblem(
        double[] capacities,
        Upgrade[] upgrades,
        decimal budget,
        List<Appraisal> cuts,
        double leastUnits,
        double mostUnits
    )
    {
        this.capacities = capacities;
        this.upgrades = upgrades;
        this.budget = budget;
        isBought = Array.ConvertAll(upgrades, _ => solver.MakeBoolVar(""));
        carriedPairs = solver.MakeNumVar(
            Math.Max(0, leastUnits) / Distribution.Unit,
            mostUnits / Distribution.Unit,
            ""
        );
        AddBudget();
        AddCapacityIncreases();
        foreach (Appraisal cut in cuts.DistinctBy(cut => (cut.Constant, cut.PricesKey())))
        {
            AddCut(cut);
        }
    }

    public void Dispose() => solver.Dispose();

    /// <summary>
    /// Forbids these sets, and every set that holds one of them. The solver keeps the budget only within its tolerance,
    /// but it keeps this exactly.
    /// </summary>
    public void Exclude(IEnumerable<Upgrade[]> sets)
    {
        foreach (Upgrade[] set in sets)
        {
            Constraint notAll = solver.MakeConstraint(double.NegativeInfinity, set.Length - 1);
            foreach (Upgrade upgrade in set)
            {
                notAll.SetCoefficient(isBought[Array.IndexOf(upgrades, upgrade)], 1);
            }
        }
    }

    /// <summary>The set that the cuts allow to carry the most; null if none is found by the deadline.</summary>
    public UpgradeProposal? MaximiseFlow(Deadline deadline)
    {
        solver.Objective().SetCoefficient(carriedPairs, 1);
        if (!solver.SolveInteger(deadline))
        {
            return null;
        }

        return new UpgradeProposal(BoughtUpgrades(), Distribution.Unit * solver.Objective().BestBound());
    }

    /// <summary>The cheapest set that the cuts allow to carry enough; null if none is found by the deadline.</summary>
    public Upgrade[]? MinimiseCost(Deadline deadline)
    {
        foreach ((Upgrade upgrade, Variable bought) in upgrades.Zip(isBought))
        {
            solver.Objective().SetCoefficient(bought, -ScaledCost(upgrade));
        }

        return solver.SolveInteger(deadline) ? BoughtUpgrades() : null;
    }

    private Upgrade[] BoughtUpgrades() =>
        [.. upgrades.Where((_, index) => isBought[index].SolutionValue() > BinaryThreshold)];

    private double ScaledCost(Upgrade upgrade) =>
        ScaledBudget / Math.Max(UpgradeSearch.LeastCost, (double)budget) * (double)Math.Min(upgrade.Cost, budget);

    private void AddBudget()
    {
        Constraint spending = solver.MakeConstraint(0, ScaledBudget);
        foreach ((Upgrade upgrade, Variable bought) in upgrades.Zip(isBought))
        {
            bought.SetUb(upgrade.Cost <= budget ? 1 : 0);
            spending.SetCoefficient(bought, ScaledCost(upgrade));
        }
    }

    /// <summary>An increase can be used only if its upgrade is bought, and each element uses one at most.</summary>
    private void AddCapacityIncreases()
    {
        foreach ((Upgrade upgrade, Variable bought) in upgrades.Zip(isBought))
        {
            foreach ((Element element, Distribution capacity) in upgrade.Changes)
            {
                double addedUnits = capacity.Mean - capacities[element.Index];
                if (addedUnits > 0)
                {
                    Variable isUsed = solver.MakeNumVar(0, 1, "");
                    solver.Add(isUsed <= bought);
                    increasesByElement.TryAdd(element.Index, []);
                    increasesByElement[element.Index].Add(new CapacityIncrease(isUsed, addedUnits / Distribution.Unit));
                }
            }
        }

        foreach (List<CapacityIncrease> increases in increasesByElement.Values.Where(increases => increases.Count > 1))
        {
            Variable[] areUsed = [.. increases.Select(increase => increase.IsUsed)];
            solver.Add(areUsed.Sum() <= 1);
        }
    }

    private void AddCut(Appraisal cut)
    {
        double pairsWithoutUpgrades = cut.BoundAt(capacities) / Distribution.Unit;
        Constraint row = solver.MakeConstraint(double.NegativeInfinity, pairsWithoutUpgrades);
        row.SetCoefficient(carriedPairs, 1);

        // No single increase needs to lift a cut beyond the most that matters. This tightens the programme a good deal.
        double mostUsefulLift = Math.Max(0, carriedPairs.Ub() - pairsWithoutUpgrades);
        foreach ((int element, double price) in cut.Prices)
        {
            if (increasesByElement.TryGetValue(element, out List<CapacityIncrease>? increases))
            {
                foreach (CapacityIncrease increase in increases)
                {
                    row.SetCoefficient(increase.IsUsed, -Math.Min(price * increase.Pairs, mostUsefulLift));
                }
            }
        }
    }

    /// <summary>The pairs that one upgrade adds to one element's capacity.</summary>
    private sealed record CapacityIncrease(Variable IsUsed, double Pairs);
}
