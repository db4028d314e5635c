using System.Globalization;
using System.Security.Cryptography;
using CsvHelper;
using CsvHelper.Configuration;

namespace Highball.Formats;

/// <summary>A CSV file. Its separator is the one that shows the most known columns.</summary>
/// <param name="file">The file.</param>
/// <param name="neighbours">The tables beside it, which may show its code page.</param>
internal sealed class CsvSheet(StoredFile file, IReadOnlyList<StoredFile> neighbours)
    : Sheet(Path.GetFileNameWithoutExtension(file.Name), file.Place)
{
    public override Grid? Read(TableSchema schema, FaultLog faults)
    {
        byte[] bytes = file.Read(Limits.FileBytes);
        if (CsvText.Decode(Place, bytes, neighbours, faults) is not string text)
        {
            return null;
        }

        RefuseIfTooLong(text);
        (string separator, (int headerRow, _)) = ((string[])[",", ";", "\t"])
            .Select(mark => (Mark: mark, Header: FindHeader(Records(text, mark, _ => { }), schema)))
            .MaxBy(found => found.Header.Score);
        int errorsBefore = faults.ErrorCount;
        List<Record> records = [.. Records(text, separator, OnBadQuotes).Where(record => record.Row >= headerRow)];
        return faults.ErrorCount > errorsBefore ? null : new(Place, records, separator, SHA256.HashData(bytes));

        void OnBadQuotes(int row)
        {
            if (row >= headerRow)
            {
                faults.Error(
                    new(
                        "bad-quotes",
                        Place,
                        "A quoted cell is not closed where it should be.",
                        "Close the quotation mark, and double any inside the cell."
                    )
                    {
                        Row = row,
                    }
                );
            }
        }
    }

    private static IEnumerable<Record> Records(string text, string separator, Action<int> onBadQuotes)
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

            if (holdsAnything && badQuotes)
            {
                onBadQuotes(parser.Row);
            }

            if (holdsAnything)
            {
                yield return new(parser.Row, cells);
            }
        }
    }

    private void RefuseIfTooLong(ReadOnlySpan<char> text)
    {
        if (Math.Max(text.Count('\n'), text.Count('\r')) > Limits.Rows)
        {
            throw Limits.Exceeded(
                Place,
                $"It has more than the limit of {Limits.Rows:N0} rows.",
                "Use a shorter period or a smaller area."
            );
        }

        while (text.Length > Limits.LineCharacters)
        {
            int end = text[..Limits.LineCharacters].LastIndexOfAny('\n', '\r');
            text =
                end >= 0
                    ? text[(end + 1)..]
                    : throw Limits.Exceeded(
                        Place,
                        $"A line has more than the limit of {Limits.LineCharacters:N0} characters.",
                        "Check that this is a table, with a line for each row."
                    );
        }
    }
}
