using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads the layouts and exits tables: which stations have layouts, and where their exits lead.</summary>
internal static class SiteTables
{
    public static List<StationSite> Read(TableSource source, Network network, FaultLog faults)
    {
        Dictionary<string, int> rowsByStation = [];
        List<LayoutsRow> layouts = [];

        // A layout needs its exits' names, but stored plans hold a hash in which the exits come after the layouts.
        ExitsRow[] exitsRows = ExitsRows(source.Preview(TableSchema.Exits), network);
        foreach (Row row in source.Optional(TableSchema.Layouts)?.Rows ?? [])
        {
            Cell stationCell = row["station"].Required();
            if (stationCell.Station(network) is not Station station)
            {
                continue;
            }

            if (!rowsByStation.TryAdd(station.Id, row.Number))
            {
                string message = $"Row {rowsByStation[station.Id]} has the same station.";
                stationCell.Error("duplicate-id", message, "Remove one of the two rows.");
                continue;
            }

            if (ReadLayout(row, ExitNamesOf(station, exitsRows), source, faults) is Layout layout)
            {
                layouts.Add(new LayoutsRow(stationCell, station, layout));
            }
        }

        foreach (ExitsRow row in ExitsRows(source.Optional(TableSchema.Exits), network))
        {
            ReadExitsRow(row.Row, row.Station, network, layouts, rowsByStation);
        }

        return layouts.ConvertAll(layout => ToSite(layout, network));
    }

    private static ExitsRow[] ExitsRows(Table? table, Network network) =>
        [.. (table?.Rows ?? []).Select(row => new ExitsRow(row, row["station"].Required().Station(network)))];

    /// <summary>The names that the exits table gives for a station. Some may be those of buffer stops.</summary>
    private static string[] ExitNamesOf(Station station, ExitsRow[] exitsRows) =>
        [.. from row in exitsRows where row.Station == station from item in row.Row["exits"].Items() select item.Text];

    /// <summary>
    /// A layout must lie inside the scenario's folder, so that the scenario can be moved, and names no private path
    /// when it is shared.
    /// </summary>
    private static Layout? ReadLayout(Row row, string[] exitNames, TableSource source, FaultLog faults)
    {
        Cell file = row["file"].Required();
        BoundingBox? box = BoundingBox.Parse(row["bbox"].Text);
        if (box is null && !row["bbox"].IsBlank)
        {
            row["bbox"].Error("bad-box", "This is not a bounding box.", $"Write {BoundingBox.Form}.");
            return null;
        }

        LayoutOptions options = new()
        {
            Box = box,
            SpeedProfile = row["speed_profile"].OptionalText,
            Exits = exitNames,
        };
        FaultLog layoutFaults = new();
        TableSource? tables = source.LayoutTables(file.Text, layoutFaults);
        StoredFile? stored = source.File(file.Text);
        if (file.IsBlank || (tables is null && stored is null))
        {
            string remedy = source.IsWorkbook
                ? $"Add the sheets {file.Text}.nodes and {file.Text}.tracks, or put the layout beside the workbook."
                : "Put the layout inside the scenario's folder, and give its path from there.";
            file.Error("no-layout", "The scenario holds no such file or folder.", remedy);
            return null;
        }

        try
        {
            Layout layout = tables is null
                ? LayoutFiles.Read(stored!, options)
                : LayoutFiles.Read(tables, options, layoutFaults);
            source.AddToHash(layout.Hash);
            CheckLayout(layout, file);
            return layout;
        }
        catch (InputException e)
        {
            faults.AddErrorsOf(e);
            return null;
        }
    }

    private static void CheckLayout(Layout layout, Cell file)
    {
        if (layout.Places.All(IsExit))
        {
            file.Error(
                "no-layout",
                "The layout has no platform or stabling track.",
                "Export the layout as tables, and give some tracks a kind."
            );
        }

        if (layout.Warnings.Count > 0)
        {
            file.Warn(
                "layout-warnings",
                $"The layout has {Words.Count(layout.Warnings.Count, "warning")}, such as guesses about its track.",
                "Run highball station routes on the layout to list them."
            );
        }
    }

    /// <summary>
    /// Adds a row's exits to its station's layout. A station whose layout could not be read is in
    /// <paramref name="rowsByStation"/> but not in <paramref name="layouts"/>, and raises no further fault here.
    /// </summary>
    private static void ReadExitsRow(
        Row row,
        Station? station,
        Network network,
        List<LayoutsRow> layouts,
        Dictionary<string, int> rowsByStation
    )
    {
        Station? neighbour = row["towards"].Required().Station(network);
        if (station is not null && !rowsByStation.ContainsKey(station.Id))
        {
            const string Remedy = "Add the station to the layouts table, or remove the row.";
            row["station"].Error("no-layout", "The station has no layout.", Remedy);
            return;
        }

        LayoutsRow? site = layouts.Find(layout => layout.Station == station);
        if (site is null || neighbour is null)
        {
            return;
        }

        Place[] exits = MovementsTable.Places(row["exits"].Required(), site.Layout);
        if (network.SectionBetween(site.Station, neighbour) is null)
        {
            row["towards"]
                .Error("no-section", "No section joins the two stations.", "Name the next station on the line.");
        }

        if (Array.Find(exits, place => !IsExit(place)) is Place track)
        {
            row["exits"].Error("unknown-place", $"{track} is a track, not an exit.", "Name exits, or their line.");
        }

        Place[] earlierExits = site.StatedExits.GetValueOrDefault(neighbour) ?? [];
        site.StatedExits[neighbour] = [.. earlierExits.Union(exits)];
    }

    /// <summary>
    /// Finds the exits towards each neighbour: those in the exits table, or else those named after it.
    /// </summary>
    private static StationSite ToSite(LayoutsRow site, Network network)
    {
        Dictionary<Station, Place[]> exits = [];
        foreach (Section section in network.SectionsAt(site.Station))
        {
            Station neighbour = section.Beyond(site.Station);
            exits.Add(neighbour, site.StatedExits.GetValueOrDefault(neighbour) ?? ExitsNamedAfter(neighbour, site));
        }

        return new StationSite(site.Station, site.Layout, exits);
    }

    private static Place[] ExitsNamedAfter(Station neighbour, LayoutsRow site)
    {
        Place[] exits = Array.FindAll(site.Layout.PlacesNamed(neighbour.Id), IsExit);
        if (exits.Length == 0)
        {
            IEnumerable<string> exitIds = site.Layout.Places.Where(IsExit).Select(place => place.Id);
            string choices = Words.List(exitIds, MovementsTable.MostPlacesListed);
            site.StationCell.Error(
                "no-exit",
                $"No exit of the station's layout is known to lead to {neighbour}.",
                $"Add a row for {neighbour} to the exits table, with some of {choices}."
            );
        }

        return exits;
    }

    private static bool IsExit(Place place) => place.Track is null;

    /// <summary>A row of the exits table, with its station if that is known.</summary>
    private sealed record ExitsRow(Row Row, Station? Station);

    /// <summary>A row of the layouts table whose layout has been read.</summary>
    private sealed record LayoutsRow(Cell StationCell, Station Station, Layout Layout)
    {
        /// <summary>The exits that the exits table gives, by neighbour.</summary>
        public Dictionary<Station, Place[]> StatedExits { get; } = [];
    }
}
