using System.Numerics;

namespace Highball.Operations;

/// <summary>
/// The exact quotient of two decimals, by which whole seconds are scaled with no rounding error. No result exceeds
/// <see cref="Seconds.Endless"/>.
/// </summary>
internal sealed class ExactRatio
{
    private readonly BigInteger numerator;
    private readonly BigInteger denominator;

    // The numerator and the denominator again if both are small, as they are in all but contrived input; else zero.
    private readonly long smallNumerator;
    private readonly long smallDenominator;

    public ExactRatio(decimal dividend, decimal divisor)
    {
        numerator = Digits(dividend) * BigInteger.Pow(10, divisor.Scale);
        denominator = Digits(divisor) * BigInteger.Pow(10, dividend.Scale);
        if (numerator <= int.MaxValue && denominator <= int.MaxValue)
        {
            smallNumerator = (long)numerator;
            smallDenominator = (long)denominator;
        }
    }

    /// <summary>The factor times the quotient, rounded down.</summary>
    public int Floor(int factor) =>
        smallDenominator > 0
            ? (int)Math.Min(smallNumerator * factor / smallDenominator, Seconds.Endless)
            : (int)BigInteger.Min(numerator * factor / denominator, Seconds.Endless);

    /// <summary>The factor times the quotient, rounded up.</summary>
    public int Ceiling(int factor) =>
        smallDenominator > 0
            ? (int)Math.Min(((smallNumerator * factor) + smallDenominator - 1) / smallDenominator, Seconds.Endless)
            : (int)BigInteger.Min(((numerator * factor) + denominator - 1) / denominator, Seconds.Endless);

    /// <summary>The digits of a decimal as a whole number, without its decimal point.</summary>
    private static BigInteger Digits(decimal value)
    {
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(value, bits);
        return new BigInteger(new decimal(bits[0], bits[1], bits[2], false, 0));
    }
}
