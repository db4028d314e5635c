using System.Xml.Linq;
using Highball.Model;

namespace Highball.Formats;

/// <summary>What both versions of railML do alike with speeds.</summary>
internal static class RailMlSpeeds
{
    /// <summary>A branch's speed counts only if it is at least this.</summary>
    private const double LeastKmh = 1;

    /// <summary>The lowest speed that the branches give in an attribute; null if none gives a speed.</summary>
    public static double? LowestKmh(this IEnumerable<XElement?> branches, string attribute) =>
        branches.Select(branch => branch.Number(attribute)).Where(kmh => kmh >= LeastKmh).Min();

    /// <summary>Adds limits of one role to a piece. The roles must be added in their order.</summary>
    public static void AddLimits(TrackPiece piece, SpeedLimit[] limits, ProfileRole role)
    {
        if (role == ProfileRole.Replacing)
        {
            piece.ReplaceLimits(limits);
        }
        else
        {
            piece.Limits.AddRange(limits);
        }
    }
}
