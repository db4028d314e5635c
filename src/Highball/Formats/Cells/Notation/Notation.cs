namespace Highball.Formats;

/// <summary>
/// How a table writes numbers, times and dates. A cell that could be read in two ways, such as 1.200, 8.50 or 3/4/2026,
/// is read in the way that the table's other cells show, or else the scenario's other tables. Those cells are searched
/// only when such a cell turns up.
/// </summary>
internal sealed class Notation
{
    /// <summary>The columns that may hold numbers although the guide does not list them as numbers.</summary>
    private static readonly string[] OtherNumberColumns =
    [
        "capacity",
        "value",
        "x",
        "y",
        "diverging_kmh",
        "usable_m",
        "at_m",
        "from_m",
        "to_m",
    ];

    /// <summary>The columns of times in tables that the guide does not cover.</summary>
    private static readonly string[] OtherTimeColumns = ["time", "since", "until"];

    private readonly SheetContent content;
    private readonly Dictionary<string, int> positionsByColumn;

    private Notation(SheetContent content, Dictionary<string, int> positionsByColumn)
    {
        this.content = content;
        this.positionsByColumn = positionsByColumn;
    }

    public NumberMarks Numbers => field ??= new NumberMarks(this);

    public PointTimes PointTimes => field ??= new PointTimes(this);

    public DateOrder Dates => field ??= new DateOrder(this);

    /// <summary>The separator between the cells; null in a workbook.</summary>
    public string? Separator => content.Separator;

    /// <summary>The notations of this table and of the scenario's tables, which may be read for the purpose.</summary>
    public Notation[] InScenario => field ??= [this, .. content.ScenarioNotations?.Value ?? []];

    /// <summary>The numbers that are stored as text. Ids, times and notes say nothing about decimal marks.</summary>
    public IEnumerable<string> NumberTexts => NumberColumns.SelectMany(TextsIn);

    public IEnumerable<string> TimeTexts =>
        TimeColumns.SelectMany(column => CellsIn(column, includesStoredNumbers: true));

    private string[] NumberColumns => field ??= ColumnsOf(ColumnKind.Number, OtherNumberColumns);

    private string[] TimeColumns => field ??= ColumnsOf(ColumnKind.Time, OtherTimeColumns);

    /// <summary>The notation that a sheet shows in its known columns.</summary>
    public static Notation Of(SheetContent content, Dictionary<string, int> positionsByColumn) =>
        new(content, positionsByColumn);

    /// <summary>The filled cells of a column that are stored as text.</summary>
    public IEnumerable<string> TextsIn(string column) => CellsIn(column, includesStoredNumbers: false);

    /// <summary>
    /// The row's cells up to the last that is filled, written so that they mean the same in any other file: numbers
    /// have a decimal point, and times have a colon.
    /// </summary>
    public string[] PlainCells(SheetRow row)
    {
        int length = Array.FindLastIndex(row.Cells, cell => cell.Length > 0) + 1;
        string[] cells = row.Cells[..length];
        foreach (string column in NumberColumns)
        {
            int position = positionsByColumn[column];
            if (position < length && row.KindAt(position) == CellKind.Text)
            {
                cells[position] = NumberCells.WithDecimalPoint(cells[position], column, this);
            }
        }

        foreach (string column in TimeColumns)
        {
            int position = positionsByColumn[column];
            if (position < length)
            {
                cells[position] = PointTimes.WithColon(cells[position]);
            }
        }

        return cells;
    }

    private string[] ColumnsOf(ColumnKind kind, string[] others)
    {
        IEnumerable<string> inGuide = Guide.Entries.Where(entry => entry.Kind == kind).Select(entry => entry.Column);
        return [.. positionsByColumn.Keys.Intersect(inGuide.Concat(others))];
    }

    private IEnumerable<string> CellsIn(string column, bool includesStoredNumbers)
    {
        if (!positionsByColumn.TryGetValue(column, out int position))
        {
            yield break;
        }

        foreach (SheetRow row in content.Rows)
        {
            bool isFilled = position < row.Cells.Length && row.Cells[position].Length > 0;
            if (isFilled && (includesStoredNumbers || row.KindAt(position) != CellKind.Number))
            {
                yield return row.Cells[position];
            }
        }
    }
}
