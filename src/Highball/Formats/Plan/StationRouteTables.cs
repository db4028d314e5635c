using Highball.Model;

namespace Highball.Formats;

/// <summary>A plan's tables of routes through stations, and of the calls that have none.</summary>
internal static class StationRouteTables
{
    public static OutputFile[] Of(StationsResult result) =>
        [
            CsvTableWriter.Write(
                TableSchema.StationRoutes.FileName,
                [
                    "station",
                    "train",
                    "movement",
                    "kind",
                    "from",
                    "to",
                    "planned",
                    "time",
                    "delay_s",
                    "start",
                    "end",
                    "changes",
                    "explanation",
                    "route",
                ],
                result.Movements.Select(m =>
                    new object?[]
                    {
                        m.Route.Station,
                        m.Route.Train,
                        m.Route.Movement,
                        Names.Of(m.Wanted.Kind),
                        m.Route.From,
                        m.Route.To,
                        m.Wanted.Time,
                        m.Route.Time,
                        m.Delay,
                        m.Route.Start,
                        m.Route.End,
                        string.Join('|', m.Changes),
                        m.Explanation,
                        string.Join('|', m.Route.Tracks),
                    }
                )
            ),
            CsvTableWriter.Write(
                TableSchema.Unrouted.FileName,
                ["station", "train", "movement", "planned", "reason", "trains", "explanation"],
                result.UnroutedCalls.Select(u =>
                    new object?[]
                    {
                        u.Name.Station,
                        u.Name.Train,
                        u.Name.Movement,
                        u.Time,
                        u.Reason,
                        string.Join('|', u.TrainsInTheWay),
                        u.Explanation,
                    }
                )
            ),
        ];

    public static StationRoute[] ReadRoutes(Table? table, Settings settings) =>
        [
            .. from row in table?.Rows ?? []
            let name = Name(row)
            select new StationRoute(
                name.Station,
                name.Train,
                name.Movement,
                row["from"].Required().Text,
                row["to"].Required().Text,
                row["time"].Required().Time(settings.StartDate) ?? default,
                [.. row["route"].Required().Items().Select(item => item.Text)]
            )
            {
                Start = row["start"].Time(settings.StartDate),
                End = row["end"].Time(settings.StartDate),
            },
        ];

    public static CallName[] ReadUnrouted(Table? table) => [.. (table?.Rows ?? []).Select(Name)];

    private static CallName Name(Row row) =>
        new(
            row["station"].Text,
            row["train"].Required().Text,
            row["movement"].Required().WholeNumber(1, int.MaxValue) ?? 0
        );
}
