namespace Highball.Model;

/// <summary>
/// A period in which no planned train may be on a section. One may leave at its start, or enter at its end.
/// </summary>
internal sealed record SectionClosure(string Id, Section Section, Time Start, Time End)
{
    /// <summary>The one track that is closed; null for all.</summary>
    public int? Track { get; init; }
}
