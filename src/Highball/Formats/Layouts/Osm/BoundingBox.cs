using System.Globalization;

namespace Highball.Formats;

/// <summary>A part of the map, in degrees.</summary>
internal sealed record BoundingBox(double West, double South, double East, double North)
{
    public const string Form = "west,south,east,north in degrees, such as 6.94,50.93,6.97,50.96";

    /// <summary>Null unless the text is in <see cref="Form"/>. A table may put | between the numbers.</summary>
    public static BoundingBox? Parse(string text) =>
        Array.ConvertAll(text.Contains('|') ? text.Replace(',', '.').Split('|') : text.Split(','), part =>
            double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double degrees)
                ? degrees
                : double.NaN
        )
            is [>= -180 and double west, >= -90 and double south, <= 180 and double east, <= 90 and double north]
        && west < east
        && south < north
            ? new(west, south, east, north)
            : null;

    public bool Contains(double longitude, double latitude) =>
        West <= longitude && longitude <= East && South <= latitude && latitude <= North;
}
