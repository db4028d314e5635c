using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads the catalogue table.</summary>
internal static class CatalogueTable
{
    public static List<CataloguePath> Read(Table? table, Network network, Settings settings, HashSet<string> namesTaken)
    {
        List<CataloguePath> paths = [];
        foreach (IGrouping<string, Row> rows in TrainRows.ByTrain(table, "path"))
        {
            if (namesTaken.Contains(rows.Key))
            {
                rows.First()["path"]
                    .Error("duplicate-id", "A fixed train or a request has the same name.", "Rename one of them.");
            }

            paths.Add(
                new(
                    new(
                        rows.Key,
                        TrainKind.Freight,
                        TimetableTable.Visits(rows, network, settings, willBePlanned: true)
                    ),
                    TrainRows.Agreed(rows, "weight", cell => cell.Weight()) ?? 1,
                    TrainRows.Agreed(rows, "option_of", cell => cell.OptionalText)
                )
            );
        }

        return paths;
    }
}
