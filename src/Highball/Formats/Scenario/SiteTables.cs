using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads which stations of a scenario have layouts, and where their exits lead.</summary>
internal static class SiteTables
{
    public static List<StationSite> Read(TableSource folder, Network network, FaultLog faults)
    {
        Dictionary<string, int> rowsByStation = [];
        List<(Cell Cell, Station Station, Layout Layout)> sites = [];
        foreach (Row row in folder.Optional(TableSchema.Layouts)?.Rows ?? [])
        {
            if (
                row["station"].NewId(rowsByStation) is not null
                && row["station"].Station(network) is Station station
                && ReadLayout(row, folder, faults) is Layout layout
            )
            {
                sites.Add((row["station"], station, layout));
            }
        }

        Dictionary<(Station, Station), Place[]> stated = [];
        foreach (Row row in folder.Optional(TableSchema.Exits)?.Rows ?? [])
        {
            (Station? station, Station? towards) = (
                row["station"].Required().Station(network),
                row["towards"].Required().Station(network)
            );
            if (station is not null && !rowsByStation.ContainsKey(station.Id))
            {
                row["station"]
                    .Error(
                        "no-layout",
                        "The station has no layout.",
                        "Add it to the layouts table, or remove the row."
                    );
            }
            else if (towards is not null && sites.Find(site => site.Station == station).Layout is Layout layout)
            {
                stated[(station!, towards)] =
                [
                    .. (stated.GetValueOrDefault((station!, towards)) ?? []).Union(
                        Exits(row, layout, network.SectionBetween(station!, towards))
                    ),
                ];
            }
        }

        return sites.ConvertAll(site => new StationSite(
            site.Station,
            site.Layout,
            network
                .SectionsAt(site.Station)
                .Select(section => section.Beyond(site.Station))
                .ToDictionary(
                    next => next,
                    next => stated.GetValueOrDefault((site.Station, next)) ?? Named(site.Cell, site.Layout, next)
                )
        ));
    }

    /// <summary>
    /// Reads the timetable's platforms and lengths, which mean something only where there are layouts.
    /// </summary>
    public static List<Train> Furnish(List<Train> trains, Table? timetable, List<StationSite> sites)
    {
        Dictionary<string, IGrouping<string, Row>> rowsByTrain =
            sites.Count == 0
                ? []
                : (timetable?.Rows ?? []).GroupBy(row => row["train"].Text).ToDictionary(rows => rows.Key);
        Dictionary<string, Layout> layouts = sites.ToDictionary(site => site.Station.Id, site => site.Layout);
        return trains.ConvertAll(train =>
            !rowsByTrain.TryGetValue(train.Id, out IGrouping<string, Row>? rows)
                ? train
                : new(train.Id, train.Kind, [.. Visits(train, [.. rows])])
                {
                    Traction = train.Traction,
                    LengthM = TrainRows.Agreed(rows, "length_m", cell => cell.Number(1, 100_000)),
                }
        );

        IEnumerable<Visit> Visits(Train train, Row[] rows)
        {
            int next = 0;
            foreach (Visit visit in train.Visits)
            {
                string? platform = null;
                for (; next < rows.Length && rows[next]["station"].Text == visit.Station.Id; next++)
                {
                    Cell cell = rows[next]["platform"];
                    platform =
                        layouts.TryGetValue(visit.Station.Id, out Layout? layout)
                        && MovementsTable.Places(cell, layout).Length > 0
                            ? cell.Text
                            : platform;
                }

                yield return new(visit.Station, visit.Arrival, visit.Departure, visit.Track) { Platform = platform };
            }
        }
    }

    /// <summary>
    /// A scenario is all in one folder, so that it can be moved, and names nothing private when it is shared.
    /// </summary>
    private static Layout? ReadLayout(Row row, TableSource folder, FaultLog faults)
    {
        (Cell file, BoundingBox? box) = (row["file"].Required(), BoundingBox.Parse(row["bbox"].Text));
        if (box is null && !row["bbox"].IsBlank)
        {
            row["bbox"].Error("bad-box", "This is not a box.", $"Write {BoundingBox.Form}.");
            return null;
        }

        FaultLog own = new();
        (TableSource? tables, StoredFile? stored) = (folder.Folder(file.Text, own), folder.File(file.Text));
        if (file.IsBlank || (tables is null && stored is null))
        {
            file.Error(
                "no-layout",
                "The scenario holds no such file or folder.",
                folder.IsWorkbook
                    ? $"Add the sheets {file.Text}.nodes and {file.Text}.tracks, or put the layout beside the workbook."
                    : "Put the layout inside it, and give its path from there."
            );
            return null;
        }

        try
        {
            Layout layout = tables is null ? LayoutFiles.Read(stored!, box) : LayoutFiles.Read(tables, box, own);
            folder.Digest(layout.Hash);
            if (!Array.Exists(layout.Places, place => place.Track is not null))
            {
                file.Error(
                    "no-layout",
                    "The layout has no platform or stabling track.",
                    "Export it as tables, and give some tracks a kind."
                );
            }

            if (layout.Warnings.Count > 0)
            {
                file.Warn(
                    "layout-warnings",
                    $"The layout has {Words.Count(layout.Warnings.Count, "warning")}, such as guesses about its track.",
                    "highball station routes lists them, given the layout."
                );
            }

            return layout;
        }
        catch (InputException e)
        {
            e.Faults.ToList().ForEach(faults.Error);
            return null;
        }
    }

    private static Place[] Exits(Row row, Layout layout, Section? section)
    {
        Place[] places = MovementsTable.Places(row["exits"].Required(), layout);
        if (section is null)
        {
            row["towards"]
                .Error("no-section", "No section joins the two stations.", "Name the next station on the line.");
        }

        if (Array.Find(places, place => place.Track is not null) is Place track)
        {
            row["exits"].Error("unknown-place", $"{track} is a track, not an exit.", "Name exits, or their line.");
        }

        return places;
    }

    private static Place[] Named(Cell station, Layout layout, Station neighbour)
    {
        Place[] exits = Array.FindAll(layout.PlacesNamed(neighbour.Id), place => place.Track is null);
        if (exits.Length == 0)
        {
            station.Error(
                "no-exit",
                $"No exit of its layout is known to lead to {neighbour}.",
                $"Add a row for that to the exits table, with some of {Words.List(layout.Places.Where(place => place.Track is null).Select(place => place.Id), 12)}."
            );
        }

        return exits;
    }
}
