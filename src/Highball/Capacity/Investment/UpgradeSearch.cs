using Google.OrTools.LinearSolver;
using Highball.Model;
using Highball.Optimization;

namespace Highball.Capacity;

/// <summary>
/// Chooses upgrades by Benders' decomposition. An integer programme picks the set that all proofs so far allow the
/// most. That set's flow gives a new proof, until a set carries what it was allowed. So upgrades that help only
/// together are found.
/// </summary>
internal sealed class UpgradeSearch(IFlowModel model, double[] capacities, Upgrade[] upgrades)
{
    /// <summary>The solvers' noise, in units.</summary>
    private const double Tolerance = 20;

    private readonly List<Appraisal> proofs = [];

    public UpgradeChoice Choose(decimal? budget, Deadline deadline)
    {
        double now = Appraise([], deadline.WithGrace(1));
        (Upgrade[] chosen, double value, double bound) = (budget is null ? upgrades : [], now, double.PositiveInfinity);
        if (budget is decimal money)
        {
            (chosen, value, bound) = Search(money, deadline.Share(0.7));
        }

        double all = Appraise(chosen, deadline);
        RankedUpgrade[] ranked =
        [
            .. upgrades
                .OrderByDescending(chosen.Contains)
                .Select(upgrade => new RankedUpgrade(
                    upgrade,
                    budget is not null && chosen.Contains(upgrade),
                    Within(() => Appraise([upgrade], deadline) - now),
                    Within(() =>
                        chosen.Contains(upgrade)
                            ? all - Appraise([.. chosen.Except([upgrade])], deadline)
                            : Appraise([.. chosen, upgrade], deadline) - all
                    )
                ))
                .OrderByDescending(own =>
                    (own.IsChosen, PerCost(own.IsChosen ? own.Together : own.Alone, own), PerCost(own.Together, own))
                ),
        ];
        return new(
            ranked,
            budget,
            budget is null ? null : CapacityFigures.AtMost(value, bound, "all sets of upgrades within the budget")
        );

        double? Within(Func<double> gain) =>
            !deadline.HasPassed && gain() is double units && !deadline.HasPassed ? Math.Max(0, units) : null;

        static double PerCost(double? gain, RankedUpgrade own) =>
            (gain ?? 0) / Math.Max(1e-9, (double)own.Upgrade.Cost);
    }

    /// <summary>First the most that the budget buys, and then the least that this costs.</summary>
    private (Upgrade[] Chosen, double Value, double Bound) Search(decimal budget, Deadline deadline)
    {
        Appraise(upgrades, deadline);
        double bound = proofs.Min(proof => proof.BoundAt(With(upgrades)));
        (Upgrade[] best, double value) = Greedy(budget, deadline.Share(0.3));
        HashSet<string> tried = [];
        while (
            bound > value + Tolerance && Propose(budget, null, bound, deadline) is (Upgrade[] chosen, double allowed)
        )
        {
            bound = Math.Min(bound, allowed);
            if (!tried.Add(Key(chosen)))
            {
                break;
            }

            (best, value) =
                Appraise(chosen, deadline) is double own
                && own > value + Tolerance
                && chosen.Sum(upgrade => upgrade.Cost) <= budget
                    ? (chosen, own)
                    : (best, value);
        }

        for (
            tried.Clear();
            Propose(budget, value - Tolerance, value, deadline) is (Upgrade[] cheaper, _)
                && cheaper.Sum(upgrade => upgrade.Cost) < best.Sum(upgrade => upgrade.Cost)
                && tried.Add(Key(cheaper));

        )
        {
            best = Appraise(cheaper, deadline) >= value - Tolerance ? cheaper : best;
        }

        foreach (Upgrade idle in best.Where(upgrade => upgrade.Cost == 0 && !deadline.HasPassed).ToArray())
        {
            best = Appraise([.. best.Except([idle])], deadline) >= value - Tolerance ? [.. best.Except([idle])] : best;
        }

        return (best, value, bound);

        static string Key(Upgrade[] set) => string.Join('\n', set.Select(upgrade => upgrade.Id));
    }

    /// <summary>
    /// A set to start from: it buys what widens the present bottlenecks the most for its cost, while it can.
    /// </summary>
    private (Upgrade[] Chosen, double Value) Greedy(decimal budget, Deadline deadline)
    {
        (Upgrade[] chosen, (Upgrade[] Chosen, double Value) best) = ([], ([], Appraise([], deadline)));
        while (!deadline.HasPassed)
        {
            (Appraisal proof, decimal left, double before) = (
                proofs[^1],
                budget - chosen.Sum(upgrade => upgrade.Cost),
                proofs[^1].BoundAt(With(chosen))
            );
            Upgrade? next = upgrades
                .Except(chosen)
                .Where(upgrade => upgrade.Cost <= left)
                .Select(upgrade => (Upgrade: upgrade, Gain: proof.BoundAt(With([.. chosen, upgrade])) - before))
                .Where(own => own.Gain > Tolerance)
                .OrderByDescending(own => own.Gain / Math.Max(1e-9, (double)own.Upgrade.Cost))
                .FirstOrDefault()
                .Upgrade;
            if (next is null)
            {
                break;
            }

            best =
                Appraise(chosen = [.. chosen, next], deadline) is double value && value > best.Value + Tolerance
                    ? (chosen, value)
                    : best;
        }

        return best;
    }

    /// <summary>An element has the greatest of the capacities that it is given.</summary>
    private double[] With(Upgrade[] chosen)
    {
        double[] raised = [.. capacities];
        foreach ((Element element, Distribution capacity) in chosen.SelectMany(upgrade => upgrade.Changes))
        {
            raised[element.Index] = Math.Max(raised[element.Index], capacity.Mean);
        }

        return raised;
    }

    private double Appraise(Upgrade[] chosen, Deadline deadline)
    {
        proofs.Add(model.Appraise(With(chosen), deadline));
        return proofs[^1].Value;
    }

    /// <summary>
    /// The set that is allowed the most, and a bound on that; or the cheapest that is allowed enough.
    /// </summary>
    private (Upgrade[] Chosen, double Allowed)? Propose(decimal budget, double? enough, double most, Deadline deadline)
    {
        using Solver solver = LinearPrograms.NewIntegerMaximisation(mostNodes: 20_000);
        Variable[] buys = Array.ConvertAll(upgrades, _ => solver.MakeBoolVar(""));
        Variable pairs = solver.MakeNumVar(
            Math.Max(0, enough ?? 0) / Distribution.Unit,
            (most + Tolerance) / Distribution.Unit,
            ""
        );
        (Constraint money, double scale) = (solver.MakeConstraint(0, 1000), 1000 / Math.Max(1e-9, (double)budget));
        solver.Objective().SetCoefficient(pairs, enough is null ? 1 : 0);
        Dictionary<int, List<(Variable Used, double More)>> levels = [];
        foreach ((Upgrade upgrade, Variable buy) in upgrades.Zip(buys))
        {
            buy.SetUb(upgrade.Cost <= budget ? 1 : 0);
            money.SetCoefficient(buy, scale * (double)Math.Min(upgrade.Cost, budget));
            solver
                .Objective()
                .SetCoefficient(buy, enough is null ? 0 : -scale * (double)Math.Min(upgrade.Cost, budget));
            foreach (
                (Element element, Distribution capacity) in upgrade.Changes.Where(change =>
                    change.Capacity.Mean > capacities[change.Element.Index]
                )
            )
            {
                Variable used = solver.MakeNumVar(0, 1, "");
                solver.Add(used <= buy);
                (levels[element.Index] = levels.GetValueOrDefault(element.Index) ?? []).Add(
                    (used, (capacity.Mean - capacities[element.Index]) / Distribution.Unit)
                );
            }
        }

        Array.ForEach([.. levels.Values.Where(own => own.Count > 1)], own =>
            solver.Add(own.Select(level => level.Used).ToArray().Sum() <= 1)
        );
        foreach (Appraisal proof in proofs.DistinctBy(proof => (proof.Constant, string.Join(' ', proof.Prices))))
        {
            // No one upgrade need lift a proof beyond the most that matters, which tightens the programme a good deal.
            Constraint limit = solver.MakeConstraint(
                double.NegativeInfinity,
                proof.BoundAt(capacities) / Distribution.Unit
            );
            double lacking = Math.Max(0, pairs.Ub() - limit.Ub());
            limit.SetCoefficient(pairs, 1);
            Array.ForEach(proof.Prices, own =>
                levels
                    .GetValueOrDefault(own.Element)
                    ?.ForEach(level => limit.SetCoefficient(level.Used, -Math.Min(own.Price * level.More, lacking)))
            );
        }

        return solver.SolveInteger(deadline)
            ? (
                [.. upgrades.Where((_, index) => buys[index].SolutionValue() > 0.5)],
                Distribution.Unit * solver.Objective().BestBound()
            )
            : null;
    }
}
