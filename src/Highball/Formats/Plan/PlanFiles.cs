using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads and writes plans.</summary>
public static class PlanFiles
{
    private static readonly TrainKind[] Kinds = [TrainKind.Freight, TrainKind.Light];

    /// <summary>
    /// Reads the plan in the folder, zip or workbook at <paramref name="path"/>. Whether it keeps the rules is for the
    /// checker to say.
    /// </summary>
    /// <exception cref="InputException">A table is missing, or a cell can't be read.</exception>
    public static Plan Read(string path, Scenario scenario)
    {
        FaultLog faults = new();
        TableSource folder = TableSource.Open(path, TableSchema.Timetable, faults);
        StoredSummary summary = StoredSummary.In(folder);
        summary.Compare(scenario, faults);
        List<Train> trains =
        [
            .. TrainRows
                .ByTrain(folder.Required(TableSchema.Timetable), "train")
                .Select(rows => new Train(
                    rows.Key,
                    TrainRows.Kind(rows, Kinds) ?? TrainKind.Freight,
                    Visits(rows, scenario)
                )),
        ];
        string[] rejected = Ids(folder.Optional(TableSchema.Rejected), "request");
        Table? connectionTable = StageTable("wagons", TableSchema.Connections);
        Connection[] connections = ConnectionTables.ReadConnections(connectionTable, scenario);
        Carriage[] carriages = ConnectionTables.ReadCarriages(
            connectionTable is null ? null : folder.Optional(TableSchema.Itineraries),
            scenario
        );
        string[] undelivered = Ids(connectionTable is null ? null : folder.Optional(TableSchema.Undelivered), "group");
        List<Roster>? rosters = RosterTables.Read(StageTable("locomotives", TableSchema.Rosters), scenario);
        string[] unhauled = Ids(rosters is null ? null : folder.Optional(TableSchema.Unhauled), "train");
        Table? routeTable = StageTable("stations", TableSchema.StationRoutes);
        StationRoute[] routes = StationRouteTables.ReadRoutes(routeTable, scenario.Settings);
        CallName[] unrouted = StationRouteTables.ReadUnrouted(
            routeTable is null ? null : folder.Optional(TableSchema.Unrouted)
        );
        faults.ThrowIfErrors();
        return new(trains, rejected)
        {
            Connections = connections,
            Carriages = carriages,
            UndeliveredGroups = undelivered,
            HoldsWagons = connectionTable is not null,
            Rosters = rosters ?? [],
            UnhauledTrains = unhauled,
            HoldsLocomotives = rosters is not null,
            StationRoutes = routes,
            UnroutedCalls = unrouted,
            HoldsStations = routeTable is not null,
            Warnings = faults.Warnings,
        };

        Table? StageTable(string stage, TableSchema schema) =>
            summary.Holds(stage) ? folder.Required(schema) : folder.Optional(schema);
    }

    /// <summary>
    /// Reads a plan to start from. Its scenario is not at hand, so it gets the stations that it names, whether or not
    /// the new scenario still has them.
    /// </summary>
    /// <exception cref="InputException">A table is missing, or a cell can't be read.</exception>
    internal static Plan ReadEarlier(string path, Scenario scenario)
    {
        TableSource source = TableSource.Open(path, TableSchema.Timetable, new());
        IEnumerable<string> named =
            from schema in (TableSchema[])
                [TableSchema.Timetable, TableSchema.Connections, TableSchema.Itineraries, TableSchema.Rosters]
            from row in source.Optional(schema)?.Rows ?? []
            from column in (string[])["station", "from", "to"]
            select row[column].Text;
        return Read(
            path,
            new(
                new([.. named.Distinct().Except([""]).Select((id, index) => new Station(index, id))], []),
                [],
                [],
                scenario.Settings
            )
        );
    }

    /// <summary>
    /// Writes the plan's tables and summary to the folder at <paramref name="path"/>, replacing an earlier plan there
    /// as a whole or not at all. Other files in the folder are kept. A path that ends in <c>.xlsx</c> gets the
    /// workbook alone.
    /// </summary>
    /// <exception cref="InputException">
    /// The folder can't be written, or holds files that would be overwritten.
    /// </exception>
    public static void Write(string path, PlanResult result) => Prepare(path, result.Run.Stages)(result, []);

    internal static bool NamesWorkbook(string path) => Bundle.NamesWorkbook(path) && !Directory.Exists(path);

    /// <summary>
    /// Makes sure that a plan can go there, and returns the way to write it with more files beside it.
    /// </summary>
    /// <exception cref="InputException">It can't, or it would overwrite something else.</exception>
    internal static Action<PlanResult, OutputFile[]> Prepare(string path, IEnumerable<string> stages)
    {
        if (NamesWorkbook(path))
        {
            SingleFile file = PlanWorkbook.At(path);
            return (result, _) => file.Replace(AsWorkbook(path, result).WriteTo);
        }

        PlanFolder folder = new(path, stages);
        return (result, more) =>
            folder.Replace([.. Of(result), .. more], json => PlanSummary.WriteProperties(json, result));
    }

    /// <exception cref="InputException">A table has more rows than a sheet.</exception>
    internal static OutputFile AsWorkbook(string name, PlanResult result) =>
        Bundle.Pack(name, PlanWorkbook.Sheets(Of(result), json => PlanSummary.WriteProperties(json, result)));

    internal static OutputFile[] Of(PlanResult result) =>
        [
            CsvTableWriter.Timetable(result.Plan.Trains),
            CsvTableWriter.Write(
                TableSchema.Rejected.FileName,
                ["request", "reason", "trains", "sections", "stations", "nearest_ready", "nearest_due", "explanation"],
                result.Paths.Rejections.Select(r =>
                    (object?[])[.. Cause(r), r.NearestReady, r.NearestDue, r.Explanation]
                )
            ),
            .. result.Scenario.PathsOnOffer.Count == 0
                ? []
                : new[]
                {
                    CsvTableWriter.Write(
                        PlanFolder.UnchosenName,
                        ["path", "reason", "trains", "sections", "stations", "explanation"],
                        result.Paths.Unchosen.Select(r => (object?[])[.. Cause(r), r.Explanation])
                    ),
                },
            .. result.Wagons is null ? [] : ConnectionTables.Of(result.Wagons),
            .. result.Locomotives is null ? [] : RosterTables.Of(result.Locomotives),
            .. result.Stations is null ? [] : StationRouteTables.Of(result.Stations),
            .. result.Changes is null
                ? []
                : new[]
                {
                    CsvTableWriter.Write(
                        "changes.csv",
                        ["kind", "id", "change", "before", "after", "why"],
                        result.Changes.Select(c => new object?[] { c.Kind, c.Id, c.What, c.Before, c.After, c.Why })
                    ),
                },
        ];

    private static string[] Ids(Table? table, string column) =>
        [.. (table?.Rows ?? []).Select(row => row[column].Required().Text)];

    private static string[] Cause(Rejection r) =>
        [
            r.Request,
            Names.Of(r.Reason),
            string.Join('|', r.TrainsInTheWay),
            Places(r, atStations: false),
            Places(r, atStations: true),
        ];

    private static string Places(Rejection rejection, bool atStations) =>
        string.Join(
            '|',
            rejection.Obstacles.Where(o => o.IsAtStation == atStations && !o.IsOption).Select(o => o.Place).Distinct()
        );

    private static List<Visit> Visits(IEnumerable<Row> rows, Scenario scenario)
    {
        List<Visit> visits = [];
        foreach (
            Visit visit in rows.Select(row => TrainRows.Visit(row, scenario.Network, scenario.Settings)).OfType<Visit>()
        )
        {
            // Joining rows whose times go backwards would hide that from the checker.
            if (visits is [.., Visit last] && last.Station == visit.Station && InOrder(last, visit))
            {
                visits[^1] = TrainRows.Join(last, visit);
            }
            else
            {
                visits.Add(visit);
            }
        }

        return visits;
    }

    private static bool InOrder(Visit first, Visit second) =>
        first.Arrival.Seconds <= first.Departure.Seconds
        && first.Departure.Seconds <= second.Arrival.Seconds
        && second.Arrival.Seconds <= second.Departure.Seconds;
}
