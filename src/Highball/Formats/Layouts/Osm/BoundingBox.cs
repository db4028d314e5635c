using System.Globalization;

namespace Highball.Formats;

/// <summary>A part of the map, in degrees.</summary>
internal sealed record BoundingBox(double West, double South, double East, double North)
{
    public const string Form = "west,south,east,north in degrees, such as 6.94,50.93,6.97,50.96";

    private bool IsValid =>
        West < East
        && South < North
        && new GeoPosition(West, South).IsOnGlobe
        && new GeoPosition(East, North).IsOnGlobe;

    /// <summary>
    /// Null unless the text is in <see cref="Form"/>. A table may put | between the numbers, which may then have
    /// decimal commas.
    /// </summary>
    public static BoundingBox? Parse(string text)
    {
        string[] parts = text.Contains('|') ? text.Replace(',', '.').Split('|') : text.Split(',');
        if (Array.ConvertAll(parts, ParseDegrees) is not [double west, double south, double east, double north])
        {
            return null;
        }

        BoundingBox box = new(west, south, east, north);
        return box.IsValid ? box : null;
    }

    public bool Contains(GeoPosition position) =>
        West <= position.Longitude
        && position.Longitude <= East
        && South <= position.Latitude
        && position.Latitude <= North;

    private static double? ParseDegrees(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double degrees) ? degrees : null;
}
