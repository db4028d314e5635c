namespace Highball.Model;

internal enum ElementKind
{
    Station,
    Section,
    Structure,
}

/// <summary>
/// Something that limits the trains that pass: a station, a section, or a bridge or tunnel on a section.
/// </summary>
internal sealed class Element(int index, ElementKind kind, string name)
{
    /// <summary>The stations come first, under their own numbers, then the sections, and then the structures.</summary>
    public int Index => index;

    public ElementKind Kind => kind;

    public string Name => name;

    /// <summary>The section that the element is or lies on; null for a station.</summary>
    public Section? Section { get; init; }

    /// <summary>Null if the tables give no capacity.</summary>
    public Distribution? Capacity { get; init; }

    public override string ToString() => name;
}
