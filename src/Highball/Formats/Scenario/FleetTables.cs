using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads the hauls and locomotives tables, and what trains ask of them.</summary>
internal static class FleetTables
{
    private const int MostPerTrain = 20;
    private const int MostHours = 10_000;

    public static List<Haul> ReadHauls(Table? table, Network network) =>
        [
            .. TrainRows
                .ByTrain(table, "haul")
                .Select(rows => new Haul(
                    rows.Key,
                    rows.Select(row => row.Section(network)).OfType<Section>().ToHashSet()
                )),
        ];

    /// <summary>The given fleet; null if there is no table, so that the fleet is to be sized.</summary>
    public static List<Locomotive>? ReadLocomotives(Table? table, Network network, Settings settings, List<Haul> hauls)
    {
        if (table is null)
        {
            return null;
        }

        List<Locomotive> fleet = [];
        Dictionary<string, int> rowsById = [];
        Dictionary<string, Haul> haulsById = hauls.ToDictionary(haul => haul.Id);
        foreach (Row row in table.Rows)
        {
            string? id = row["id"].NewId(rowsById);
            Station? station = row["station"].Required().Station(network);
            int available = row["available"].Time(settings.StartDate)?.Seconds ?? 0;
            decimal maintainedAt = -3600 * (row["since_maintenance_h"].Number(1 - MostHours, 10 * MostHours) ?? 0);
            Haul? haul = row["haul"].Among(haulsById, "unknown-haul", "haul", "hauls");
            if (row["class"].Text.Contains('|', StringComparison.Ordinal))
            {
                row["class"]
                    .Error("bad-id", "A locomotive has one class.", "Name one here, and list several for a train.");
            }

            if (id is null || station is null)
            {
                continue;
            }

            if (haul is not null && !network.SectionsAt(station).Any(haul.Sections.Contains))
            {
                row["station"]
                    .Warn(
                        "off-haul",
                        $"No section of haul {haul.Id} leads here, so {id} can't move.",
                        "Correct the station or the haul."
                    );
            }

            // Parts of a second count against the locomotive, both ways.
            Time ready = new(Math.Max(available, (int)Math.Ceiling(maintainedAt)));
            fleet.Add(
                new(id, station, ready, (int)Math.Floor(maintainedAt))
                {
                    Haul = haul,
                    Class = row["class"].OptionalText,
                }
            );
        }

        return fleet;
    }

    /// <summary>
    /// What a train's rows, or a request's one row, ask for. A class that a given fleet lacks is likely a slip.
    /// </summary>
    public static Traction ReadTraction(IEnumerable<Row> rows, IReadOnlySet<string>? fleetClasses)
    {
        int? count = TrainRows.Agreed(rows, "locomotives", cell => cell.WholeNumber(1, MostPerTrain));
        string? classes = TrainRows.Agreed(rows, "classes", cell => Classes(cell, fleetClasses));
        return count is null or 1 && classes is null ? Traction.Any : new(count ?? 1, classes?.Split('|') ?? []);
    }

    /// <summary>Hours as seconds, rounded so that a plan which keeps to them keeps to the hours too.</summary>
    public static int? HoursAsSeconds(this Cell cell, bool isLimit) =>
        cell.Number(isLimit ? 0.001m : 0, MostHours) is decimal hours
            ? (int)(isLimit ? Math.Floor(hours * 3600) : Math.Ceiling(hours * 3600))
            : null;

    private static string? Classes(Cell cell, IReadOnlySet<string>? fleetClasses)
    {
        if (cell.IsBlank)
        {
            return null;
        }

        List<Cell> items = cell.Items();
        foreach (Cell item in items.Where(item => fleetClasses?.Contains(item.Text) == false))
        {
            item.Warn(
                "unknown-class",
                "No locomotive has this class.",
                Spelling.Nearest(item.Text, fleetClasses!) is string meant
                    ? $"Did you mean {meant}?"
                    : "Give it to some in the locomotives table. Write | between classes."
            );
        }

        return items.Count == 0
            ? null
            : string.Join('|', items.Select(item => item.Text).Distinct().Order(StringComparer.Ordinal));
    }
}
