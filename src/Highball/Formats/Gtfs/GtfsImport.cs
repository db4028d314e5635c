using System.Globalization;
using Highball.Editing;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Makes a scenario of a GTFS feed's trains, on a given network or on one that they suggest.</summary>
internal sealed class GtfsImport
{
    public const int MostDays = 366;

    private static readonly string[] Columns = ["train", "station", "arrival", "departure", "trip", "line"];

    private readonly List<(string Name, FeedTrip Trip, List<Passing> Passings)> trains = [];
    private readonly Feed feed;

    /// <param name="path">The feed's zip or folder.</param>
    /// <param name="days">The first service day and the last.</param>
    /// <param name="network">A scenario to add the trains to.</param>
    /// <param name="tracks">The tracks of every inferred section; null to guess them.</param>
    /// <exception cref="InputException">The feed or the scenario has faults, or they give no train.</exception>
    public GtfsImport(string path, (DateOnly First, DateOnly Last) days, string? network = null, int? tracks = null)
    {
        Scenario? given = network is null ? null : ScenarioFiles.Read(network);
        feed = new(path, days.First, days.Last, Assumptions);
        DateOnly origin =
            given?.Settings.StartDate is DateOnly start && days.First.DayNumber - start.DayNumber is >= 0 and <= 31
                ? start
                : days.First;
        List<FeedTrip> trips = feed.Trips.FindAll(trip => trip.Runs(feed.Days, days.First).Any());
        (ImportNetwork model, FeedStop[] inferred) = given is null
            ? new Inference(trips).Infer(Assumptions)
            : (
                StopMatching.Onto(
                    given.Network,
                    trips.SelectMany(trip => trip.Calls).Select(call => call.Station).Distinct(),
                    Assumptions
                ),
                []
            );
        AddTrains(path, trips, model, (origin, days.First), [.. given?.Wanted.Select(request => request.Id) ?? []]);
        FaultLog faults = new();
        ScenarioBook book = given is null
            ? ScenarioBook
                .Empty.With(NetworkGuess.Stations(model, inferred))
                .With(NetworkGuess.Sections(model, trains.Select(train => train.Passings), tracks, Assumptions))
            : ScenarioBook.Read(TableSource.Open(network!, TableSchema.Stations, faults), faults);
        book = book.With(Timetable(book[TableSchema.Timetable.Name], model));
        book = book.With(book[TableSchema.Requests.Name] ?? BookTable.Blank(TableSchema.Requests));
        Book = book.With(Settings(book[TableSchema.Settings.Name], given?.Settings.StartDate, origin));
        Warnings = [.. given?.Warnings ?? [], .. feed.Warnings];
        Assumptions.Add(
            "Where a train has no time at a station, it passes in proportion to the sections before and after."
        );
        for (DateOnly day = origin.AddDays(1); day <= days.Last.AddDays(1); day = day.AddDays(1))
        {
            if (feed.Days.Between(day.AddDays(-1), day) != 86_400)
            {
                Assumptions.Add(
                    $"The clocks change on {day:O}. Times go on as if they had not, so later ones differ from the public timetable's."
                );
            }
        }
    }

    public ScenarioBook Book { get; }

    public Assumptions Assumptions { get; } = new();

    public IReadOnlyList<InputFault> Warnings { get; }

    /// <summary>The trains whose service day is among those asked for.</summary>
    public int Trains { get; private set; }

    /// <summary>The trains of earlier days that are still running.</summary>
    public int CarriedOver { get; private set; }

    /// <summary>The runs of those days that have fewer than two stations on the network.</summary>
    public int LeftOut { get; private set; }

    public int OtherTrips => feed.OtherTrips;

    /// <summary>
    /// A train that is under way at 0:00 starts from its last station then, so that it holds its section.
    /// </summary>
    private static List<Passing> Shifted(List<Passing> passings, int shift) =>
        [
            .. passings
                .Skip(Math.Max(0, passings.FindLastIndex(passing => passing.Arrival + shift < 0)))
                .Select(passing => new Passing(
                    passing.Station,
                    Math.Max(0, passing.Arrival + shift),
                    Math.Max(0, passing.Departure + shift)
                )),
        ];

    private void AddTrains(
        string path,
        List<FeedTrip> trips,
        ImportNetwork model,
        (DateOnly Origin, DateOnly First) days,
        HashSet<string> taken
    )
    {
        HashSet<string> shared =
        [
            .. trips
                .SelectMany(trip => trip.Days, (trip, day) => (trip.Number, day))
                .CountBy(run => run)
                .Where(count => count.Value > 1)
                .Select(count => count.Key.Number),
        ];
        (int lead, long rows) = (feed.Days.Between(days.Origin, days.First), 0);
        foreach (FeedTrip trip in trips)
        {
            List<List<Passing>> parts = model.Lay(trip, Assumptions);
            if (parts.Count == 0)
            {
                LeftOut += trip.Runs(feed.Days, days.First).Count(run => run.Day >= days.First);
                Assumptions.Add("Trips with fewer than two stations on the network are left out.", trip.Id);
            }

            foreach (
                (TripRun run, List<Passing> part) in trip.Runs(feed.Days, days.First)
                    .SelectMany(_ => parts, (run, part) => (run, part))
            )
            {
                bool isEarlier = run.Day < days.First;
                if (isEarlier && part[^1].Arrival + run.Shift <= 0)
                {
                    continue;
                }

                if ((rows += part.Count) >= Limits.Rows || part[^1].Departure + run.Shift + lead > Time.Horizon)
                {
                    throw Limits.Exceeded(
                        path,
                        $"Its trains exceed the limit of {Limits.Rows:N0} rows, or run beyond {new Time(Time.Horizon)}.",
                        "Import fewer days."
                    );
                }

                string name =
                    (trip.Number.Length == 0 || shared.Contains(trip.Number) ? trip.Id : trip.Number)
                    + (run.Start is int time ? $"@{new Time(time).ToString()[..^(time % 60 == 0 ? 3 : 0)]}" : "")
                    + (run.Day == days.Origin ? "" : $"@{run.Day:O}");
                trains.Add((Naming.Free(name, taken), trip, Shifted(part, run.Shift + lead)));
                (Trains, CarriedOver) = isEarlier ? (Trains, CarriedOver + 1) : (Trains + 1, CarriedOver);
                if (part[0].Departure + run.Shift + lead < 0)
                {
                    Assumptions.Add(
                        "Trains from earlier days leave, at 0:00, the last station that they have reached by then.",
                        trains[^1].Name
                    );
                }
            }
        }

        if (trains.Count == 0)
        {
            throw new InputException(
                new InputFault(
                    "no-trains",
                    path,
                    "No trip has two stops on the network.",
                    "Give its stations the feed's ids, names or positions."
                )
            );
        }
    }

    private BookTable Timetable(BookTable? earlier, ImportNetwork model)
    {
        BookTable table = earlier ?? new(TableSchema.Timetable.Name, Columns, []);
        HashSet<string> replaced = [.. table.Column("train").Intersect(trains.Select(train => train.Name))];
        foreach (string name in replaced)
        {
            Assumptions.Add("The feed's trains replace the scenario's of the same name.", name);
        }

        table = table with
        {
            Rows =
            [
                .. table
                    .Rows.Zip(table.Column("train"))
                    .Where(row => !replaced.Contains(row.Second))
                    .Select(row => row.First),
            ],
        };
        return table.Append(
            Columns,
            trains.SelectMany(train =>
                train.Passings.Select(
                    (at, i) =>
                        (string[])
                            [
                                train.Name,
                                model.Ids[at.Station],
                                $"{new Time(at.Arrival)}",
                                $"{new Time(at.Departure)}",
                                i == 0 ? train.Trip.Id : "",
                                i == 0 ? train.Trip.Route : "",
                            ]
                )
            )
        );
    }

    private BookTable Settings(BookTable? earlier, DateOnly? stated, DateOnly origin)
    {
        BookTable table = earlier ?? BookTable.Blank(TableSchema.Settings);
        if (stated is not null && stated != origin)
        {
            Assumptions.Add($"The trains of {origin:O} run on the scenario's first day, {stated:O}.");
        }

        string date = origin.ToString(TimeCells.DateFormat, CultureInfo.InvariantCulture);
        return stated is not null ? table
            : table.Column("key").Select(Spelling.Key).ToList().IndexOf("startdate") is int blank and >= 0
                ? table.Change(blank, new Dictionary<string, string> { ["value"] = date })
            : table.Append(
                ["key", "value"],
                [
                    ["start_date", date],
                ]
            );
    }
}
