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

    /// <summary>The side of <see cref="From"/> that the section joins; null if the scenario names none.</summary>
    public string? FromSide { get; init; }

    /// <summary>The side of <see cref="To"/> that the section joins; null if the scenario names none.</summary>
    public string? ToSide { get; init; }

    /// <summary>
    /// Whether a track holds one train at a time, so that a follower waits as an opposing train does.
    /// </summary>
    public bool IsOneTrain { get; init; }

    /// <summary>Whether a planned train may take a track of the other direction.</summary>
    public bool IsBothWays { get; init; }

    /// <summary>
    /// What the section offers, such as wires or a loading gauge. A request names those that it needs.
    /// </summary>
    public IReadOnlyList<string> Features { get; init; } = [];

    /// <summary>The longest request that may use the section; null for no limit.</summary>
    public decimal? MaxLengthM { get; init; }

    /// <summary>The heaviest request that may use the section; null for no limit.</summary>
    public decimal? MaxTonnes { get; init; }

    /// <summary>The length to the nearest metre, in which the distances that locomotives run are added up.</summary>
    public int Metres { get; } = (int)Math.Round(LengthKm * MetresPerKm);

    /// <summary>The station at the other end of the section.</summary>
    public Station Beyond(Station end) => end == From ? To : From;

    /// <summary>The side by which the section joins one of its ends; null if the scenario names none.</summary>
    public string? SideAt(Station end) => end == From ? FromSide : ToSide;

    /// <summary>The track that a train leaving <paramref name="end"/> takes when its row names none.</summary>
    public int DefaultTrack(Station end) => Tracks == 1 || end == From ? 1 : 2;

    /// <summary>Equal sections have the same index, which is much quicker to hash than every field.</summary>
    public override int GetHashCode() => Index;

    public override string ToString() => $"{From}–{To}";
}
