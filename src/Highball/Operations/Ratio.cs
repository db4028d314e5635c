using System.Numerics;

namespace Highball.Operations;

/// <summary>The exact quotient of two decimals, for scaling whole seconds. Results stop at <see cref="Cap"/>.</summary>
internal sealed class Ratio
{
    /// <summary>Longer than any scenario, and small enough to add up.</summary>
    public const int Cap = 100_000_000;

    private readonly BigInteger numerator;
    private readonly BigInteger denominator;

    // The same two numbers if they are small, as they are in all but contrived input; otherwise zero.
    private readonly long smallNumerator;
    private readonly long smallDenominator;

    public Ratio(decimal dividend, decimal divisor)
    {
        numerator = Digits(dividend) * BigInteger.Pow(10, divisor.Scale);
        denominator = Digits(divisor) * BigInteger.Pow(10, dividend.Scale);
        if (numerator <= int.MaxValue && denominator <= int.MaxValue)
        {
            (smallNumerator, smallDenominator) = ((long)numerator, (long)denominator);
        }
    }

    public int Floor(int factor) =>
        smallDenominator > 0
            ? (int)Math.Min(smallNumerator * factor / smallDenominator, Cap)
            : (int)BigInteger.Min(numerator * factor / denominator, Cap);

    public int Ceiling(int factor) =>
        smallDenominator > 0
            ? (int)Math.Min(((smallNumerator * factor) + smallDenominator - 1) / smallDenominator, Cap)
            : (int)BigInteger.Min(((numerator * factor) + denominator - 1) / denominator, Cap);

    private static BigInteger Digits(decimal value)
    {
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(value, bits);
        return new(new decimal(bits[0], bits[1], bits[2], false, 0));
    }
}
