using Highball.Model;

namespace Highball.Formats;

/// <summary>A place on the globe, in degrees. Distances treat the globe as flat, which suits nearby places.</summary>
internal readonly record struct GeoPosition(double Longitude, double Latitude)
{
    private const double MostLongitude = 180;
    private const double MostLatitude = 90;

    private const double MetresPerDegree = 111_195;
    private const int MetreDecimals = 2;

    public bool IsOnGlobe => Math.Abs(Longitude) <= MostLongitude && Math.Abs(Latitude) <= MostLatitude;

    public double MetresTo(GeoPosition other)
    {
        double middleLatitude = (Latitude + other.Latitude) / 2;
        double degreesEast = (other.Longitude - Longitude) * Math.Cos(double.DegreesToRadians(middleLatitude));
        return MetresPerDegree * double.Hypot(degreesEast, other.Latitude - Latitude);
    }

    /// <summary>The place on a drawing, in metres east and north of an origin.</summary>
    public Point RelativeTo(GeoPosition origin)
    {
        double east =
            (Longitude - origin.Longitude) * MetresPerDegree * Math.Cos(double.DegreesToRadians(origin.Latitude));
        double north = (Latitude - origin.Latitude) * MetresPerDegree;
        return new Point(Math.Round(east, MetreDecimals), Math.Round(north, MetreDecimals));
    }
}
