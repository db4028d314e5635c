using Highball.Model;

namespace Highball.Capacity;

/// <summary>
/// Turns units into figures in pairs of trains. They have three decimal places, which is well above the noise of the
/// linear programmes.
/// </summary>
internal static class CapacityFigures
{
    private const int StepsPerPair = 1000;
    private const double UnitsPerStep = Distribution.Unit / StepsPerPair;

    /// <summary>A bound is moved outward by half a step before it is rounded, so that it stays true.</summary>
    private const double RoundingMargin = UnitsPerStep / 2;

    /// <summary>A bound that is within so many units of its value differs only by the solvers' noise.</summary>
    private const double NoiseUnits = 100;

    /// <summary>So many units in pairs.</summary>
    public static decimal Rounded(double units) => (decimal)Math.Round(units / UnitsPerStep) / StepsPerPair;

    /// <summary>A value with an upper bound.</summary>
    public static Figure AtMost(double units, double bound, string over)
    {
        double safeBound = bound - units < NoiseUnits ? units : bound + RoundingMargin;
        return new Figure(Rounded(units), Rounded(safeBound), over);
    }

    /// <summary>A value with a lower bound.</summary>
    public static Figure AtLeast(double units, double bound, string over)
    {
        double safeBound = units - bound < NoiseUnits ? units : Math.Max(0, bound - RoundingMargin);
        return new Figure(Rounded(units), Rounded(safeBound), over);
    }
}
