using Highball.Formats;
using Highball.Model;

namespace Highball.Editing;

/// <summary>
/// A passing loop to be put on a section, which becomes two. Every table that names the section is changed to match,
/// and the trains whose times are given pass the loop at an even speed.
/// </summary>
/// <param name="Id">The new station.</param>
/// <param name="Section">The section.</param>
/// <param name="Km">How far it is from the section's first station.</param>
/// <param name="Tracks">How many trains it holds.</param>
/// <param name="LengthM">Its length; null for any.</param>
internal sealed record NewLoop(string Id, Section Section, decimal Km, int Tracks, decimal? LengthM)
{
    private decimal Part => Km / Section.LengthKm;

    /// <param name="book">The tables.</param>
    /// <param name="scenario">What they read as.</param>
    public ScenarioBook AddTo(ScenarioBook book, Scenario scenario)
    {
        (Station from, Station to) = (Section.From, Section.To);
        book = book.With(
            book[TableSchema.Stations.Name]!.Append(
                ["id", "tracks", "loop_length_m", "lat", "lon"],
                [
                    [
                        Id,
                        $"{Tracks}",
                        Text(LengthM),
                        Between(from.Latitude, to.Latitude),
                        Between(from.Longitude, to.Longitude),
                    ],
                ]
            )
        );
        book = Halve(book, TableSchema.Sections, row =>
            [
                new(row) { ["to"] = Id, ["length_km"] = Text(Km) },
                new(row) { ["from"] = Id, ["length_km"] = Text(Section.LengthKm - Km) },
            ]
        );
        book = Halve(book, TableSchema.Hauls, BothHalves);
        book = Halve(book, TableSchema.Closures, BothHalves);
        book = Halve(book, TableSchema.Structures, row => BothHalves(row)[..1]);
        book = Pass(book, TableSchema.Timetable, "train", scenario.FixedTrains);
        book = Pass(book, TableSchema.Catalogue, "path", scenario.Catalogue.Select(path => path.Train));
        return Redirect(Upgrade(book), scenario);

        Dictionary<string, string>[] BothHalves(Dictionary<string, string> row) =>
            [new(row) { ["to"] = Id }, new(row) { ["from"] = Id }];
    }

    private static string Text(decimal? number) => number is decimal known ? Words.Number(known) : "";

    /// <summary>Puts other rows in the place of some.</summary>
    private static ScenarioBook Replace(
        ScenarioBook book,
        TableSchema schema,
        Func<Dictionary<string, string>, Dictionary<string, string>[]?> replace
    )
    {
        if (book[schema.Name] is not BookTable table)
        {
            return book;
        }

        List<string[]> rows = [];
        foreach ((int index, string[] row) in table.Rows.Index())
        {
            Dictionary<string, string> cells = schema.Required.ToDictionary(
                column => column,
                column => row.ElementAtOrDefault(table.PositionOf(column)) ?? ""
            );
            rows.AddRange(replace(cells)?.Select(changed => table.Change(index, changed).Rows[index]) ?? [row]);
        }

        return book.With(table with { Rows = [.. rows] });
    }

    private string Between(decimal? first, decimal? second) =>
        Text(
            first is null || second is null ? null : Math.Round(first.Value + ((second.Value - first.Value) * Part), 6)
        );

    private bool IsSection(string a, string b) =>
        (a, b) == (Section.From.Id, Section.To.Id) || (b, a) == (Section.From.Id, Section.To.Id);

    private ScenarioBook Halve(
        ScenarioBook book,
        TableSchema schema,
        Func<Dictionary<string, string>, Dictionary<string, string>[]> halves
    ) => Replace(book, schema, row => IsSection(row["from"], row["to"]) ? halves(row) : null);

    private ScenarioBook Upgrade(ScenarioBook book) =>
        Replace(book, TableSchema.Upgrades, row =>
            row["element"]
                .Index()
                .Any(mark =>
                    mark.Item is '-' or '–' or '|'
                    && IsSection(row["element"][..mark.Index].Trim(), row["element"][(mark.Index + 1)..].Trim())
                )
                ? [new(row) { ["element"] = $"{Section.From}|{Id}" }, new(row) { ["element"] = $"{Id}|{Section.To}" }]
                : null
        );

    /// <summary>A layout's exits onto the section now lead to the loop.</summary>
    private ScenarioBook Redirect(ScenarioBook book, Scenario scenario)
    {
        string[][] rows =
        [
            .. from site in scenario.Sites
            where site.Station == Section.From || site.Station == Section.To
            select new[]
            {
                site.Station.Id,
                Id,
                string.Join('|', site.Exits[Section.Beyond(site.Station)].Select(exit => exit.Id)),
            },
        ];
        book = Replace(book, TableSchema.Exits, row => IsSection(row["station"], row["towards"]) ? [] : null);
        return rows.Length == 0
            ? book
            : book.With(
                (book[TableSchema.Exits.Name] ?? BookTable.Blank(TableSchema.Exits)).Append(
                    TableSchema.Exits.Required,
                    rows
                )
            );
    }

    private ScenarioBook Pass(ScenarioBook book, TableSchema schema, string column, IEnumerable<Train> trains)
    {
        if (book[schema.Name] is not BookTable table)
        {
            return book;
        }

        Dictionary<string, (Train Train, int At)> places = trains.ToDictionary(train => train.Id, train => (train, 0));
        (BookTable blank, List<string[]> rows) = (table with { Rows = [] }, []);
        foreach (
            (string[] row, string name, string station) in table.Rows.Zip(table.Column(column), table.Column("station"))
        )
        {
            if (
                places.TryGetValue(name, out (Train Train, int At) place)
                && place.Train.Visits[place.At].Station.Id != station
            )
            {
                (Visit left, Visit next) = (place.Train.Visits[place.At], place.Train.Visits[place.At + 1]);
                places[name] = (place.Train, place.At + 1);
                if (IsSection(left.Station.Id, station))
                {
                    decimal part = left.Station == Section.From ? Part : 1 - Part;
                    string time =
                        $"{new Time(left.Departure.Seconds + (int)Math.Round(part * (next.Arrival.Seconds - left.Departure.Seconds)))}";
                    rows.Add(
                        blank
                            .Append(
                                [
                                    column,
                                    "station",
                                    "arrival",
                                    "departure",
                                    .. left.Track is null ? [] : (string[])["track"],
                                ],
                                [
                                    [name, Id, time, time, $"{left.Track}"],
                                ]
                            )
                            .Rows[0]
                    );
                }
            }

            rows.Add(row);
        }

        return book.With(table with { Rows = [.. rows] });
    }
}
