namespace Highball.Model;

/// <summary>Stations and the sections between them. At most one section joins two stations.</summary>
internal sealed class Network
{
    private readonly Dictionary<string, Station> stationsById;
    private readonly Lazy<ILookup<string?, Station>> stationsByName;
    private readonly Dictionary<long, Section> sectionsByEnds = [];
    private readonly List<Section>[] sectionsByStation;

    public Network(IReadOnlyList<Station> stations, IReadOnlyList<Section> sections)
    {
        Stations = stations;
        Sections = sections;
        HasDepot = stations.Any(station => station.IsDepot);
        stationsById = stations.ToDictionary(station => station.Id, StringComparer.Ordinal);
        stationsByName = new(() => stations.ToLookup(station => station.Name, StringComparer.OrdinalIgnoreCase));
        sectionsByStation = [.. stations.Select(_ => new List<Section>())];
        foreach (Section section in sections)
        {
            sectionsByEnds.Add(KeyOfEnds(section.From, section.To), section);
            sectionsByStation[section.From.Index].Add(section);
            sectionsByStation[section.To.Index].Add(section);
        }
    }

    public IReadOnlyList<Station> Stations { get; }

    public IReadOnlyList<Section> Sections { get; }

    /// <summary>Whether any station is a depot. With no depot, maintenance is not planned.</summary>
    public bool HasDepot { get; }

    public Station? FindStation(string id) => stationsById.GetValueOrDefault(id);

    /// <summary>The station with this id, or else the only station with this name.</summary>
    public Station? FindStationByIdOrName(string text) =>
        FindStation(text) ?? (StationsNamed(text) is [Station only] ? only : null);

    /// <summary>The stations that have this name, in any letter case.</summary>
    public Station[] StationsNamed(string name) => [.. stationsByName.Value[name]];

    /// <summary>The section that joins two stations, given in either order; null if they are not neighbours.</summary>
    public Section? SectionBetween(Station one, Station other) =>
        sectionsByEnds.GetValueOrDefault(KeyOfEnds(one, other));

    public IReadOnlyList<Section> SectionsAt(Station station) => sectionsByStation[station.Index];

    /// <summary>A number for a pair of stations, which is the same in either order.</summary>
    private long KeyOfEnds(Station one, Station other) =>
        ((long)Math.Min(one.Index, other.Index) * Stations.Count) + Math.Max(one.Index, other.Index);
}
