using Highball.Model;

namespace Highball.Operations;

/// <summary>
/// One track of one section, in one direction that it serves. A track that serves both is two directed tracks.
/// </summary>
/// <param name="Index">The position in <see cref="OperatingModel.Tracks"/>.</param>
/// <param name="Section">The section.</param>
/// <param name="From">The station where trains enter.</param>
/// <param name="Number">The track's number in the tables, from 1.</param>
/// <param name="Opposite">The index of the same track in the other direction, or <see cref="NoOpposite"/>.</param>
/// <param name="Separation">How far apart trains must keep on it.</param>
internal sealed record DirectedTrack(
    int Index,
    Section Section,
    Station From,
    int Number,
    int Opposite,
    Separation Separation
)
{
    public const int NoOpposite = -1;

    /// <summary>The station where trains leave.</summary>
    public Station To { get; } = Section.Beyond(From);

    /// <summary>The position of its section and direction in <see cref="OperatingModel.DirectedSections"/>.</summary>
    public int DirectedSection { get; } = Operations.DirectedSection.IndexOf(Section, From);

    /// <summary>
    /// Whether the track normally serves the other direction, so that a train takes it only if it must.
    /// </summary>
    public bool IsOtherLine { get; } = int.IsOddInteger(Number) != int.IsOddInteger(Section.DefaultTrack(From));

    public bool ServesBothDirections => Opposite != NoOpposite;
}
