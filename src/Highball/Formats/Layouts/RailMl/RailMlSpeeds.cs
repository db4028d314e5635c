using System.Xml.Linq;

namespace Highball.Formats;

/// <summary>Reads the speeds of a switch's branches, which both versions of railML give as attributes.</summary>
internal static class RailMlSpeeds
{
    /// <summary>A branch's speed counts only if it is at least this.</summary>
    private const double LeastKmh = 1;

    /// <summary>The lowest speed that the branches give in an attribute; null if none gives a speed.</summary>
    public static double? LowestKmh(this IEnumerable<XElement?> branches, string attribute) =>
        branches.Select(branch => branch.Number(attribute)).Where(kmh => kmh >= LeastKmh).Min();
}
