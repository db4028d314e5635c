namespace Highball.Optimization;

/// <summary>
/// Positive decimal weights as whole multiples of their greatest common divisor. If the sum would not fit, the unit is
/// coarser and the multiples are rounded up, so that a bound on them still bounds the weights.
/// </summary>
internal sealed class ScaledWeights
{
    public ScaledWeights(IReadOnlyList<decimal> weights)
    {
        decimal total = weights.Sum();
        Unit = weights.Aggregate(0m, CommonDivisor);
        IsExact = total / (WeightedGraph.MostWeight / 2) <= Unit;
        if (!IsExact)
        {
            for (Unit = 1e-28m; Unit < total / (WeightedGraph.MostWeight / 2); )
            {
                Unit *= 10;
            }
        }

        Multiples = [.. weights.Select(weight => (long)Math.Ceiling(weight / Unit))];
    }

    public decimal Unit { get; }

    public long[] Multiples { get; }

    public bool IsExact { get; }

    private static decimal CommonDivisor(decimal a, decimal b) => b == 0 ? a : CommonDivisor(b, a % b);
}
