namespace Highball.Optimization;

/// <summary>
/// Positive decimal weights as whole multiples of their greatest common divisor. If the sum would not fit, the unit is
/// coarser and the multiples are rounded up, so that a bound on the multiples still bounds the weights.
/// </summary>
internal sealed class ScaledWeights
{
    private const decimal SmallestDecimal = 1e-28m;

    /// <summary>Half of what a graph may weigh, which leaves room for rounding every weight up.</summary>
    private const long MostUnits = WeightedGraph.MostWeight / 2;

    public ScaledWeights(IReadOnlyList<decimal> weights)
    {
        decimal finestUnitThatFits = weights.Sum() / MostUnits;
        decimal divisor = weights.Aggregate(0m, GreatestCommonDivisor);
        IsExact = finestUnitThatFits <= divisor;
        Unit = IsExact ? divisor : PowerOfTenAtLeast(finestUnitThatFits);
        Multiples = [.. weights.Select(weight => (long)Math.Ceiling(weight / Unit))];
    }

    public decimal Unit { get; }

    /// <summary>Each weight in units.</summary>
    public long[] Multiples { get; }

    /// <summary>Whether the unit divides every weight.</summary>
    public bool IsExact { get; }

    private static decimal GreatestCommonDivisor(decimal a, decimal b) => b == 0 ? a : GreatestCommonDivisor(b, a % b);

    private static decimal PowerOfTenAtLeast(decimal least)
    {
        decimal power = SmallestDecimal;
        while (power < least)
        {
            power *= 10;
        }

        return power;
    }
}
