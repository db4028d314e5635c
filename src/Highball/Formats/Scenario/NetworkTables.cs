using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads the stations and sections tables.</summary>
internal static class NetworkTables
{
    public const int MostSectionTracks = 100;

    /// <summary>
    /// A row with a faulty detail is kept, so that rows which refer to it raise no faults of their own.
    /// </summary>
    public static Network Read(Table stationTable, Table sectionTable)
    {
        List<Station> stations = ReadStations(stationTable);
        return new(stations, ReadSections(sectionTable, new Network(stations, [])));
    }

    public static decimal? Speed(this Cell cell) => cell.Number(1, 1000);

    public static decimal? Metres(this Cell cell) => cell.Number(0, 100_000);

    /// <summary>The section that a row names by its ends, in either order; null after logging a fault.</summary>
    public static Section? Section(this Row row, Network network)
    {
        Station? from = row["from"].Required().Station(network);
        Station? to = row["to"].Required().Station(network);
        Section? section = from is null || to is null ? null : network.SectionBetween(from, to);
        if (section is null && from is not null && to is not null)
        {
            row["to"]
                .Error(
                    "no-section",
                    $"No section joins it to {from}.",
                    "Name the two ends of one section; give each section a row."
                );
        }

        return section;
    }

    private static List<Station> ReadStations(Table table)
    {
        List<Station> stations = [];
        Dictionary<string, int> rowsById = [];
        foreach (Row row in table.Rows)
        {
            if (row["id"].NewId(rowsById) is not string id)
            {
                continue;
            }

            if (id.Contains('|', StringComparison.Ordinal))
            {
                row["id"]
                    .Error(
                        "bad-id",
                        "A station's id can't hold |, which separates the items of a list.",
                        "Use another character."
                    );
            }

            if (row["lat"].IsBlank != row["lon"].IsBlank)
            {
                row[row["lat"].IsBlank ? "lat" : "lon"]
                    .Warn("half-position", "The station has only one coordinate.", "Give both to place it on the map.");
            }

            (int? leastExchange, int? mostExchange) = row.Limits("min_exchange_min", "max_exchange_min");
            stations.Add(
                new(stations.Count, id)
                {
                    Name = row["name"].OptionalText,
                    Latitude = row["lat"].Number(-90, 90),
                    Longitude = row["lon"].Number(-180, 180),
                    Tracks = row["tracks"].WholeNumber(1, 100_000),
                    LoopLengthM = row["loop_length_m"].Metres(),
                    LeastExchangeSeconds = leastExchange,
                    MostExchangeSeconds = mostExchange,
                    IsDepot = row["depot"].YesOrNo() ?? false,
                    AllowsLocoChange = row["loco_change"].YesOrNo() ?? false,
                }
            );
        }

        return stations;
    }

    private static List<Section> ReadSections(Table table, Network stations)
    {
        List<Section> sections = [];
        Dictionary<(int, int), int> rowsByEnds = [];
        foreach (Row row in table.Rows)
        {
            Station? from = row["from"].Required().Station(stations);
            Station? to = row["to"].Required().Station(stations);
            decimal length = row["length_km"].Required().Number(0.001m, 20_000) ?? 1;
            int tracks = row["tracks"].WholeNumber(1, MostSectionTracks) ?? Model.Section.DefaultTracks;
            decimal speed = row["speed_kmh"].Speed() ?? Model.Section.DefaultSpeedKmh;
            int? headway = row["headway_min"].MinutesAsSeconds();
            if (from is null || to is null)
            {
                continue;
            }

            (int, int) ends = (Math.Min(from.Index, to.Index), Math.Max(from.Index, to.Index));
            if (from == to)
            {
                row["to"].Error("bad-section", "The section ends where it starts.", "Name two different stations.");
            }
            else if (!rowsByEnds.TryAdd(ends, row.Number))
            {
                row["to"]
                    .Error(
                        "duplicate-section",
                        $"Row {rowsByEnds[ends]} already joins {from} and {to}.",
                        "One row serves both directions: set its tracks, or put a station on a parallel line."
                    );
            }
            else
            {
                sections.Add(
                    new(sections.Count, from, to, length)
                    {
                        Tracks = tracks,
                        SpeedKmh = speed,
                        HeadwaySeconds = headway,
                    }
                );
            }
        }

        return sections;
    }
}
