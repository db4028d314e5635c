using System.Numerics;

namespace Highball.Checking;

/// <summary>An exact rational number, so that no rule is decided by rounding. The denominator is positive.</summary>
internal readonly record struct Fraction(BigInteger Numerator, BigInteger Denominator)
{
    public static implicit operator Fraction(decimal value)
    {
        // A decimal is a whole number of 96 bits, divided by a power of ten.
        int[] bits = decimal.GetBits(value);
        decimal digits = new(bits[0], bits[1], bits[2], isNegative: value < 0, scale: 0);
        return new Fraction(new BigInteger(digits), BigInteger.Pow(10, value.Scale));
    }

    public static Fraction operator *(Fraction a, Fraction b) =>
        new(a.Numerator * b.Numerator, a.Denominator * b.Denominator);

    /// <summary>Divides by a positive number.</summary>
    public static Fraction operator /(Fraction a, Fraction b) =>
        new(a.Numerator * b.Denominator, a.Denominator * b.Numerator);

    public static Fraction operator -(Fraction a, Fraction b) =>
        new((a.Numerator * b.Denominator) - (b.Numerator * a.Denominator), a.Denominator * b.Denominator);

    public bool Exceeds(Fraction other) => (this - other).Numerator > 0;

    /// <summary>Rounds up a number that is not negative.</summary>
    public long Ceiling() => (long)((Numerator + Denominator - 1) / Denominator);
}
