namespace Highball.Model;

/// <summary>A demand: so many units that are wanted between two stations, each worth a weight.</summary>
internal sealed record Flow(Station Origin, Station Destination, double Units, double Weight = 1);

/// <summary>A project, which gives some elements new capacities.</summary>
internal sealed record Upgrade(string Id, decimal Cost, (Element Element, Distribution Capacity)[] Changes);

/// <summary>An element that carries at most so many units until it has had so many days of repair.</summary>
internal sealed record Outage(Element Element, double Units, decimal Days = 1);

/// <summary>What a scenario says of capacity: its elements, its demands and its possible upgrades.</summary>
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
        this.network = network;
        List<Element> elements = [];
        foreach (Station station in network.Stations)
        {
            elements.Add(
                new Element(elements.Count, ElementKind.Station, station.Id) { Capacity = ofStation(station) }
            );
        }

        foreach (Section section in network.Sections)
        {
            AddOnSection(ElementKind.Section, section.ToString(), section, ofSection(section));
        }

        foreach ((string id, Section section, Distribution capacity) in structures)
        {
            AddOnSection(ElementKind.Structure, id, section, capacity);
        }

        Elements = [.. elements];
        ILookup<int, int> onSections = Elements
            .Where(element => element.Section is not null)
            .ToLookup(element => element.Section!.Index, element => element.Index);
        OnSections = [.. network.Sections.Select(section => onSections[section.Index].ToArray())];

        void AddOnSection(ElementKind kind, string name, Section section, Distribution? capacity) =>
            elements.Add(new Element(elements.Count, kind, name) { Section = section, Capacity = capacity });
    }

    public Element[] Elements { get; }

    /// <summary>By section: the numbers of the section's own element and then of its structures.</summary>
    public int[][] OnSections { get; }

    public Flow[] Demands { get; set; } = [];

    public Upgrade[] Upgrades { get; set; } = [];

    /// <summary>Faults that stop a study of capacity, but do not stop planning.</summary>
    public IReadOnlyList<InputFault> Faults { get; set; } = [];

    /// <summary>
    /// The station or structure with this id, or else the section between two stations' ids that a dash, a bar or a
    /// colon separates. Since ids may hold those characters too, a name can fit several sections.
    /// </summary>
    public Element[] Named(string name)
    {
        if (network.FindStation(name) is Station station)
        {
            return [Elements[station.Index]];
        }

        Element? structure = Array.Find(Elements, element =>
            element.Kind == ElementKind.Structure && element.Name == name
        );
        if (structure is not null)
        {
            return [structure];
        }

        return [.. SectionsNamed(name).Select(section => Elements[OnSections[section.Index][0]])];
    }

    private IEnumerable<Section> SectionsNamed(string name)
    {
        for (int separator = 0; separator < name.Length; separator++)
        {
            if (name[separator] is not ('-' or '–' or '|' or ':'))
            {
                continue;
            }

            Station? from = network.FindStation(name[..separator].Trim());
            Station? to = network.FindStation(name[(separator + 1)..].Trim());
            if (from is not null && to is not null && network.SectionBetween(from, to) is Section section)
            {
                yield return section;
            }
        }
    }
}
