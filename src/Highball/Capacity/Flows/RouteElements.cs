using Highball.Model;

namespace Highball.Capacity;

/// <summary>What a route passes, given its stations in running order.</summary>
internal static class RouteElements
{
    public static Section[] Sections(Network network, Station[] stations) =>
        [.. stations.Zip(stations.Skip(1), (from, to) => network.SectionBetween(from, to)!)];

    /// <summary>The elements of the stations and then of the sections, as often as the route passes each.</summary>
    public static IEnumerable<int> Passed(Infrastructure infrastructure, Station[] stations, Section[] sections)
    {
        IEnumerable<int> ofStations = stations.Select(station => station.Index);
        IEnumerable<int> ofSections = sections.SelectMany(section => infrastructure.OnSections[section.Index]);
        return ofStations.Concat(ofSections);
    }
}
