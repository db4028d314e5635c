using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Highball.Formats;

/// <summary>
/// Reads a CSV file as a table. The separator and the header row are those that show the known columns.
/// </summary>
internal static class CsvTableReader
{
    private const int RowsSearchedForHeader = 20;

    /// <summary>A table that stands on its own, under any name.</summary>
    /// <exception cref="Model.InputException">It can't be read, or is no such table.</exception>
    public static Table Read(string file, TableSchema schema, FaultLog faults) =>
        Read(file, InputFile.Read(file), schema, faults) ?? throw faults.ToException();

    /// <returns>The table, or null after logging why there is none.</returns>
    public static Table? Read(string file, byte[] bytes, TableSchema schema, FaultLog faults)
    {
        if (CsvText.Decode(file, bytes, faults) is not string text)
        {
            return null;
        }

        (string separator, int headerRow) = FindHeader(text, schema);
        List<Record> records = [];
        int errorsBefore = faults.ErrorCount;
        foreach (Record record in Records(text, separator).Where(record => record.Row >= headerRow))
        {
            if (record.HasBadQuotes)
            {
                faults.Error(
                    new(
                        "bad-quotes",
                        file,
                        "A quoted cell is not closed where it should be.",
                        "Close the quotation mark, and double any inside the cell."
                    )
                    {
                        Row = record.Row,
                    }
                );
            }

            records.Add(record);
        }

        return faults.ErrorCount > errorsBefore ? null : Table.Create(file, schema, records, separator == ";", faults);
    }

    private static (string Separator, int Row) FindHeader(string text, TableSchema schema)
    {
        HashSet<string> known = [.. schema.Columns.Select(Spelling.Key)];
        (string Separator, int Row, int Score) best = (",", 0, 0);
        foreach (string separator in (string[])[",", ";", "\t"])
        {
            foreach (Record record in Records(text, separator).Take(RowsSearchedForHeader))
            {
                int score = record.Cells.Select(Spelling.Key).Distinct().Count(known.Contains);
                if (score > best.Score)
                {
                    best = (separator, record.Row, score);
                }
            }
        }

        return (best.Separator, best.Row);
    }

    /// <summary>The rows that hold anything, with their cells trimmed.</summary>
    private static IEnumerable<Record> Records(string text, string separator)
    {
        bool badQuotes = false;
        CsvConfiguration configuration = new(CultureInfo.InvariantCulture)
        {
            Delimiter = separator,
            IgnoreBlankLines = false,
            CacheFields = true,
            TrimOptions = TrimOptions.Trim,

            // A quotation mark inside an unquoted cell is plain text, as spreadsheets take it.
            BadDataFound = bad => badQuotes |= bad.Field.TrimStart().StartsWith('"'),
        };
        using CsvParser parser = new(new StringReader(text), configuration);
        while (parser.Read())
        {
            badQuotes = false;
            string[] cells = parser.Record ?? [];
            bool holdsAnything = false;
            for (int i = 0; i < cells.Length; i++)
            {
                cells[i] = FormulaGuard.Restore(cells[i].Trim());
                holdsAnything |= cells[i].Length > 0;
            }

            if (holdsAnything)
            {
                yield return new(parser.Row, cells, badQuotes);
            }
        }
    }
}

/// <summary>One row of a file, before its columns are known.</summary>
internal sealed record Record(int Row, string[] Cells, bool HasBadQuotes);
