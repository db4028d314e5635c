using Highball.Model;
using Highball.Optimization;

namespace Highball.Capacity;

/// <summary>
/// Chooses upgrades for the greatest chance of carrying a wanted flow, then for the greatest mean flow, and then for
/// the least cost. It is a branch and bound over the upgrades. A branch is bounded by giving each element, at every
/// level of probability, the best capacity that any upgrade still open to that branch would give it.
/// </summary>
/// <param name="risk">The flow.</param>
/// <param name="capacities">By element: its capacity during the outages, without any upgrade.</param>
/// <param name="upgrades">The upgrades to choose from.</param>
/// <param name="wanted">The flow that is wanted, in units.</param>
/// <param name="budget">What the search may spend.</param>
internal sealed class RiskUpgradeSearch(
    RiskModel risk,
    Distribution[] capacities,
    Upgrade[] upgrades,
    double wanted,
    SearchBudget budget
)
{
    /// <summary>Means that differ by no more than so many units differ only by rounding.</summary>
    private const double MeanTolerance = 2;

    private const int ChanceDecimals = 12;
    private const string SetsWithinBudget = "all sets of upgrades within the budget";

    private static readonly UpgradeParameters Parameters = UpgradeParameters.Default;

    private readonly Dictionary<string, Prospect> prospects = [];
    private Upgrade[] best = [];
    private int assessments;
    private bool hasSampled;

    /// <summary>Chooses the best upgrades within the money, if there is any, and ranks all the upgrades.</summary>
    public UpgradeChoice Choose(decimal? money)
    {
        Prospect without = ProspectWith([]);
        if (money is not decimal limit)
        {
            return new UpgradeChoice(Rank(upgrades, areChosen: false, without), null, null) { IsByChance = true };
        }

        Deadline deadline = budget.ForProof(Parameters.ChoosingShare);
        Upgrade[] affordable = Array.FindAll(upgrades, upgrade => upgrade.Cost <= limit);
        Prospect bound = Assess(BestPossible([], affordable));
        Upgrade[] inOrder = [.. affordable.OrderByDescending(upgrade => PromiseOf(upgrade, without, deadline))];
        bool isProved = Branch([], inOrder, limit, deadline) && !hasSampled;

        Prospect reached = ProspectWith(best);
        double mostChance = isProved ? reached.Chance : bound.Chance;
        double mostMean = isProved ? reached.Mean : bound.Mean;
        if (hasSampled)
        {
            // A sample proves nothing, so these bounds rest on no probability.
            double[] greatest = Array.ConvertAll(BestPossible([], affordable), capacity => capacity.Greatest);
            mostMean = risk.Flows.Appraise(greatest, Deadline.Never).Value;
            mostChance = mostMean >= wanted ? 1 : 0;
        }

        Figure mean = CapacityFigures.AtMost(reached.Mean, mostMean, $"{SetsWithinBudget} that give this probability");
        return new UpgradeChoice(Rank(best, areChosen: true, without), money, mean)
        {
            IsByChance = true,
            Chance = new Figure(
                Rounded(reached.Chance),
                Rounded(Math.Max(reached.Chance, mostChance)),
                SetsWithinBudget
            ),
        };
    }

    private static decimal Rounded(double chance) => Math.Round((decimal)chance, ChanceDecimals);

    private static decimal CostOf(Upgrade[] set) => set.Sum(upgrade => upgrade.Cost);

    private static double PerCost(double? gain, Upgrade upgrade) =>
        (gain ?? 0) / Math.Max(UpgradeSearch.LeastCost, (double)upgrade.Cost);

    private static int Compare(Prospect one, Prospect other)
    {
        if (Math.Abs(one.Chance - other.Chance) > RiskModel.Tolerance)
        {
            return one.Chance.CompareTo(other.Chance);
        }

        return Math.Abs(one.Mean - other.Mean) > MeanTolerance ? one.Mean.CompareTo(other.Mean) : 0;
    }

    /// <summary>The order in which upgrades are tried, so that the first branch is a good one.</summary>
    private (double Chance, double Mean) PromiseOf(Upgrade upgrade, Prospect without, Deadline deadline)
    {
        Prospect alone = deadline.HasPassed ? without : ProspectWith([upgrade]);
        return (PerCost(alone.Chance - without.Chance, upgrade), PerCost(alone.Mean - without.Mean, upgrade));
    }

    /// <summary>Tries each way to add open upgrades to those bought. Returns false if it had to stop early.</summary>
    private bool Branch(Upgrade[] bought, Upgrade[] open, decimal moneyLeft, Deadline deadline)
    {
        if (BeatsBest(ProspectWith(bought), CostOf(bought)))
        {
            best = bought;
        }

        for (int next = 0; next < open.Length; next++)
        {
            int mostAssessments = hasSampled ? Parameters.MostSampledSets : Parameters.MostExactSets;
            if (deadline.HasPassed || assessments > mostAssessments)
            {
                return false;
            }

            decimal leastCost = CostOf(bought) + open[next..].Min(upgrade => upgrade.Cost);
            if (!BeatsBest(Assess(BestPossible(bought, open[next..])), leastCost))
            {
                break;
            }

            decimal left = moneyLeft - open[next].Cost;
            Upgrade[] stillOpen = Array.FindAll(open[(next + 1)..], upgrade => upgrade.Cost <= left);
            if (!Branch([.. bought, open[next]], stillOpen, left, deadline))
            {
                return false;
            }
        }

        return true;
    }

    private bool BeatsBest(Prospect prospect, decimal cost)
    {
        int comparison = Compare(prospect, ProspectWith(best));
        return comparison > 0 || (comparison == 0 && cost < CostOf(best));
    }

    /// <summary>Measures each upgrade's gains alone and with a set of others, and lists the best first.</summary>
    private RankedUpgrade[] Rank(Upgrade[] set, bool areChosen, Prospect without)
    {
        List<RankedUpgrade> ranked = [];
        foreach (Upgrade upgrade in upgrades.OrderByDescending(set.Contains))
        {
            RankedUpgrade entry = new(upgrade, areChosen && set.Contains(upgrade), Alone: null, Together: null);
            if (!budget.Deadline.HasPassed)
            {
                Prospect alone = ProspectWith([upgrade]);
                Prospect others = ProspectWith([.. set.Except([upgrade])]);
                Prospect together = ProspectWith([.. set.Union([upgrade])]);
                entry = entry with
                {
                    Alone = alone.Mean - without.Mean,
                    Together = together.Mean - others.Mean,
                    ChanceAlone = alone.Chance - without.Chance,
                    ChanceTogether = together.Chance - others.Chance,
                };
            }

            ranked.Add(entry);
        }

        return
        [
            .. ranked
                .OrderByDescending(entry => entry.IsChosen)
                .ThenByDescending(entry =>
                    PerCost(entry.IsChosen ? entry.ChanceTogether : entry.ChanceAlone, entry.Upgrade)
                )
                .ThenByDescending(entry => PerCost(entry.ChanceTogether, entry.Upgrade))
                .ThenByDescending(entry => PerCost(entry.Alone, entry.Upgrade)),
        ];
    }

    private Prospect ProspectWith(Upgrade[] set)
    {
        string key = string.Join('\n', set.Select(upgrade => upgrade.Id).Order(StringComparer.Ordinal));
        if (!prospects.TryGetValue(key, out Prospect prospect))
        {
            prospect = Assess(CapacitiesWith(set));
            prospects[key] = prospect;
        }

        return prospect;
    }

    private Prospect Assess(Distribution[] upgraded)
    {
        Reliability reliability = risk.AssessAlternative(upgraded, budget);
        assessments++;
        hasSampled |= reliability.Samples > 0;
        return new Prospect(reliability.Chance!.Value.Value, reliability.Distribution.Mean);
    }

    /// <summary>
    /// An upgrade replaces an element's capacity, unless it is in no way better. Of several upgrades of one element,
    /// the one holds that is the likeliest to carry the wanted flow, and then the greatest on average.
    /// </summary>
    private Distribution[] CapacitiesWith(Upgrade[] set)
    {
        Distribution[] upgraded = [.. capacities];
        var changes = upgrades
            .Where(set.Contains)
            .SelectMany(upgrade => upgrade.Changes)
            .Where(change => !capacities[change.Element.Index].IsNoWorseThan(change.Capacity));
        foreach (var ofElement in changes.GroupBy(change => change.Element.Index, change => change.Capacity))
        {
            upgraded[ofElement.Key] = ofElement.MaxBy(capacity => (capacity.AtLeast(wanted), capacity.Mean))!;
        }

        return upgraded;
    }

    /// <summary>Capacities that are no worse than those of the upgrades bought with any of the open ones.</summary>
    private Distribution[] BestPossible(Upgrade[] bought, Upgrade[] open)
    {
        Distribution[] upgraded = CapacitiesWith(bought);
        foreach ((Element element, Distribution capacity) in open.SelectMany(upgrade => upgrade.Changes))
        {
            upgraded[element.Index] = upgraded[element.Index].BestOf(capacity);
        }

        return upgraded;
    }

    /// <summary>The chance of carrying the wanted flow, and the mean flow in units.</summary>
    private readonly record struct Prospect(double Chance, double Mean);
}
