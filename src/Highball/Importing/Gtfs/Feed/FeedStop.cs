using Highball.Formats;

namespace Highball.Importing;

/// <summary>A stop or a station of a feed.</summary>
internal sealed class FeedStop(string id, string name, GeoPosition? position)
{
    private const double MetresPerKm = 1000;

    public string Id => id;

    public string Name => name;

    public GeoPosition? Position { get; set; } = position;

    /// <summary>The latitude and the longitude as the feed has them.</summary>
    public required string WrittenPosition { get; init; }

    /// <summary>What a fault calls the table of stops.</summary>
    public required string File { get; init; }

    public required int Row { get; init; }

    /// <summary>The ids and codes of the station and of its platforms.</summary>
    public HashSet<string> Codes { get; } = [];

    /// <summary>The distance in a straight line; null unless both positions are known.</summary>
    public double? KmTo(GeoPosition? other) => other is null ? null : Position?.MetresTo(other.Value) / MetresPerKm;

    public override string ToString() => name.Length > 0 ? name : id;
}
