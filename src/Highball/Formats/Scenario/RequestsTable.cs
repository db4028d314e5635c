using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads the requests table.</summary>
internal static class RequestsTable
{
    public static List<Request> Read(
        Table? table,
        Network network,
        Settings settings,
        IEnumerable<Train> fixedTrains,
        IReadOnlySet<string>? fleetClasses,
        List<Service> services
    )
    {
        List<Request> requests = [];
        Dictionary<string, int> rowsById = [];
        Dictionary<string, Service> servicesById = services.ToDictionary(service => service.Id);
        HashSet<string> taken = [.. fixedTrains.Select(train => train.Id)];
        foreach (Row row in table?.Rows ?? [])
        {
            string? id = row["id"].NewId(rowsById);
            Station? origin = row["origin"].Required().Station(network);
            Station? destination = row["destination"].Required().Station(network);
            Time? ready = row["ready"].Required().Time(settings.StartDate);
            Time? due = row["due"].Required().Time(settings.StartDate);
            decimal weight = row["weight"].Weight() ?? 1;
            decimal? speed = row["speed_kmh"].Speed();
            Station[] via = [.. row["via"].Items().Select(item => item.Station(network)).OfType<Station>()];
            decimal? length = row["length_m"].Metres();
            int? maxWagons = row["max_wagons"].WholeNumber(0, 100_000);
            Service? service = row["service"].Among(servicesById, "unknown-service", "service", "services");
            Traction traction = FleetTables.ReadTraction([row], fleetClasses);
            if (id is not null && taken.Contains(id))
            {
                row["id"].Error("duplicate-id", "A train in the timetable has the same name.", "Rename one of them.");
            }

            if (due?.Seconds < ready?.Seconds)
            {
                row["due"]
                    .Error(
                        "time-backwards",
                        $"The request is due before it is ready at {ready}.",
                        $"Correct one of the two; for the next day write {new Time(due.Value.Seconds + 86_400)}."
                    );
            }

            if (id is not null && origin is not null && destination is not null && ready is not null && due is not null)
            {
                requests.Add(
                    new(id, origin, destination, ready.Value, due.Value)
                    {
                        IsPinned = IsPinned(row["pinned"], table!.Faults),
                        Weight = weight,
                        SpeedKmh = speed,
                        Via = via,
                        LengthM = length,
                        MaxWagons = maxWagons,
                        Service = service,
                        Traction = traction,
                    }
                );
            }
        }

        return requests;
    }

    /// <summary>
    /// Only a plan from an earlier one needs the answer, so anything else there is no more than a warning.
    /// </summary>
    private static bool IsPinned(Cell cell, FaultLog faults)
    {
        bool isPinned = false;
        if (!cell.IsBlank)
        {
            faults.AsWarnings(() => isPinned = cell.YesOrNo() ?? false);
        }

        return isPinned;
    }
}
