namespace Highball.Model;

/// <summary>
/// A capacity in pairs of trains a day: one value, or several with their probabilities. Values are in units, which are
/// whole millionths of a pair, held as doubles. So sums and comparisons are exact, and a value can be infinite.
/// </summary>
internal sealed class Distribution
{
    /// <summary>The number of units in one pair of trains a day.</summary>
    public const double Unit = 1e6;

    /// <summary>Merges equal values, drops impossible ones, and scales the probabilities to add up to one.</summary>
    public Distribution(IEnumerable<(double Value, double Probability)> outcomes)
    {
        IEnumerable<KeyValuePair<double, double>> probabilityByValue = outcomes
            .Where(outcome => outcome.Probability > 0)
            .AggregateBy(outcome => outcome.Value, 0.0, (sum, outcome) => sum + outcome.Probability);
        KeyValuePair<double, double>[] ascending = [.. probabilityByValue.OrderBy(entry => entry.Key)];
        double total = ascending.Sum(entry => entry.Value);
        Outcomes = Array.ConvertAll(ascending, entry => (entry.Key, entry.Value / total));
    }

    private Distribution(double value) => Outcomes = [(value, 1)];

    /// <summary>The capacity of an element that has no limit.</summary>
    public static Distribution Unlimited { get; } = new(double.PositiveInfinity);

    /// <summary>The values in ascending order, with their probabilities.</summary>
    public (double Value, double Probability)[] Outcomes { get; }

    public bool IsCertain => Outcomes.Length == 1;

    public double Least => Outcomes[0].Value;

    public double Greatest => Outcomes[^1].Value;

    /// <summary>The mean, rounded to whole units.</summary>
    public double Mean => Math.Round(Outcomes.Sum(outcome => outcome.Value * outcome.Probability));

    /// <summary>A capacity that is certain.</summary>
    public static Distribution Of(double value) => new(value);

    /// <summary>So many pairs in units.</summary>
    public static double Units(decimal pairs) => (double)Math.Round(pairs * (decimal)Unit);

    /// <summary>So many units in pairs.</summary>
    public static decimal Pairs(double units) => (decimal)Math.Round(units) / (decimal)Unit;

    /// <summary>The probability that the capacity reaches a value.</summary>
    public double AtLeast(double value) =>
        value <= Least ? 1 : Outcomes.Where(outcome => outcome.Value >= value).Sum(outcome => outcome.Probability);

    /// <summary>
    /// The first value at which the cumulative probability exceeds a level. At a uniformly random level from 0 to 1,
    /// this is a random draw from the distribution.
    /// </summary>
    public double Quantile(double level)
    {
        for (int i = 0; i < Outcomes.Length - 1; i++)
        {
            level -= Outcomes[i].Probability;
            if (level < 0)
            {
                return Outcomes[i].Value;
            }
        }

        return Greatest;
    }

    /// <summary>The distribution of a function of the capacity.</summary>
    public Distribution Select(Func<double, double> change) =>
        new(Outcomes.Select(outcome => (change(outcome.Value), outcome.Probability)));

    /// <summary>What this capacity and an independent one carry one after the other, which is the lesser.</summary>
    public Distribution InSeries(Distribution other)
    {
        if (other == Unlimited)
        {
            return this;
        }

        return this == Unlimited ? other : Combine(other, Math.Min);
    }

    /// <summary>What this capacity and an independent one carry side by side, which is their sum.</summary>
    public Distribution InParallel(Distribution other) => Combine(other, (first, second) => first + second);

    /// <summary>Whether this capacity reaches every value at least as often as another does.</summary>
    public bool IsNoWorseThan(Distribution other) =>
        other.Outcomes.All(outcome => AtLeast(outcome.Value) >= other.AtLeast(outcome.Value));

    /// <summary>The capacity that reaches each value as often as the better of this one and another does.</summary>
    public Distribution BestOf(Distribution other)
    {
        List<(double, double)> outcomes = [];
        double above = 0;
        foreach (double value in Outcomes.Concat(other.Outcomes).Select(outcome => outcome.Value).OrderDescending())
        {
            double atLeast = Math.Max(AtLeast(value), other.AtLeast(value));
            outcomes.Add((value, atLeast - above));
            above = atLeast;
        }

        return new Distribution(outcomes);
    }

    private Distribution Combine(Distribution other, Func<double, double, double> combine)
    {
        if (IsCertain && other.IsCertain)
        {
            return Of(combine(Least, other.Least));
        }

        IEnumerable<(double, double)> jointOutcomes =
            from first in Outcomes
            from second in other.Outcomes
            select (combine(first.Value, second.Value), first.Probability * second.Probability);
        return new Distribution(jointOutcomes);
    }
}
