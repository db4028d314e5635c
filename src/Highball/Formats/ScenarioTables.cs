using System.Globalization;
using Highball.Model;

namespace Highball.Formats;

/// <summary>A scenario as the tables that read back to it.</summary>
internal static class ScenarioTables
{
    public static OutputFile[] Of(Scenario scenario) =>
        [
            Write(
                TableSchema.Stations,
                scenario.Network.Stations.Select(s =>
                    new object?[] { s.Id, s.Name, s.Latitude, s.Longitude, s.Tracks, s.LoopLengthM }
                )
            ),
            Write(
                TableSchema.Sections,
                scenario.Network.Sections.Select(s =>
                    new object?[] { s.From.Id, s.To.Id, s.LengthKm, s.Tracks, s.SpeedKmh, Minutes(s.HeadwaySeconds) }
                )
            ),
            CsvTableWriter.Timetable(scenario.FixedTrains),
            Write(
                TableSchema.Requests,
                scenario.Requests.Select(r =>
                    new object?[]
                    {
                        r.Id,
                        r.Origin.Id,
                        r.Destination.Id,
                        r.Ready,
                        r.Due,
                        r.Weight,
                        r.SpeedKmh,
                        string.Join('|', r.Via),
                        r.LengthM,
                    }
                )
            ),
            Write(
                TableSchema.Catalogue,
                scenario.Catalogue.SelectMany(
                    p => p.Train.Visits,
                    (p, visit) =>
                        new object?[]
                        {
                            p.Train.Id,
                            visit.Station.Id,
                            visit.Arrival,
                            visit.Departure,
                            visit.Track,
                            p.Weight,
                            p.OptionOf,
                        }
                )
            ),
            Write(TableSchema.Settings, SettingRows(scenario.Settings).Where(row => row[1] is not null)),
        ];

    private static OutputFile Write(TableSchema schema, IEnumerable<object?[]> rows) =>
        CsvTableWriter.Write(schema.FileName, [.. schema.Required, .. schema.Optional], rows);

    private static object?[][] SettingRows(Settings settings) =>
        [
            ["headway_min", Minutes(settings.HeadwaySeconds)],
            ["clearance_min", Minutes(settings.ClearanceSeconds)],
            ["min_distance_km", settings.MinDistanceKm],
            ["start_s", settings.StartSeconds],
            ["stop_s", settings.StopSeconds],
            ["stretch", settings.Stretch],
            ["paths_from", settings.RunsOnLegs ? "catalogue" : null],
            ["start_date", settings.StartDate?.ToString(TimeCells.DateFormat, CultureInfo.InvariantCulture)],
        ];

    /// <summary>Rounded down, because reading rounds up to the second.</summary>
    private static decimal? Minutes(int? seconds) =>
        seconds is null ? null : Math.Round(seconds.Value / 60m, 4, MidpointRounding.ToZero);
}
