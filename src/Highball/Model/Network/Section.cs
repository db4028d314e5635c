namespace Highball.Model;

/// <summary>The line between two neighbouring stations, in both directions.</summary>
/// <param name="Index">The position in <see cref="Network.Sections"/>.</param>
/// <param name="From">The station that odd tracks lead from.</param>
/// <param name="To">The station that odd tracks lead to.</param>
/// <param name="LengthKm">Greater than zero.</param>
internal sealed record Section(int Index, Station From, Station To, decimal LengthKm)
{
    public const int DefaultTracks = 1;
    public const decimal DefaultSpeedKmh = 100;

    public int Tracks { get; init; } = DefaultTracks;

    public decimal SpeedKmh { get; init; } = DefaultSpeedKmh;

    /// <summary>The section's own headway; null where the scenario's setting holds.</summary>
    public int? HeadwaySeconds { get; init; }

    /// <summary>The length as distances run are added up, to the nearest metre.</summary>
    public int Metres { get; } = (int)Math.Round(LengthKm * 1000);

    public Station Beyond(Station end) => end == From ? To : From;

    /// <summary>The track that a train leaving <paramref name="end"/> takes when its row names none.</summary>
    public int DefaultTrack(Station end) => Tracks == 1 || end == From ? 1 : 2;

    public override string ToString() => $"{From}–{To}";
}
