using System.Globalization;

namespace Highball.Formats;

/// <summary>A node or a way of OpenStreetMap.</summary>
internal abstract record OsmElement(long Id, Dictionary<string, string> Tags)
{
    private const double LeastSpeed = 1;
    private const double MostSpeed = 600;
    private const double KmPerMile = 1.609344;

    public string? Tag(string key) => Tags.GetValueOrDefault(key);

    /// <summary>A speed limit such as <c>80</c> or <c>50 mph</c>, in km/h; null for any other text.</summary>
    public double? TagAsKmh(string key)
    {
        if (Tag(key) is not string text)
        {
            return null;
        }

        string number = text.Split(' ', ';')[0];
        bool isNumber = double.TryParse(
            number,
            NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out double speed
        );
        if (!isNumber || speed is not (>= LeastSpeed and <= MostSpeed))
        {
            return null;
        }

        return text.Contains("mph", StringComparison.Ordinal) ? speed * KmPerMile : speed;
    }
}

internal sealed record OsmNode(long Id, GeoPosition Position, Dictionary<string, string> Tags) : OsmElement(Id, Tags);

internal sealed record OsmWay(long Id, long[] NodeIds, Dictionary<string, string> Tags) : OsmElement(Id, Tags);
