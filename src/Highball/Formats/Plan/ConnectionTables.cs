using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads and writes a plan's tables of the wagons stage.</summary>
internal static class ConnectionTables
{
    public static Connection[] ReadConnections(Table? table, Scenario scenario) =>
        [
            .. from row in table?.Rows ?? []
            let names = (
                Group: row["group"].Required().Text,
                From: row["from_train"].Required().Text,
                To: row["to_train"].Required().Text
            )
            let station = row["station"].Required().Station(scenario.Network)
            let times = Times(row, scenario)
            where station is not null
            select new Connection(names.Group, station, names.From, names.To, times.Arrival, times.Departure),
        ];

    public static Carriage[] ReadCarriages(Table? table, Scenario scenario) =>
        [
            .. from row in table?.Rows ?? []
            let names = (Group: row["group"].Required().Text, Train: row["train"].Required().Text)
            let ends = (
                From: row["from"].Required().Station(scenario.Network),
                To: row["to"].Required().Station(scenario.Network)
            )
            let times = Times(row, scenario)
            where ends.From is not null && ends.To is not null
            select new Carriage(names.Group, names.Train, ends.From, ends.To, times.Departure, times.Arrival),
        ];

    public static OutputFile[] Of(WagonsResult result) =>
        [
            CsvTableWriter.Write(
                TableSchema.Connections.FileName,
                TableSchema.Connections.Required,
                result.Connections.Select(c =>
                    new object?[] { c.Group, c.Station.Id, c.FromTrain, c.ToTrain, c.Arrival, c.Departure }
                )
            ),
            CsvTableWriter.Write(
                TableSchema.Itineraries.FileName,
                TableSchema.Itineraries.Required,
                result.Carriages.Select(c =>
                    new object?[] { c.Group, c.Train, c.From.Id, c.To.Id, c.Departure, c.Arrival }
                )
            ),
            CsvTableWriter.Write(
                TableSchema.Undelivered.FileName,
                ["group", "reason", "groups", "explanation"],
                result.Undelivered.Select(u =>
                    new object?[] { u.Group, Names.Of(u.Reason), string.Join('|', u.Rivals), u.Explanation }
                )
            ),
        ];

    /// <summary>A time that is faulty has been logged, and the plan will not be used.</summary>
    private static (Time Arrival, Time Departure) Times(Row row, Scenario scenario) =>
        (
            row["arrival"].Required().Time(scenario.Settings.StartDate) ?? default,
            row["departure"].Required().Time(scenario.Settings.StartDate) ?? default
        );
}
