namespace Highball.Formats;

/// <summary>
/// Tells totals and footnotes from the rows of a table. A row that has all its required cells is never one of them, so
/// a request may be called Total.
/// </summary>
internal sealed class AsideRows(TableHeader header, TableSchema schema)
{
    /// <summary>A text with no mark of a footnote must have this many words to be taken for a sentence.</summary>
    private const int LeastWordsInSentence = 3;

    private const string FootnoteMarks = "*#†‡¹²³(";

    private readonly MatchedColumn[] columns = [.. header.Columns.Values.OrderBy(column => column.Position)];

    // A row's times may be blank, and so may the column in a row of a mapping.
    private readonly int[] neededPositions =
    [
        .. header
            .Columns.Values.Where(column => schema.Required.Contains(column.Name))
            .Where(column => column.Name is not ("arrival" or "departure" or "column"))
            .Select(column => column.Position),
    ];

    public bool IsAside(SheetRow row) => (LacksNeededCell(row) || CountsLocomotives(row)) && ReadsAsAside(row);

    /// <summary>Whether the row reads as a total or a footnote, whichever cells it has.</summary>
    public bool ReadsAsAside(SheetRow row)
    {
        MatchedColumn[] filled = Array.FindAll(columns, column => !IsBlankAt(row, column.Position));
        if (filled.Length == 0)
        {
            return false;
        }

        // The label may stand in a column that is not read.
        string label = row.Cells.First(cell => !TidySheet.IsBlank(cell));
        string[] others = [.. filled.Select(column => row.Cells[column.Position]).Where(cell => cell != label)];
        if (Vocabulary.WordsOf(label) is [string firstWord, ..] && Vocabulary.Has("total", firstWord))
        {
            return others.All(TableHeader.StartsWithDigit);
        }

        // In a CSV file, the commas of a footnote spread it over several cells.
        if (HasFootnoteMark(label))
        {
            return !others.Any(cell =>
                TableHeader.StartsWithDigit(cell) && cell.Contains(':', StringComparison.Ordinal)
            );
        }

        bool isSentence = label.Split(' ').Length >= LeastWordsInSentence;
        return isSentence && others.Length == 0 && (filled[0].Name != "station" || filled[0] == columns[0]);
    }

    private static bool IsBlankAt(SheetRow row, int position) =>
        position >= row.Cells.Length || TidySheet.IsBlank(row.Cells[position]);

    /// <summary>Such as "* provisional", "1) at weekends" or "Source: sales".</summary>
    private static bool HasFootnoteMark(string text) =>
        FootnoteMarks.Contains(text[0], StringComparison.Ordinal)
        || text is [_, ')', ' ', ..] or [.., ':']
        || text.Contains(": ", StringComparison.Ordinal);

    private bool LacksNeededCell(SheetRow row)
    {
        foreach (int position in neededPositions)
        {
            if (IsBlankAt(row, position))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The row "Total, 3" has both of the cells that a locomotive needs.</summary>
    private bool CountsLocomotives(SheetRow row) =>
        schema.Name == TableSchema.Locomotives.Name
        && TableHeader.StartsWithDigit(row.Cells[header.Columns["station"].Position])
        && Vocabulary.Has("total", Vocabulary.Key(row.Cells[header.Columns["id"].Position]));
}
