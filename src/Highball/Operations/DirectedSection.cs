using Highball.Model;

namespace Highball.Operations;

/// <summary>A section in one direction, with the tracks that trains in that direction may take.</summary>
/// <param name="Index">The position in <see cref="OperatingModel.DirectedSections"/>.</param>
/// <param name="From">The index of the station where trains enter.</param>
/// <param name="To">The index of the station where trains leave.</param>
/// <param name="FirstTrack">The position of its first track in <see cref="OperatingModel.Tracks"/>.</param>
/// <param name="TrackCount">The number of its tracks, which follow each other there.</param>
internal readonly record struct DirectedSection(int Index, int From, int To, int FirstTrack, int TrackCount)
{
    /// <summary>The section's position in <see cref="Network.Sections"/>.</summary>
    public int Section => SectionOf(Index);

    /// <summary>The index of the same section in the other direction.</summary>
    public int Opposite => Index ^ 1;

    /// <summary>The index of a section in the direction that leaves one of its ends.</summary>
    public static int IndexOf(Section section, Station from) => (2 * section.Index) + (from == section.From ? 0 : 1);

    public static int SectionOf(int directedSection) => directedSection >> 1;
}
