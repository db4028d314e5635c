using Highball.Model;

namespace Highball.Formats;

/// <summary>What every table with a row per train and station has in common.</summary>
internal static class TrainRows
{
    /// <summary>The rows of each train, in the file's order. They need not stand together.</summary>
    public static IEnumerable<IGrouping<string, Row>> ByTrain(Table? table, string column) =>
        (table?.Rows ?? []).GroupBy(row => row[column].Required().Text).Where(rows => rows.Key.Length > 0);

    /// <summary>The value that a train's rows agree on in a column. Any of them may leave it blank.</summary>
    public static T? Agreed<T>(IEnumerable<Row> rows, string column, Func<Cell, T?> read)
    {
        (T? Value, string Text) agreed = (default, "");
        foreach (Cell cell in rows.Select(row => row[column]))
        {
            if (cell.Text == agreed.Text || read(cell) is not T value)
            {
                continue;
            }

            if (agreed.Value is not null && !value.Equals(agreed.Value))
            {
                cell.Error(
                    "mixed-values",
                    $"An earlier row of the same train says {agreed.Text}.",
                    "Give it one value."
                );
            }

            agreed = agreed.Value is null ? (value, cell.Text) : agreed;
        }

        return agreed.Value;
    }

    public static TrainKind? Kind(IEnumerable<Row> rows, TrainKind[] choices) =>
        Agreed(rows, "kind", cell => cell.Choice(choices));

    /// <summary>The row as a visit, with a blank time taken from the other; null after logging a fault.</summary>
    public static Visit? Visit(Row row, Network network, Settings settings)
    {
        Station? station = row["station"].Required().Station(network);
        Time? arrival = row["arrival"].Time(settings.StartDate);
        Time? departure = row["departure"].Time(settings.StartDate);
        int? track = row["track"].WholeNumber(0, int.MaxValue);
        if (row["arrival"].IsBlank && row["departure"].IsBlank)
        {
            row["departure"]
                .Error("missing-value", "Both times are empty.", "Give the arrival, the departure or both.");
        }

        return station is not null && (arrival ?? departure) is Time first
            ? new(station, first, departure ?? first, track)
            : null;
    }

    /// <summary>
    /// Two successive rows at one station are one stand, from the first arrival to the last departure.
    /// </summary>
    public static Visit Join(Visit first, Visit second) =>
        new(first.Station, first.Arrival, second.Departure, second.Track ?? first.Track);
}
