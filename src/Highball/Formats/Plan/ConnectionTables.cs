using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads and writes a plan's tables of the wagons stage: connections, itineraries and undelivered.</summary>
internal static class ConnectionTables
{
    public static Connection[] ReadConnections(Table? table, Scenario scenario)
    {
        List<Connection> connections = [];
        foreach (Row row in table?.Rows ?? [])
        {
            string group = row["group"].Required().Text;
            string fromTrain = row["from_train"].Required().Text;
            string toTrain = row["to_train"].Required().Text;
            Station? station = row["station"].Required().Station(scenario.Network);
            Time arrival = ReadTime(row["arrival"], scenario);
            Time departure = ReadTime(row["departure"], scenario);
            if (station is not null)
            {
                connections.Add(new Connection(group, station, fromTrain, toTrain, arrival, departure));
            }
        }

        return [.. connections];
    }

    public static Carriage[] ReadItineraries(Table? table, Scenario scenario)
    {
        List<Carriage> carriages = [];
        foreach (Row row in table?.Rows ?? [])
        {
            string group = row["group"].Required().Text;
            string train = row["train"].Required().Text;
            Station? from = row["from"].Required().Station(scenario.Network);
            Station? to = row["to"].Required().Station(scenario.Network);
            Time arrival = ReadTime(row["arrival"], scenario);
            Time departure = ReadTime(row["departure"], scenario);
            if (from is not null && to is not null)
            {
                carriages.Add(new Carriage(group, train, from, to, departure, arrival));
            }
        }

        return [.. carriages];
    }

    public static OutputFile[] Of(WagonsResult result) =>
        [
            CsvTableWriter.Write(TableSchema.Connections, result.Connections.Select(ConnectionCells)),
            CsvTableWriter.Write(TableSchema.Itineraries, result.Carriages.Select(ItineraryCells)),
            CsvTableWriter.Write(
                TableSchema.Undelivered.FileName,
                ["group", "reason", "groups", "explanation"],
                result.Undelivered.Select(UndeliveredCells)
            ),
        ];

    /// <summary>A faulty time is read as 0:00. Its fault has been logged, so the plan will not be used.</summary>
    private static Time ReadTime(Cell cell, Scenario scenario) =>
        cell.Required().Time(scenario.Settings.StartDate) ?? default;

    private static object?[] ConnectionCells(Connection connection) =>
        [
            connection.Group,
            connection.Station.Id,
            connection.FromTrain,
            connection.ToTrain,
            connection.Arrival,
            connection.Departure,
        ];

    private static object?[] ItineraryCells(Carriage carriage) =>
        [carriage.Group, carriage.Train, carriage.From.Id, carriage.To.Id, carriage.Departure, carriage.Arrival];

    private static object?[] UndeliveredCells(UndeliveredGroup undelivered) =>
        [
            undelivered.Group,
            EnumNames.Of(undelivered.Reason),
            string.Join('|', undelivered.Rivals),
            undelivered.Explanation,
        ];
}
