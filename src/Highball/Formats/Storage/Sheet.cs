namespace Highball.Formats;

/// <summary>A table as it is stored: a CSV file, or a sheet of a workbook.</summary>
/// <param name="name">The sheet's name, or the file's without its extension.</param>
/// <param name="place">What a fault calls it.</param>
internal abstract class Sheet(string name, string place)
{
    protected const int RowsSearchedForHeader = 100;

    public string Name => name;

    public string Place => place;

    /// <summary>Its rows from the header on, which is the row that shows the most of the known columns.</summary>
    /// <returns>Null after logging why it can't be read.</returns>
    /// <exception cref="Model.InputException">It is damaged or too large.</exception>
    public abstract Grid? Read(TableSchema schema, FaultLog faults);

    /// <summary>The likeliest header among the first rows, and how many known columns it has.</summary>
    protected static (int Row, int Score) FindHeader(IEnumerable<Record> records, TableSchema schema)
    {
        HashSet<string> known = [.. schema.Columns.Select(Spelling.Key)];
        (int Row, int Score) best = (0, 0);
        foreach (Record record in records.Take(RowsSearchedForHeader))
        {
            int score = record.Cells.Select(Spelling.Key).Distinct().Count(known.Contains);
            best = score > best.Score ? (record.Row, score) : best;
        }

        return best;
    }
}

/// <summary>A sheet's rows that hold anything, the header first, before its columns are matched.</summary>
/// <param name="Place">What a fault calls it.</param>
/// <param name="Records">The rows.</param>
/// <param name="Separator">What stands between the cells; null in a workbook.</param>
/// <param name="Digest">A SHA-256 of the content.</param>
internal sealed record Grid(string Place, List<Record> Records, string? Separator, byte[] Digest);

/// <summary>One row of a sheet, with its cells trimmed.</summary>
internal sealed record Record(int Row, string[] Cells)
{
    /// <summary>What a workbook stores in each cell; null if all are text.</summary>
    public CellKind[]? Kinds { get; init; }

    public CellKind KindAt(int position) =>
        Kinds is not null && position < Kinds.Length ? Kinds[position] : CellKind.Text;
}

internal enum CellKind : byte
{
    Text,

    /// <summary>Its text has a decimal point, and nothing between thousands.</summary>
    Number,

    /// <summary>A formula that failed, or was never calculated.</summary>
    Broken,
}
