using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads scenarios.</summary>
public static class ScenarioFiles
{
    /// <summary>The tables that a scenario may have.</summary>
    internal static readonly TableSchema[] Schemas =
    [
        TableSchema.Stations,
        TableSchema.Sections,
        TableSchema.Timetable,
        TableSchema.Requests,
        TableSchema.Closures,
        TableSchema.Groups,
        TableSchema.Services,
        TableSchema.Locomotives,
        TableSchema.Hauls,
        TableSchema.Catalogue,
        TableSchema.Layouts,
        TableSchema.Exits,
        TableSchema.Structures,
        TableSchema.Demands,
        TableSchema.Upgrades,
        TableSchema.Settings,
        TableSchema.Costs,
    ];

    /// <summary>Reads the workbook, or the folder or zip of CSV tables, at <paramref name="path"/>.</summary>
    /// <exception cref="InputException">The tables have faults. It lists them together.</exception>
    public static Scenario Read(string path)
    {
        FaultLog faults = new();
        return Read(TableSource.Open(path, TableSchema.Stations, faults), faults);
    }

    internal static Scenario Read(TableSource folder, FaultLog faults)
    {
        WarnOfUnreadTables(folder, faults);
        Settings settings = SettingsTable.Read(folder.Optional(TableSchema.Settings));
        Table? stations = folder.Required(TableSchema.Stations);
        Table? sections = folder.Required(TableSchema.Sections);
        Table? timetable = folder.Optional(TableSchema.Timetable);
        Table? requestTable = folder.Optional(TableSchema.Requests);
        Table? catalogueTable = settings.RunsOnLegs
            ? folder.Required(TableSchema.Catalogue)
            : folder.Optional(TableSchema.Catalogue);
        Table? closureTable = folder.Optional(TableSchema.Closures);
        List<(string, string)> hashes = [("paths", folder.Hash)];

        // Without the network, every other row would be a fault too.
        if (stations is null || sections is null)
        {
            throw faults.ToException();
        }

        Network network = NetworkTables.Read(stations, sections);
        List<Haul> hauls = FleetTables.ReadHauls(folder.Optional(TableSchema.Hauls), network);
        List<Locomotive>? fleet = FleetTables.ReadLocomotives(
            folder.Optional(TableSchema.Locomotives),
            network,
            settings,
            hauls
        );
        hashes.Add(("locomotives", folder.Hash));
        List<Service> services = WagonTables.ReadServices(folder.Optional(TableSchema.Services));
        HashSet<string>? classes = fleet?.Select(locomotive => locomotive.Class).OfType<string>().ToHashSet();
        List<Train> trains = TimetableTable.Read(timetable, network, settings, classes);
        List<Request> requests = RequestsTable.Read(requestTable, network, settings, trains, classes, services);
        HashSet<string> names = settings.RunsOnLegs
            ? []
            : [.. trains.Select(train => train.Id), .. requests.Select(request => request.Id)];
        List<CataloguePath> catalogue = CatalogueTable.Read(catalogueTable, network, settings, names);
        List<Group> groups = WagonTables.ReadGroups(
            folder.Optional(TableSchema.Groups),
            network,
            settings,
            trains.Concat(catalogue.Where(_ => !settings.RunsOnLegs).Select(path => path.Train)),
            requests
        );
        hashes.Add(("wagons", folder.Hash));
        List<StationSite> sites = SiteTables.Read(folder, network, faults);
        trains = SiteTables.Furnish(trains, timetable, sites);
        List<SectionClosure> closures = ClosuresTable.Read(closureTable, network, settings, trains);
        string hash = folder.Hash;

        // Costs and capacities have no part in a plan, so they are left out of its digest.
        Costs costs = WagonTables.ReadCosts(folder.Optional(TableSchema.Costs));
        Infrastructure infrastructure = CapacityTables.Read(folder, stations, sections, network, faults);
        faults.ThrowIfErrors();
        return new(network, trains, requests, settings)
        {
            Catalogue = catalogue,
            Closures = closures,
            Fleet = fleet,
            Hauls = hauls,
            Groups = groups,
            Costs = costs,
            Sites = sites,
            Infrastructure = infrastructure,
            PartHashes = [.. hashes, ("stations", hash)],
            Warnings = faults.Warnings,
            Hash = hash,
        };
    }

    internal static void WarnOfUnreadTables(TableSource source, FaultLog faults)
    {
        string[] known = [.. Schemas.Select(schema => schema.Name)];
        foreach (Sheet sheet in source.Sheets)
        {
            string name = Spelling.Key(sheet.Name);
            if (!known.Contains(name) && Spelling.NearestHeading(name, known) is string meant)
            {
                faults.Warn(
                    source.IsWorkbook
                        ? new("unknown-table", sheet.Place, "This sheet is ignored.", $"Did you mean {meant}?")
                        : new("unknown-table", sheet.Place, "This file is ignored.", $"Did you mean {meant}.csv?")
                );
            }
        }
    }
}
