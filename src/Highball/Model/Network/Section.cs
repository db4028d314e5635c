namespace Highball.Model;

/// <summary>The line between two neighbouring stations, in both directions.</summary>
/// <param name="Index">The position in <see cref="Network.Sections"/>.</param>
/// <param name="From">The station that odd tracks lead from.</param>
/// <param name="To">The station that odd tracks lead to.</param>
/// <param name="LengthKm">The length, which is greater than zero.</param>
internal sealed record Section(int Index, Station From, Station To, decimal LengthKm)
{
    public const int DefaultTracks = 1;
    public const decimal DefaultSpeedKmh = 100;

    private const int MetresPerKm = 1000;

    /// <summary>The number of parallel tracks.</summary>
    public int Tracks { get; init; } = DefaultTracks;

    /// <summary>The line speed.</summary>
    public decimal SpeedKmh { get; init; } = DefaultSpeedKmh;

    /// <summary>The section's own headway; null where the scenario's setting holds.</summary>
    public int? HeadwaySeconds { get; init; }

    /// <summary>The length to the nearest metre, in which the distances that locomotives run are added up.</summary>
    public int Metres { get; } = (int)Math.Round(LengthKm * MetresPerKm);

    /// <summary>The station at the other end of the section.</summary>
    public Station Beyond(Station end) => end == From ? To : From;

    /// <summary>The track that a train leaving <paramref name="end"/> takes when its row names none.</summary>
    public int DefaultTrack(Station end) => Tracks == 1 || end == From ? 1 : 2;

    public override string ToString() => $"{From}–{To}";
}
