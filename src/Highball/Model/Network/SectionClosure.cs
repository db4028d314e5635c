namespace Highball.Model;

/// <summary>
/// A period in which no planned train may be on a section. A train may leave the section at the period's start, or
/// enter the section at the period's end.
/// </summary>
internal sealed record SectionClosure(string Id, Section Section, Time Start, Time End)
{
    /// <summary>The number of the one track that is closed; null if all tracks are closed.</summary>
    public int? Track { get; init; }
}
