using Highball.Model;

namespace Highball.Cli.Report;

/// <summary>
/// A station of the network. Its loop is in metres, and its exchange is the least seconds for wagons to change trains.
/// </summary>
internal sealed record StationData(
    string Id,
    string Name,
    decimal? Lat,
    decimal? Lon,
    int? Tracks,
    decimal? Loop,
    int Exchange
)
{
    public static StationData[] AllOf(Scenario scenario) =>
        [
            .. scenario.Network.Stations.Select(station => new StationData(
                station.Id,
                station.Name ?? station.Id,
                JsonValues.Trimmed(station.Latitude),
                JsonValues.Trimmed(station.Longitude),
                station.Tracks,
                JsonValues.Trimmed(station.LoopLengthM),
                station.LeastExchangeSeconds ?? scenario.Settings.LeastExchangeSeconds
            )),
        ];
}

internal sealed record SectionData(int From, int To, decimal Km, int Tracks)
{
    public static SectionData[] AllOf(Scenario scenario) =>
        [
            .. scenario.Network.Sections.Select(section => new SectionData(
                section.From.Index,
                section.To.Index,
                section.LengthKm,
                section.Tracks
            )),
        ];
}

internal sealed record ClosureData(string Id, int From, int To, int Start, int End)
{
    public static ClosureData Of(SectionClosure closure) =>
        new(
            closure.Track is int track ? $"{closure.Id}, track {track}" : closure.Id,
            closure.Section.From.Index,
            closure.Section.To.Index,
            closure.Start.Seconds,
            closure.End.Seconds
        );
}
