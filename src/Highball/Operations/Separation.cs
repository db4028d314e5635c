using System.Runtime.CompilerServices;
using Highball.Model;

namespace Highball.Operations;

/// <summary>How far apart in time two trains must be on one track of a section.</summary>
internal sealed class Separation
{
    // The least distance as a share of the section's length, and its inverse; null where the rule is off.
    private readonly Ratio? share;
    private readonly Ratio? inverse;

    public Separation(Section section, Settings settings)
    {
        Headway = section.HeadwaySeconds ?? settings.HeadwaySeconds;
        (Clearance, HasLegs) = (settings.ClearanceSeconds, settings.RunsOnLegs);
        if (settings.MinDistanceKm is decimal distance)
        {
            decimal onSection = Math.Min(distance, section.LengthKm);
            share = new(onSection, section.LengthKm);
            inverse = onSection > 0 ? new(section.LengthKm, onSection) : null;

            // One train leaving as the other enters would put both at the same spot.
            Clearance = Math.Max(Clearance, 1);
        }
    }

    public int Headway { get; }

    public int Clearance { get; }

    public bool HasLegs { get; }

    public bool HasDistanceRule => share is not null;

    /// <summary>
    /// The time that a train with this running time needs to itself: from its entry until a follower's, and from a
    /// leader's exit until its own. It is the headway, or the time to get beyond the least distance if that is longer.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Margin(int runningTime) => share is null ? Headway : Math.Max(Headway, share.Floor(runningTime) + 1);

    /// <summary>The longest running time whose <see cref="Margin"/> is at most <paramref name="margin"/>.</summary>
    public int LongestRunWith(int margin) => inverse is null ? Ratio.Cap : inverse.Ceiling(margin) - 1;
}
