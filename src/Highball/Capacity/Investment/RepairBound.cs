using Highball.Model;

namespace Highball.Capacity;

/// <summary>
/// A lower bound on the loss of every order of repairs.
/// <para>
/// Each dual solution limits what the network can carry by any day. The limit supposes that all the days so far went to
/// that solution's own elements, the most gainful first, and that a part of a repair brings that part of its gain. The
/// least of these limits at the end of a slice of time holds throughout the slice.
/// </para>
/// </summary>
internal static class RepairBound
{
    /// <summary>Stands for the units that an element without a limit regains, so that sums stay finite.</summary>
    private const double UnlimitedUnits = 1e15;

    private static readonly RepairParameters Parameters = RepairParameters.Default;

    /// <summary>The bound, in units times days.</summary>
    /// <param name="intact">By element: its capacity without any outage.</param>
    /// <param name="outages">The outages to repair.</param>
    /// <param name="appraisals">The dual solutions that the search has met.</param>
    /// <param name="carriedWhenIntact">What the network carries after all the repairs.</param>
    /// <param name="carriedWhenDamaged">What it carries before the first.</param>
    public static double LeastLoss(
        double[] intact,
        Outage[] outages,
        List<Appraisal> appraisals,
        double carriedWhenIntact,
        double carriedWhenDamaged
    )
    {
        double[] damaged = RepairSearch.During(intact, outages);
        IEnumerable<Appraisal> distinct = appraisals
            .DistinctBy(appraisal => appraisal.PricesKey())
            .Take(Parameters.MostDualSolutions);
        RecoveryLimit[] limits = [.. distinct.Select(appraisal => LimitOf(appraisal, intact, damaged, outages))];

        // Nothing is regained until the shortest repair can have ended.
        double shortestDays = outages.Min(outage => (double)outage.Days);
        double lossAtFirst = shortestDays * (carriedWhenIntact - carriedWhenDamaged);

        double totalDays = outages.Sum(outage => (double)outage.Days);
        double sliceDays = (totalDays - shortestDays) / Parameters.BoundSlices;
        double lossLater = 0;
        for (int slice = 1; slice <= Parameters.BoundSlices; slice++)
        {
            double day = shortestDays + (slice * sliceDays);
            double mostCarried = limits.Min(limit => limit.MostCarriedBy(day));
            lossLater += sliceDays * Math.Max(0, carriedWhenIntact - mostCarried);
        }

        return lossAtFirst + lossLater;
    }

    private static RecoveryLimit LimitOf(Appraisal appraisal, double[] intact, double[] damaged, Outage[] outages)
    {
        List<RepairGain> gains = [];
        foreach ((int element, double price) in appraisal.Prices)
        {
            foreach (Outage outage in outages.Where(outage => outage.Element.Index == element))
            {
                double regained = Math.Min(UnlimitedUnits, intact[element] - damaged[element]);
                gains.Add(new RepairGain(price * regained, (double)outage.Days));
            }
        }

        RepairGain[] mostGainfulFirst = [.. gains.OrderByDescending(gain => gain.Units / gain.Days)];
        return new RecoveryLimit(appraisal.BoundAt(damaged), mostGainfulFirst);
    }

    /// <summary>What a repair adds to a dual solution's bound, and how long the repair takes.</summary>
    private readonly record struct RepairGain(double Units, double Days);

    /// <summary>One dual solution's bound before any repair, and the repairs that raise it, in order.</summary>
    private sealed record RecoveryLimit(double BeforeRepairs, RepairGain[] Gains)
    {
        public double MostCarriedBy(double day)
        {
            double gained = 0;
            double daysLeft = day;
            foreach (RepairGain gain in Gains)
            {
                gained += gain.Units * Math.Clamp(daysLeft / gain.Days, 0, 1);
                daysLeft -= gain.Days;
            }

            return BeforeRepairs + gained;
        }
    }
}
