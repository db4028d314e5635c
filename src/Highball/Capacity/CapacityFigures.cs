using Highball.Model;

namespace Highball.Capacity;

/// <summary>Figures in pairs, to three places, which is well above the noise of the linear programmes.</summary>
internal static class CapacityFigures
{
    public static decimal Rounded(double units) => (decimal)Math.Round(units / 1000) / 1000;

    public static Figure AtMost(double units, double bound, string over) =>
        new(Rounded(units), Rounded(bound - units < 100 ? units : bound + 500), over);

    public static Figure AtLeast(double units, double bound, string over) =>
        new(Rounded(units), Rounded(units - bound < 100 ? units : Math.Max(0, bound - 500)), over);
}
