using System.Globalization;
using System.Text.RegularExpressions;

namespace Highball.Formats;

/// <summary>Reads the value of a tag such as <c>maxspeed</c>: a number, in km/h unless a unit follows.</summary>
internal static partial class OsmSpeed
{
    private const double LeastSpeed = 1;
    private const double MostSpeed = 600;
    private const double KmPerMile = 1.609344;
    private const double KmPerNauticalMile = 1.852;

    /// <summary>The km/h; null for a text that is no speed. Of a list such as 100;60, the first is taken.</summary>
    public static double? Parse(string text)
    {
        Match match = Speed().Match(text);
        if (!match.Success)
        {
            return null;
        }

        double speed = double.Parse(match.Groups["number"].Value.Replace(',', '.'), CultureInfo.InvariantCulture);
        if (speed is not (>= LeastSpeed and <= MostSpeed))
        {
            return null;
        }

        return match.Groups["unit"].Value.ToUpperInvariant() switch
        {
            "" or "KM/H" or "KMH" or "KPH" or "KMPH" => speed,
            "MPH" => speed * KmPerMile,
            "KNOTS" => speed * KmPerNauticalMile,
            _ => null,
        };
    }

    /// <summary>A list may have its unit only at its end, as in "60;40 mph".</summary>
    [GeneratedRegex(@"^\s*(?<number>[0-9]+([.,][0-9])?[0-9]*)\s*(;[0-9;.\s]*)?(?<unit>[A-Za-z/]*)\s*(;.*)?$")]
    private static partial Regex Speed();
}
