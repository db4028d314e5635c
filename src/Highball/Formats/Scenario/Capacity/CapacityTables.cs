using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads capacities, structures, demands, upgrades and outages.</summary>
internal static class CapacityTables
{
    private const decimal LeastOutageDays = 0.001m;
    private const decimal MostOutageDays = 100_000;
    private const decimal LeastDemandWeight = 0.001m;
    private const decimal MostDemandWeight = 1000;
    private const decimal MostUpgradeCost = 1_000_000_000_000;

    /// <summary>
    /// No plan needs these tables, so their errors are logged only as warnings. The result keeps the errors, and they
    /// stop a study of capacity.
    /// </summary>
    public static Infrastructure Read(
        TableSource source,
        Table stations,
        Table sections,
        Network network,
        FaultLog faults
    )
    {
        Infrastructure? infrastructure = null;
        IReadOnlyList<InputFault> errors = faults.AsWarnings(() =>
        {
            infrastructure = ReadElements(source, stations, sections, network);
            infrastructure.Demands = ReadDemands(source.Optional(TableSchema.Demands), network);
            infrastructure.Upgrades = ReadUpgrades(source.Optional(TableSchema.Upgrades), infrastructure);
        });
        infrastructure!.Faults = errors;
        return infrastructure;
    }

    public static Outage[] ReadOutages(Table table, Infrastructure infrastructure)
    {
        Dictionary<Element, int> rowsByElement = [];
        List<Outage> outages = [];
        foreach (Row row in table.Rows)
        {
            decimal pairs = row["capacity"].Pairs() ?? 0;
            decimal days = row["days"].Number(LeastOutageDays, MostOutageDays) ?? 1;
            if (ReadElement(row["element"], infrastructure) is not Element element)
            {
                continue;
            }

            if (!rowsByElement.TryAdd(element, row.Number))
            {
                string message = $"Row {rowsByElement[element]} has the same element.";
                row["element"].Error("duplicate-id", message, "Remove one of the two rows.");
            }

            outages.Add(new Outage(element, Distribution.Units(pairs), days));
        }

        return [.. outages];
    }

    /// <summary>Says why a name does not identify exactly one element, and what the user can do about that.</summary>
    public static (string Message, string Remedy) Unknown(string name, Infrastructure infrastructure)
    {
        Element[] candidates = infrastructure.Named(name);
        if (candidates.Length > 1)
        {
            string names = Words.List(candidates.Select(element => element.Name));
            return ($"This could be {names}.", "Put | between the two stations.");
        }

        string? meant = Spelling.Nearest(name, infrastructure.Elements.Select(element => element.Name));
        string remedy = meant is null ? "Name a section by its two ends, such as A-B." : $"Did you mean {meant}?";
        return ("No station, structure or section has this name.", remedy);
    }

    /// <summary>Reads the capacities of the stations, sections and structures.</summary>
    private static Infrastructure ReadElements(TableSource source, Table stations, Table sections, Network network)
    {
        // Of rows with the same id or ends, the network has kept the first.
        Dictionary<string, Cell> stationCapacities = [];
        foreach (Row row in stations.Rows)
        {
            stationCapacities.TryAdd(row["id"].Text, row["capacity"]);
        }

        Dictionary<(Station? From, Station? To), Cell> sectionCapacities = [];
        foreach (Row row in sections.Rows)
        {
            Station? from = network.FindStationByIdOrName(row["from"].Text);
            Station? to = network.FindStationByIdOrName(row["to"].Text);
            sectionCapacities.TryAdd((from, to), row["capacity"]);
        }

        return new Infrastructure(
            network,
            station => stationCapacities[station.Id].Capacity(),
            section => sectionCapacities[(section.From, section.To)].Capacity(),
            ReadStructures(source.Optional(TableSchema.Structures), network)
        );
    }

    private static List<(string Id, Section Section, Distribution Capacity)> ReadStructures(
        Table? table,
        Network network
    )
    {
        List<(string, Section, Distribution)> structures = [];
        Dictionary<string, int> rowsById = [];
        foreach (Row row in table?.Rows ?? [])
        {
            if (network.FindStation(row["id"].Text) is not null)
            {
                row["id"].Error("duplicate-id", "A station has the same id.", "Rename one of the two.");
            }

            string? id = row["id"].UniqueId(rowsById);
            Section? section = row.Section(network);
            Distribution? capacity = row["capacity"].Required().Capacity();
            if (id is not null && section is not null && capacity is not null)
            {
                structures.Add((id, section, capacity));
            }
        }

        return structures;
    }

    private static Flow[] ReadDemands(Table? table, Network network)
    {
        List<Flow> demands = [];
        foreach (Row row in table?.Rows ?? [])
        {
            Station? origin = row["origin"].Required().Station(network);
            Station? destination = row["destination"].Required().Station(network);
            decimal? pairs = row["pairs"].Required().Pairs();
            decimal weight = row["weight"].Number(LeastDemandWeight, MostDemandWeight) ?? 1;
            if (origin is not null && origin == destination)
            {
                row["destination"]
                    .Error("goes-nowhere", "The destination is also the origin.", "Name two different stations.");
            }

            if (origin is not null && destination is not null && pairs is not null)
            {
                demands.Add(new Flow(origin, destination, Distribution.Units(pairs.Value), (double)weight));
            }
        }

        return [.. demands];
    }

    private static Upgrade[] ReadUpgrades(Table? table, Infrastructure infrastructure) =>
        [.. RowGroups.ById(table, "id").Select(rows => ReadUpgrade(rows, infrastructure))];

    /// <summary>
    /// An upgrade has a row for each element that it changes, and at least one of the rows gives its cost.
    /// </summary>
    private static Upgrade ReadUpgrade(IGrouping<string, Row> rows, Infrastructure infrastructure)
    {
        if (rows.All(row => row["cost"].IsBlank))
        {
            rows.First()["cost"].Required();
        }

        decimal cost = RowGroups.AgreedValue(rows, "cost", cell => cell.Number(0, MostUpgradeCost)) ?? 0;
        List<(Element, Distribution)> changes = [];
        foreach (Row row in rows)
        {
            Element? element = ReadElement(row["element"], infrastructure);
            Distribution? capacity = row["capacity"].Required().Capacity();
            if (element is not null && capacity is not null)
            {
                changes.Add((element, capacity));
            }
        }

        return new Upgrade(rows.Key, cost, [.. changes]);
    }

    private static Element? ReadElement(Cell cell, Infrastructure infrastructure)
    {
        if (cell.Required().IsBlank)
        {
            return null;
        }

        Element[] candidates = infrastructure.Named(cell.Text);
        if (candidates.Length == 1)
        {
            return candidates[0];
        }

        (string message, string remedy) = Unknown(cell.Text, infrastructure);
        cell.Error("unknown-element", message, remedy);
        return null;
    }
}
