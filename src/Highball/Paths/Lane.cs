using Highball.Model;

namespace Highball.Paths;

/// <summary>One track of one section, in one direction that it serves. A single track is two lanes.</summary>
/// <param name="Index">The position in <see cref="Railway.Lanes"/>.</param>
/// <param name="Section">The section.</param>
/// <param name="From">Where trains enter.</param>
/// <param name="Track">The track's number, from 1.</param>
/// <param name="Opposite">The other lane of a single track, or -1.</param>
/// <param name="Spacing">The section's separation rules.</param>
internal sealed record Lane(int Index, Section Section, Station From, int Track, int Opposite, Spacing Spacing)
{
    public Station To { get; } = Section.Beyond(From);
}
