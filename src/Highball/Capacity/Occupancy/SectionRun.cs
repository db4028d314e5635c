using Highball.Model;
using Highball.Operations;

namespace Highball.Capacity;

/// <summary>A train on a section.</summary>
/// <param name="Section">The section.</param>
/// <param name="From">The station where the train enters.</param>
/// <param name="Seconds">Its running time.</param>
/// <param name="Rules">The train's rules.</param>
/// <param name="Separation">The separation that holds in its direction.</param>
internal sealed record SectionRun(Section Section, Station From, int Seconds, TrainRules Rules, Separation Separation)
{
    /// <summary>When the train enters.</summary>
    public int Enter { get; init; }

    /// <summary>The number of its track; null if the train names none.</summary>
    public int? Track { get; init; }

    /// <summary>How long the train stands at the far end, if that is a halt.</summary>
    public int StandAtHalt { get; init; }

    public static SectionRun Of(OperatingModel model, Section section, Station from, TrainRules rules, int seconds)
    {
        DirectedSection directed = model.DirectedSections[DirectedSection.IndexOf(section, from)];
        return new SectionRun(section, from, seconds, rules, model.Tracks[directed.FirstTrack].Separation);
    }

    /// <summary>The least seconds from this train's entry until that of a later train on the same track.</summary>
    public long LeastIntervalTo(SectionRun later)
    {
        if (From != later.From)
        {
            return (long)Seconds + Separation.Clearance;
        }

        int betweenExits = Math.Max(Separation.BetweenExits(Rules, later.Seconds), StandAtHalt);
        return Math.Max(Separation.BetweenEntries(Rules, Seconds), (long)Seconds - later.Seconds + betweenExits);
    }

    /// <summary>
    /// Whether two runs are on one section in one direction, with the same separation from other trains. Of such runs,
    /// only the latest can hold a later train back.
    /// </summary>
    public bool IsSeparatedLike(SectionRun other) =>
        Section.Index == other.Section.Index
        && From == other.From
        && Separation.HeadwayBehind(Rules) == Separation.HeadwayBehind(other.Rules);
}
