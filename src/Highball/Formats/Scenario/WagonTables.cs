using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads the services, groups and costs tables.</summary>
internal static class WagonTables
{
    public const int MostWagons = 1000;

    private static readonly string[] CostKeys =
    [
        "wagon_hour",
        "locomotive_hour",
        "accumulation",
        "raised_accumulation",
        "train_wagons",
        "unsynchronised_h",
    ];

    public static List<Service> ReadServices(Table? table)
    {
        List<Service> services = [];
        Dictionary<string, int> rowsById = [];
        foreach (Row row in table?.Rows ?? [])
        {
            string? id = row["id"].NewId(rowsById);
            (int? least, int? most) = row.Limits("min_interval_min", "max_interval_min");
            services.AddRange(id is null ? [] : [new(id, least ?? 0, most ?? Time.Horizon)]);
        }

        return services;
    }

    /// <summary>The groups. Their trains are requests, catalogue paths on offer, or fixed freight trains.</summary>
    public static List<Group> ReadGroups(
        Table? table,
        Network network,
        Settings settings,
        IEnumerable<Train> timed,
        IEnumerable<Request> requests
    )
    {
        List<Group> groups = [];
        Dictionary<string, int> rowsById = [];
        Dictionary<string, string> kinds = table is null
            ? []
            : timed
                .Select(train => (train.Id, Names.Of(train.Kind)))
                .Concat(requests.Select(request => (request.Id, Names.Of(TrainKind.Freight))))
                .DistinctBy(train => train.Id)
                .ToDictionary();
        foreach (Row row in table?.Rows ?? [])
        {
            string? id = row["id"].NewId(rowsById);
            int? wagons = row["wagons"].Required().WholeNumber(1, MostWagons);
            Station? origin = row["origin"].Required().Station(network);
            Station? destination = row["destination"].Required().Station(network);
            string[] trains = Trains(row["trains"], kinds);
            Station?[] exchanges = [.. row["exchanges"].Items().Select(item => item.Station(network))];
            Time ready = row["ready"].Time(settings.StartDate) ?? default;
            Time due = row["due"].Time(settings.StartDate) ?? new(Time.Horizon);
            if (trains.Length > 0 && exchanges.Length > 0 && exchanges.Length != trains.Length - 1)
            {
                row["exchanges"]
                    .Error(
                        "bad-itinerary",
                        $"With {Words.Count(trains.Length, "train")}, the group has {Words.Count(trains.Length - 1, "exchange")}.",
                        "Name a station for each, or none."
                    );
            }

            if (due.Seconds < ready.Seconds)
            {
                row["due"]
                    .Error(
                        "time-backwards",
                        $"The group is due before it is ready at {ready}.",
                        "Correct one of the two. Hours run past 24 on later days."
                    );
            }

            if (id is not null && wagons is not null && origin is not null && destination is not null)
            {
                groups.Add(
                    new(id, wagons.Value, origin, destination)
                    {
                        Trains = trains,
                        Exchanges = [.. exchanges.OfType<Station>()],
                        Ready = ready,
                        Due = due,
                    }
                );
            }
        }

        return groups;
    }

    public static Costs ReadCosts(Table? table)
    {
        Costs costs = new();
        foreach ((string key, Cell value) in SettingsTable.Entries(table, CostKeys))
        {
            costs = key switch
            {
                "wagon_hour" => costs with { WagonHour = value.Number(0.000001m, 1_000_000_000) ?? costs.WagonHour },
                "locomotive_hour" => costs with
                {
                    LocomotiveHour = value.Number(0, 1_000_000_000) ?? costs.LocomotiveHour,
                },
                "accumulation" => costs with { Accumulation = value.Number(0, 1000) ?? costs.Accumulation },
                "raised_accumulation" => costs with
                {
                    RaisedAccumulation = value.Number(0, 1000) ?? costs.RaisedAccumulation,
                },
                "train_wagons" => costs with { TrainWagons = value.WholeNumber(1, MostWagons) ?? costs.TrainWagons },
                _ => costs with { UnsynchronisedHours = value.Number(0, 1000) },
            };
        }

        return costs;
    }

    /// <summary>A least and a most time in minutes, as seconds.</summary>
    public static (int? Least, int? Most) Limits(this Row row, string leastColumn, string mostColumn)
    {
        (int? least, int? most) = (
            row[leastColumn].LongMinutes(isLimit: false),
            row[mostColumn].LongMinutes(isLimit: true)
        );
        if (most < least)
        {
            row[mostColumn].Error("out-of-range", $"This is less than {leastColumn}.", "Correct one of the two.");
        }

        return (least, most);
    }

    /// <summary>Minutes as seconds, rounded so that a plan which keeps to them keeps to the minutes too.</summary>
    public static int? LongMinutes(this Cell cell, bool isLimit) =>
        isLimit && cell.Text.Equals("off", StringComparison.OrdinalIgnoreCase) ? Time.Horizon
        : cell.Number(0, Time.Horizon / 60) is decimal minutes
            ? (int)(isLimit ? Math.Floor(minutes * 60) : Math.Ceiling(minutes * 60))
        : null;

    private static string[] Trains(Cell cell, Dictionary<string, string> kinds)
    {
        List<Cell> items = cell.Items();
        foreach ((int index, Cell item) in items.Index())
        {
            if (
                item.Among(kinds, "unknown-train", "train", "requests or timetable") is string kind
                && kind != Names.Of(TrainKind.Freight)
            )
            {
                item.Error(
                    "bad-itinerary",
                    $"This is a train of kind {kind}.",
                    "Give it the kind freight in the timetable."
                );
            }
            else if (index > 0 && items[index - 1].Text == item.Text)
            {
                item.Error("bad-itinerary", "The train is named twice in succession.", "Name it once.");
            }
        }

        return [.. items.Select(item => item.Text)];
    }
}
