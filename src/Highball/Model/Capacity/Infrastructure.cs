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
    /// <summary>Stations come first, under their own numbers, then sections, and then structures.</summary>
    public int Index => index;

    public ElementKind Kind => kind;

    public string Name => name;

    /// <summary>Null for a station.</summary>
    public Section? Section { get; init; }

    /// <summary>Null if the tables give none.</summary>
    public Distribution? Capacity { get; init; }

    public override string ToString() => name;
}

/// <summary>So many pairs of trains a day that are wanted between two stations, each worth a weight.</summary>
internal sealed record Flow(Station Origin, Station Destination, double Units, double Weight = 1);

/// <summary>A project, which gives some elements new capacities.</summary>
internal sealed record Upgrade(string Id, decimal Cost, (Element Element, Distribution Capacity)[] Changes);

/// <summary>An element that carries at most so much until it has had so many days of repair.</summary>
internal sealed record Outage(Element Element, double Units, decimal Days = 1);

/// <summary>What a scenario says of capacity.</summary>
internal sealed class Infrastructure
{
    private readonly Network network;

    public Infrastructure(
        Network network,
        Func<Station, Distribution?> ofStation,
        Func<Section, Distribution?> ofSection,
        IEnumerable<(string Id, Section Section, Distribution Capacity)> structures
    )
    {
        (this.network, int first) = (network, network.Stations.Count + network.Sections.Count);
        Elements =
        [
            .. network.Stations.Select(station => new Element(station.Index, ElementKind.Station, station.Id)
            {
                Capacity = ofStation(station),
            }),
            .. network.Sections.Select(section => new Element(
                network.Stations.Count + section.Index,
                ElementKind.Section,
                section.ToString()
            )
            {
                Section = section,
                Capacity = ofSection(section),
            }),
            .. structures.Select(
                (structure, index) =>
                    new Element(first + index, ElementKind.Structure, structure.Id)
                    {
                        Section = structure.Section,
                        Capacity = structure.Capacity,
                    }
            ),
        ];
        ILookup<int, int> onSections = Elements
            .Where(element => element.Section is not null)
            .ToLookup(element => element.Section!.Index, element => element.Index);
        OnSections = [.. network.Sections.Select(section => onSections[section.Index].ToArray())];
    }

    public Element[] Elements { get; }

    /// <summary>By section: its own element, and those of its structures.</summary>
    public int[][] OnSections { get; }

    public Flow[] Demands { get; set; } = [];

    public Upgrade[] Upgrades { get; set; } = [];

    /// <summary>Faults that stop a study of capacity, but no plan.</summary>
    public IReadOnlyList<InputFault> Faults { get; set; } = [];

    /// <summary>
    /// The station or structure with this id, or the section between two ids with a dash, a bar or a colon.
    /// </summary>
    public Element[] Named(string name) =>
        (
            network.FindStation(name) is Station station
                ? Elements[station.Index]
                : Elements
                    .Skip(network.Stations.Count + network.Sections.Count)
                    .FirstOrDefault(structure => structure.Name == name)
        )
            is Element only
            ? [only]
            :
            [
                .. from at in Enumerable.Range(0, name.Length)
                where name[at] is '-' or '–' or '|' or ':'
                let ends = (
                    From: network.FindStation(name[..at].Trim()),
                    To: network.FindStation(name[(at + 1)..].Trim())
                )
                where
                    ends.From is not null
                    && ends.To is not null
                    && network.SectionBetween(ends.From, ends.To) is not null
                select Elements[OnSections[network.SectionBetween(ends.From, ends.To)!.Index][0]],
            ];
}
