namespace Highball.Model;

/// <summary>Stations and the sections between them. At most one section joins two stations.</summary>
internal sealed class Network
{
    private readonly Dictionary<string, Station> stationsById;
    private readonly Dictionary<long, Section> sectionsByEnds = [];
    private readonly List<Section>[] sectionsByStation;

    public Network(IReadOnlyList<Station> stations, IReadOnlyList<Section> sections)
    {
        Stations = stations;
        Sections = sections;
        HasDepot = stations.Any(station => station.IsDepot);
        stationsById = stations.ToDictionary(station => station.Id, StringComparer.Ordinal);
        sectionsByStation = [.. stations.Select(_ => new List<Section>())];
        foreach (Section section in sections)
        {
            sectionsByEnds.Add(Key(section.From, section.To), section);
            sectionsByStation[section.From.Index].Add(section);
            sectionsByStation[section.To.Index].Add(section);
        }
    }

    public IReadOnlyList<Station> Stations { get; }

    public IReadOnlyList<Section> Sections { get; }

    /// <summary>With no depot, maintenance is not planned.</summary>
    public bool HasDepot { get; }

    public Station? FindStation(string id) => stationsById.GetValueOrDefault(id);

    public Section? SectionBetween(Station a, Station b) => sectionsByEnds.GetValueOrDefault(Key(a, b));

    public IReadOnlyList<Section> SectionsAt(Station station) => sectionsByStation[station.Index];

    private long Key(Station a, Station b) =>
        ((long)Math.Min(a.Index, b.Index) * Stations.Count) + Math.Max(a.Index, b.Index);
}
