using Highball.Model;

namespace Highball.Formats;

/// <summary>Flattens the globe round one place, which is near enough for a station.</summary>
internal sealed class Globe(double originLongitude, double originLatitude)
{
    private const double MetresPerDegree = 111_195;

    public Point Flatten(double longitude, double latitude) =>
        new(
            Math.Round(
                (longitude - originLongitude) * MetresPerDegree * Math.Cos(double.DegreesToRadians(originLatitude)),
                2
            ),
            Math.Round((latitude - originLatitude) * MetresPerDegree, 2)
        );

    public static double Metres(double longitude, double latitude, double toLongitude, double toLatitude) =>
        MetresPerDegree
        * double.Hypot(
            (toLongitude - longitude) * Math.Cos(double.DegreesToRadians((latitude + toLatitude) / 2)),
            toLatitude - latitude
        );
}
