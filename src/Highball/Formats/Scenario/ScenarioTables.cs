using System.Globalization;
using Highball.Model;
using static Highball.Formats.CsvTableWriter;

namespace Highball.Formats;

/// <summary>A scenario as the tables that read back to it.</summary>
internal static class ScenarioTables
{
    public static OutputFile[] Of(Scenario scenario) =>
        [
            Write(
                TableSchema.Stations,
                scenario.Network.Stations.Select(s =>
                    new object?[]
                    {
                        s.Id,
                        s.Name,
                        s.Latitude,
                        s.Longitude,
                        s.Tracks,
                        s.LoopLengthM,
                        YesOrNo(s.IsDepot),
                        YesOrNo(s.AllowsLocoChange),
                        Minutes(s.LeastExchangeSeconds),
                        Limit(s.MostExchangeSeconds),
                    }
                )
            ),
            Write(
                TableSchema.Sections,
                scenario.Network.Sections.Select(s =>
                    new object?[] { s.From.Id, s.To.Id, s.LengthKm, s.Tracks, s.SpeedKmh, Minutes(s.HeadwaySeconds) }
                )
            ),
            Write(
                TableSchema.Timetable,
                scenario.FixedTrains.SelectMany(
                    t => t.Visits,
                    (t, v) =>
                        (object?[])
                            [
                                t.Id,
                                v.Station.Id,
                                v.Arrival,
                                v.Departure,
                                Names.Of(t.Kind),
                                v.Track,
                                .. Cells(t.Traction),
                            ]
                )
            ),
            Write(
                TableSchema.Requests,
                scenario.Requests.Select(r =>
                    (object?[])
                        [
                            r.Id,
                            r.Origin.Id,
                            r.Destination.Id,
                            r.Ready,
                            r.Due,
                            r.Weight,
                            r.SpeedKmh,
                            string.Join('|', r.Via),
                            r.LengthM,
                            r.MaxWagons,
                            r.Service?.Id,
                            .. Cells(r.Traction),
                        ]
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
            Write(
                TableSchema.Hauls,
                scenario.Hauls.SelectMany(
                    h => h.Sections.OrderBy(s => s.Index),
                    (h, s) => new object?[] { h.Id, s.From.Id, s.To.Id }
                )
            ),
            Write(
                TableSchema.Services,
                scenario
                    .Requests.Select(r => r.Service)
                    .OfType<Service>()
                    .Distinct()
                    .Select(s => new object?[] { s.Id, Minutes(s.LeastSeconds), Limit(s.MostSeconds) })
            ),
            Write(
                TableSchema.Groups,
                scenario.Groups.Select(g =>
                    new object?[]
                    {
                        g.Id,
                        g.Wagons,
                        g.Origin.Id,
                        g.Destination.Id,
                        string.Join('|', g.Trains),
                        string.Join('|', g.Exchanges),
                        g.Ready,
                        g.Due,
                    }
                )
            ),
            Write(
                TableSchema.Closures,
                scenario.Closures.Select(c =>
                    new object?[] { c.Section.From.Id, c.Section.To.Id, c.Start, c.End, c.Track, null }
                )
            ),
            .. scenario.Fleet is null ? [] : new[] { Write(TableSchema.Locomotives, scenario.Fleet.Select(Cells)) },
            Write(TableSchema.Settings, SettingRows(scenario.Settings).Where(row => row[1] is not null)),
        ];

    /// <summary>Rounded up, because reading rounds a limit down to the second.</summary>
    private static object? Limit(int? seconds) =>
        seconds is null ? null
        : seconds >= Time.Horizon ? "off"
        : Math.Round(seconds.Value / 60m, 4, MidpointRounding.ToPositiveInfinity);

    private static string YesOrNo(bool answer) => answer ? "yes" : "no";

    private static object?[] Cells(Traction traction) =>
        traction.IsStated ? [string.Join('|', traction.Classes), traction.Locomotives] : [null, null];

    private static object?[] Cells(Locomotive l) =>
        [
            l.Id,
            l.Station.Id,
            l.Available,
            Hours(-l.MaintainedAt, MidpointRounding.ToNegativeInfinity),
            l.Haul?.Id,
            l.Class,
        ];

    private static decimal Hours(int seconds, MidpointRounding againstReading) =>
        Math.Round(seconds / 3600m, 6, againstReading);

    private static object?[][] SettingRows(Settings settings) =>
        [
            ["headway_min", Minutes(settings.HeadwaySeconds)],
            ["clearance_min", Minutes(settings.ClearanceSeconds)],
            ["min_distance_km", settings.MinDistanceKm],
            ["start_s", settings.StartSeconds],
            ["stop_s", settings.StopSeconds],
            ["stretch", settings.Stretch],
            ["paths_from", settings.RunsOnLegs ? "catalogue" : null],
            ["min_exchange_min", Minutes(settings.LeastExchangeSeconds)],
            ["max_exchange_min", Limit(settings.MostExchangeSeconds)],
            ["shunt_min", Minutes(settings.ShuntSeconds)],
            ["turnaround_min", Minutes(settings.TurnaroundSeconds)],
            ["maintenance_h", Hours(settings.MaintenanceSeconds, MidpointRounding.ToNegativeInfinity)],
            ["maintenance_interval_h", Hours(settings.MaintenanceIntervalSeconds, MidpointRounding.ToPositiveInfinity)],
            ["start_date", settings.StartDate?.ToString(TimeCells.DateFormat, CultureInfo.InvariantCulture)],
        ];

    /// <summary>Rounded down, because reading rounds up to the second.</summary>
    private static decimal? Minutes(int? seconds) =>
        seconds is null ? null : Math.Round(seconds.Value / 60m, 4, MidpointRounding.ToZero);
}
