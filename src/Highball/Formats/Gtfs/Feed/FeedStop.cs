namespace Highball.Formats;

/// <summary>A stop or a station of a feed.</summary>
internal sealed class FeedStop(string id, string name, GeoPosition? position)
{
    private const double MetresPerKm = 1000;

    public string Id => id;

    public string Name => name;

    public GeoPosition? Position { get; set; } = position;

    /// <summary>The ids and codes of the station and of its platforms.</summary>
    public HashSet<string> Codes { get; } = [];

    /// <summary>The distance in a straight line; null unless both positions are known.</summary>
    public double? KmTo(GeoPosition? other) => other is null ? null : Position?.MetresTo(other.Value) / MetresPerKm;

    public override string ToString() => name.Length > 0 ? name : id;
}
