namespace Highball.Model;

/// <summary>What a row of train_types gives those of its requests that leave the same column blank.</summary>
internal sealed record TrainTypeDefaults(
    decimal? SpeedKmh,
    decimal? LengthM,
    decimal? Tonnes,
    IReadOnlyList<string> Needs,
    IReadOnlyList<string> Classes
);
