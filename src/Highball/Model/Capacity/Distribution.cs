namespace Highball.Model;

/// <summary>
/// A capacity in pairs of trains a day: one value, or several with their probabilities. Values are whole millionths of
/// a pair, held as doubles, so that sums and comparisons are exact.
/// </summary>
internal sealed class Distribution
{
    public const double Unit = 1e6;

    public Distribution(IEnumerable<(double Value, double Probability)> outcomes)
    {
        (double Value, double Probability)[] merged =
        [
            .. outcomes
                .Where(outcome => outcome.Probability > 0)
                .AggregateBy(outcome => outcome.Value, 0.0, (sum, outcome) => sum + outcome.Probability)
                .Select(sum => (sum.Key, sum.Value))
                .Order(),
        ];
        double total = merged.Sum(outcome => outcome.Probability);
        Outcomes = Array.ConvertAll(merged, outcome => (outcome.Value, outcome.Probability / total));
    }

    private Distribution(double value) => Outcomes = [(value, 1)];

    public static Distribution Unlimited { get; } = new(double.PositiveInfinity);

    /// <summary>In ascending order.</summary>
    public (double Value, double Probability)[] Outcomes { get; }

    public bool IsCertain => Outcomes.Length == 1;

    public double Mean => Math.Round(Outcomes.Sum(outcome => outcome.Value * outcome.Probability));

    public static Distribution Of(double value) => new(value);

    public static double Units(decimal pairs) => (double)Math.Round(pairs * (decimal)Unit);

    public static decimal Pairs(double units) => (decimal)Math.Round(units) / (decimal)Unit;

    public double AtLeast(double value) =>
        value <= Outcomes[0].Value
            ? 1
            : Outcomes.Where(outcome => outcome.Value >= value).Sum(outcome => outcome.Probability);

    public Distribution Select(Func<double, double> change) =>
        new(Outcomes.Select(outcome => (change(outcome.Value), outcome.Probability)));

    /// <summary>What this and an independent other carry one after the other.</summary>
    public Distribution InSeries(Distribution other) =>
        other == Unlimited ? this
        : this == Unlimited ? other
        : With(other, Math.Min);

    /// <summary>What they carry side by side.</summary>
    public Distribution InParallel(Distribution other) => With(other, (one, two) => one + two);

    private Distribution With(Distribution other, Func<double, double, double> join) =>
        IsCertain && other.IsCertain
            ? new(join(Outcomes[0].Value, other.Outcomes[0].Value))
            : new(
                Outcomes.SelectMany(
                    _ => other.Outcomes,
                    (one, two) => (join(one.Value, two.Value), one.Probability * two.Probability)
                )
            );
}
