using System.Globalization;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads capacities, structures, demands, upgrades and outages.</summary>
internal static class CapacityTables
{
    private const int MostPairs = 1_000_000;
    private const int MostOutcomes = 1000;

    /// <summary>
    /// No plan needs these tables, so their faults are kept with them, and are only warnings elsewhere.
    /// </summary>
    public static Infrastructure Read(
        TableSource folder,
        Table stations,
        Table sections,
        Network network,
        FaultLog faults
    )
    {
        Infrastructure result = null!;
        IReadOnlyList<InputFault> deferred = faults.AsWarnings(() =>
        {
            Dictionary<string, Cell> ofStations = stations
                .Rows.DistinctBy(row => row["id"].Text)
                .ToDictionary(row => row["id"].Text, row => row["capacity"]);
            Dictionary<(string, string), Cell> ofSections = sections
                .Rows.DistinctBy(Ends)
                .ToDictionary(Ends, row => row["capacity"]);
            result = new(
                network,
                station => ofStations[station.Id].Capacity(),
                section => ofSections[(section.From.Id, section.To.Id)].Capacity(),
                [.. Structures(folder.Optional(TableSchema.Structures), network)]
            );
            result.Demands =
            [
                .. (folder.Optional(TableSchema.Demands)?.Rows ?? [])
                    .Select(row => Demand(row, network))
                    .OfType<Flow>(),
            ];
            result.Upgrades =
            [
                .. TrainRows.ByTrain(folder.Optional(TableSchema.Upgrades), "id").Select(rows => Upgrade(rows, result)),
            ];
        });
        result.Faults = deferred;
        return result;

        static (string, string) Ends(Row row) => (row["from"].Text, row["to"].Text);
    }

    public static Outage[] ReadOutages(Table table, Infrastructure infrastructure)
    {
        Dictionary<Element, int> rows = [];
        List<Outage> outages = [];
        foreach (Row row in table.Rows)
        {
            (decimal pairs, decimal days) = (
                row["capacity"].Number(0, MostPairs) ?? 0,
                row["days"].Number(0.001m, 100_000) ?? 1
            );
            if (row["element"].Element(infrastructure) is not Element element)
            {
                continue;
            }

            if (!rows.TryAdd(element, row.Number))
            {
                row["element"]
                    .Error("duplicate-id", $"Row {rows[element]} has the same element.", "Remove one of them.");
            }

            outages.Add(new(element, Distribution.Units(pairs), days));
        }

        return [.. outages];
    }

    /// <summary>Why a name is not that of one element, and what to do about it.</summary>
    public static (string Message, string Remedy) Unknown(string name, Infrastructure infrastructure) =>
        infrastructure.Named(name) is [_, _, ..] several
            ? (
                $"This could be {Words.List(several.Select(element => element.Name))}.",
                "Put | between the two stations."
            )
            : (
                "No station, structure or section has this name.",
                Spelling.Nearest(name, infrastructure.Elements.Select(element => element.Name)) is string meant
                    ? $"Did you mean {meant}?"
                    : "Name a section by its two ends, such as A-B."
            );

    private static Element? Element(this Cell cell, Infrastructure infrastructure)
    {
        Element[] named = cell.Required().IsBlank ? [] : infrastructure.Named(cell.Text);
        if (named.Length != 1 && !cell.IsBlank)
        {
            (string message, string remedy) = Unknown(cell.Text, infrastructure);
            cell.Error("unknown-element", message, remedy);
        }

        return named is [Element only] ? only : null;
    }

    /// <summary>A number, or values with their probabilities such as <c>5:0.25|6:75%</c>.</summary>
    private static Distribution? Capacity(this Cell cell)
    {
        if (!cell.Text.AsSpan().ContainsAny(':', '|'))
        {
            return cell.Number(0, MostPairs) is decimal pairs ? Distribution.Of(Distribution.Units(pairs)) : null;
        }

        List<(double Value, double Probability)> outcomes = [];
        foreach (Cell item in cell.Items())
        {
            if (
                item.Items(':') is not [Cell value, Cell chance]
                || Probability(chance.Text) is not (>= 0 and <= 1 and double probability)
            )
            {
                item.Error(
                    "bad-distribution",
                    "This is not a capacity with a probability from 0 to 1.",
                    "Write a list such as 5:0.25|6:0.25|7:0.5."
                );
                return null;
            }

            outcomes.Add((Distribution.Units(value.Number(0, MostPairs) ?? 0), probability));
        }

        // Thirds that are written to three places are meant to add up.
        double total = outcomes.Sum(outcome => outcome.Probability);
        if (Math.Abs(total - 1) > 0.0010001 || outcomes.Count > MostOutcomes)
        {
            cell.Error(
                "bad-distribution",
                outcomes.Count > MostOutcomes
                    ? $"It has more than {MostOutcomes} values."
                    : $"The probabilities add up to {Words.Number((decimal)Math.Round(total, 9))}, not to 1.",
                "Correct them."
            );
            return null;
        }

        return new(outcomes);
    }

    private static double Probability(string text) =>
        text.Split('/') is [string above, string below] ? Probability(above) / Probability(below)
        : double.TryParse(
            text.TrimEnd('%').Replace(',', '.'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double number
        )
            ? number / (text.EndsWith('%') ? 100 : 1)
        : double.NaN;

    private static IEnumerable<(string, Section, Distribution)> Structures(Table? table, Network network)
    {
        Dictionary<string, int> rowsById = [];
        foreach (Row row in table?.Rows ?? [])
        {
            if (network.FindStation(row["id"].Text) is not null)
            {
                row["id"].Error("duplicate-id", "A station has the same id.", "Rename one of them.");
            }

            if (
                (row["id"].NewId(rowsById), row.Section(network), row["capacity"].Required().Capacity()) is
                (string id, Section section, Distribution capacity)
            )
            {
                yield return (id, section, capacity);
            }
        }
    }

    private static Flow? Demand(Row row, Network network)
    {
        (Station? origin, Station? destination) = (
            row["origin"].Required().Station(network),
            row["destination"].Required().Station(network)
        );
        (decimal? pairs, decimal weight) = (
            row["pairs"].Required().Number(0, MostPairs),
            row["weight"].Number(0.001m, 1000) ?? 1
        );
        if (origin is not null && origin == destination)
        {
            row["destination"].Error("goes-nowhere", "It is the origin too.", "Name two different stations.");
        }

        return origin is null || destination is null || pairs is null
            ? null
            : new(origin, destination, Distribution.Units(pairs.Value), (double)weight);
    }

    private static Upgrade Upgrade(IGrouping<string, Row> rows, Infrastructure infrastructure)
    {
        if (rows.All(row => row["cost"].IsBlank))
        {
            rows.First()["cost"].Required();
        }

        return new(
            rows.Key,
            TrainRows.Agreed(rows, "cost", cell => cell.Number(0, 1_000_000_000_000)) ?? 0,
            [
                .. from row in rows
                let change = (
                    Element: row["element"].Element(infrastructure),
                    Capacity: row["capacity"].Required().Capacity()
                )
                where change.Element is not null && change.Capacity is not null
                select (change.Element, change.Capacity),
            ]
        );
    }
}
