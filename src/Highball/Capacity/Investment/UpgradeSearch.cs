using Highball.Model;
using Highball.Optimization;

namespace Highball.Capacity;

/// <summary>
/// Chooses upgrades by Benders' decomposition. The <see cref="UpgradeMasterProblem"/> proposes the set that all cuts so
/// far allow to carry the most. That set's flow gives a new cut, and this repeats until a set carries what it was
/// allowed. In this way upgrades that help only together are found.
/// </summary>
internal sealed class UpgradeSearch(IFlowModel model, double[] capacities, Upgrade[] upgrades)
{
    /// <summary>Stands in for a cost of zero where a cost is a divisor.</summary>
    public const double LeastCost = 1e-9;

    /// <summary>The solvers' noise, in units.</summary>
    private const double Tolerance = 20;

    /// <summary>The master problem can't tell apart costs that differ by less than this share of the budget.</summary>
    private const decimal CostTolerance = 1e-4m;

    private static readonly UpgradeParameters Parameters = UpgradeParameters.Default;

    /// <summary>The dual solution of every flow so far.</summary>
    private readonly List<Appraisal> cuts = [];

    /// <summary>
    /// Chooses the best upgrades within the budget, if there is a budget, and ranks all the upgrades.
    /// </summary>
    public UpgradeChoice Choose(decimal? budget, Deadline deadline)
    {
        double carriedWithout = Appraise([], deadline.WithGrace(Parameters.FirstFlowGraceSeconds)).Value;
        if (budget is not decimal money)
        {
            return new UpgradeChoice(Rank(upgrades, areChosen: false, carriedWithout, deadline), null, null);
        }

        Deadline choosingDeadline = deadline.Share(Parameters.ChoosingShare);
        double firstBound = BoundWithAllUpgrades(choosingDeadline);
        UpgradeSet greedy = BuyGreedily(money, choosingDeadline.Share(Parameters.GreedyShare));
        (UpgradeSet best, double bound) = MaximiseFlow(greedy, firstBound, money, choosingDeadline);
        UpgradeSet cheapest = MinimiseCost(best, money, choosingDeadline);
        Upgrade[] chosen = DropUselessFreeUpgrades(cheapest, choosingDeadline);

        RankedUpgrade[] ranked = Rank(chosen, areChosen: true, carriedWithout, deadline);
        Figure carried = CapacityFigures.AtMost(best.Carried, bound, "all sets of upgrades within the budget");
        return new UpgradeChoice(ranked, budget, carried);
    }

    private static decimal CostOf(Upgrade[] set) => set.Sum(upgrade => upgrade.Cost);

    private static string KeyOf(Upgrade[] set) => string.Join('\n', set.Select(upgrade => upgrade.Id));

    private static double PerCost(double? gain, Upgrade upgrade) =>
        (gain ?? 0) / Math.Max(LeastCost, (double)upgrade.Cost);

    /// <summary>The dearest upgrades of a set, as few as exceed the budget together.</summary>
    private static Upgrade[] PartOverBudget(Upgrade[] set, decimal budget)
    {
        Upgrade[] dearestFirst = [.. set.OrderByDescending(upgrade => upgrade.Cost)];
        int count = 1;
        while (CostOf(dearestFirst[..count]) <= budget)
        {
            count++;
        }

        return dearestFirst[..count];
    }

    private double BoundWithAllUpgrades(Deadline deadline)
    {
        Appraise(upgrades, deadline);
        double[] upgraded = CapacitiesWith(upgrades);
        return cuts.Min(cut => cut.BoundAt(upgraded));
    }

    /// <summary>A set to start from. It buys what widens the present bottlenecks the most for its cost.</summary>
    private UpgradeSet BuyGreedily(decimal budget, Deadline deadline)
    {
        Upgrade[] bought = [];
        Appraisal appraisal = Appraise(bought, deadline);
        UpgradeSet best = new(bought, appraisal.Value);
        while (!deadline.HasPassed)
        {
            Upgrade? next = MostGainfulUpgrade(bought, appraisal, budget - CostOf(bought));
            if (next is null)
            {
                break;
            }

            bought = [.. bought, next];
            appraisal = Appraise(bought, deadline);
            if (appraisal.Value > best.Carried + Tolerance)
            {
                best = new UpgradeSet(bought, appraisal.Value);
            }
        }

        return best;
    }

    /// <summary>The affordable upgrade that lifts a cut the most for its cost; null if none lifts the cut.</summary>
    private Upgrade? MostGainfulUpgrade(Upgrade[] bought, Appraisal cut, decimal moneyLeft)
    {
        double boundBefore = cut.BoundAt(CapacitiesWith(bought));
        Upgrade? best = null;
        double bestGainPerCost = 0;
        foreach (Upgrade upgrade in upgrades.Except(bought).Where(upgrade => upgrade.Cost <= moneyLeft))
        {
            double gain = cut.BoundAt(CapacitiesWith([.. bought, upgrade])) - boundBefore;
            if (gain > Tolerance && PerCost(gain, upgrade) > bestGainPerCost)
            {
                best = upgrade;
                bestGainPerCost = PerCost(gain, upgrade);
            }
        }

        return best;
    }

    /// <summary>Finds the set that carries the most within the budget, and lowers the bound towards it.</summary>
    private (UpgradeSet Best, double Bound) MaximiseFlow(
        UpgradeSet best,
        double bound,
        decimal budget,
        Deadline deadline
    )
    {
        HashSet<string> tried = [];
        List<Upgrade[]> overBudget = [];
        while (bound > best.Carried + Tolerance)
        {
            using UpgradeMasterProblem master = new(capacities, upgrades, budget, cuts, 0, bound + Tolerance);
            master.Exclude(overBudget);
            UpgradeProposal? proposal = master.MaximiseFlow(deadline);
            if (proposal is null)
            {
                break;
            }

            bound = Math.Min(bound, proposal.Bound);
            if (!tried.Add(KeyOf(proposal.Upgrades)))
            {
                break;
            }

            double carried = Appraise(proposal.Upgrades, deadline).Value;
            if (CostOf(proposal.Upgrades) > budget)
            {
                overBudget.Add(PartOverBudget(proposal.Upgrades, budget));
            }
            else if (carried > best.Carried + Tolerance)
            {
                best = new UpgradeSet(proposal.Upgrades, carried);
            }
        }

        return (best, bound);
    }

    /// <summary>Finds the cheapest set that carries as much as the best set.</summary>
    private UpgradeSet MinimiseCost(UpgradeSet best, decimal budget, Deadline deadline)
    {
        double enough = best.Carried - Tolerance;
        HashSet<string> tried = [];
        List<Upgrade[]> noCheaper = [];
        while (CostOf(best.Upgrades) > 0 && noCheaper.Count < Parameters.MostCloseCosts)
        {
            using UpgradeMasterProblem master = new(
                capacities,
                upgrades,
                budget,
                cuts,
                enough,
                best.Carried + Tolerance
            );
            master.Exclude(noCheaper);
            Upgrade[]? proposed = master.MinimiseCost(deadline);
            if (proposed is null || CostOf(proposed) > CostOf(best.Upgrades) + (CostTolerance * budget))
            {
                break;
            }

            if (CostOf(proposed) >= CostOf(best.Upgrades))
            {
                noCheaper.Add(proposed);
            }
            else if (!tried.Add(KeyOf(proposed)))
            {
                break;
            }
            else if (Appraise(proposed, deadline).Value >= enough)
            {
                best = best with { Upgrades = proposed };
            }
        }

        return best;
    }

    /// <summary>An upgrade that costs nothing may be in the cheapest set without being needed.</summary>
    private Upgrade[] DropUselessFreeUpgrades(UpgradeSet set, Deadline deadline)
    {
        Upgrade[] kept = set.Upgrades;
        if (deadline.HasPassed)
        {
            return kept;
        }

        foreach (Upgrade free in set.Upgrades.Where(upgrade => upgrade.Cost == 0))
        {
            Upgrade[] others = [.. kept.Except([free])];
            if (Appraise(others, deadline).Value >= set.Carried - Tolerance)
            {
                kept = others;
            }
        }

        return kept;
    }

    /// <summary>Measures each upgrade's gain alone and with a set of others, and lists the best first.</summary>
    /// <param name="set">The chosen upgrades; without a budget, all of them.</param>
    /// <param name="areChosen">Whether the set was chosen within a budget.</param>
    /// <param name="carriedWithout">What the network carries without any upgrade.</param>
    /// <param name="deadline">The gains that are not measured by then are unknown. The set's come first.</param>
    private RankedUpgrade[] Rank(Upgrade[] set, bool areChosen, double carriedWithout, Deadline deadline)
    {
        double carriedWithSet = Appraise(set, deadline).Value;
        List<RankedUpgrade> ranked = [];
        foreach (Upgrade upgrade in upgrades.OrderByDescending(set.Contains))
        {
            double? alone = TimelyGain.Measure(() => Appraise([upgrade], deadline).Value - carriedWithout, deadline);
            double? together = TimelyGain.Measure(() => GainWithSet(upgrade), deadline);
            ranked.Add(new RankedUpgrade(upgrade, areChosen && set.Contains(upgrade), alone, together));
        }

        return
        [
            .. ranked
                .OrderByDescending(entry => entry.IsChosen)
                .ThenByDescending(entry => PerCost(entry.IsChosen ? entry.Together : entry.Alone, entry.Upgrade))
                .ThenByDescending(entry => PerCost(entry.Together, entry.Upgrade)),
        ];

        double GainWithSet(Upgrade upgrade) =>
            set.Contains(upgrade)
                ? carriedWithSet - Appraise([.. set.Except([upgrade])], deadline).Value
                : Appraise([.. set, upgrade], deadline).Value - carriedWithSet;
    }

    /// <summary>Each element has the greatest of the capacities that it is given.</summary>
    private double[] CapacitiesWith(Upgrade[] set)
    {
        double[] upgraded = [.. capacities];
        foreach ((Element element, Distribution capacity) in set.SelectMany(upgrade => upgrade.Changes))
        {
            upgraded[element.Index] = Math.Max(upgraded[element.Index], capacity.Mean);
        }

        return upgraded;
    }

    /// <summary>Solves the flow with a set of upgrades, and keeps its dual solution as a cut.</summary>
    private Appraisal Appraise(Upgrade[] set, Deadline deadline)
    {
        Appraisal appraisal = model.Appraise(CapacitiesWith(set), deadline);
        cuts.Add(appraisal);
        return appraisal;
    }

    /// <summary>Some upgrades, and the units that the network carries with them.</summary>
    private sealed record UpgradeSet(Upgrade[] Upgrades, double Carried);
}
