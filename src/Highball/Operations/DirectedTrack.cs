using Highball.Model;

namespace Highball.Operations;

/// <summary>One track of one section, in one direction that it serves. A single track is two lanes.</summary>
/// <param name="Index">The position in <see cref="OperatingModel.Tracks"/>.</param>
/// <param name="Section">The section.</param>
/// <param name="From">Where trains enter.</param>
/// <param name="Number">The track's number, from 1.</param>
/// <param name="Opposite">The other lane of a single track, or -1.</param>
/// <param name="Separation">The section's separation rules.</param>
internal sealed record DirectedTrack(
    int Index,
    Section Section,
    Station From,
    int Number,
    int Opposite,
    Separation Separation
)
{
    public Station To { get; } = Section.Beyond(From);
}
