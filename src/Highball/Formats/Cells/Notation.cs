namespace Highball.Formats;

/// <summary>
/// How a table writes numbers and dates. A cell that could be read in two ways, such as 1,200 or 3/4/2026, is read in
/// the way that the table's other cells show. Those cells are searched only when such a cell turns up.
/// </summary>
/// <param name="separator">The separator between the cells; null in a workbook.</param>
/// <param name="texts">The cells of the table's known columns that are stored as text.</param>
internal sealed class Notation(string? separator, IEnumerable<string> texts)
{
    /// <summary>The digits between two thousands separators.</summary>
    public const int DigitsPerGroup = 3;

    /// <summary>The columns that may hold numbers although the guide does not list them as numbers.</summary>
    private static readonly string[] OtherNumberColumns =
    [
        "capacity",
        "value",
        "x",
        "y",
        "diverging_kmh",
        "length_m",
        "usable_m",
        "speed_kmh",
        "at_m",
        "from_m",
        "to_m",
    ];

    private int[]? numberPositions;
    private Dictionary<string, int> positionsByColumn = [];
    private bool? showsDecimalComma;
    private bool? showsDecimalPoint;
    private bool? showsDayFirst;
    private bool? showsMonthFirst;

    /// <summary>
    /// Whether the day comes first in dates such as 3/4/2026; null if the table shows neither order, or both.
    /// </summary>
    public bool? HasDayFirst
    {
        get
        {
            showsDayFirst ??= texts.Any(text => DateText.HasDayFirst(text) == true);
            showsMonthFirst ??= texts.Any(text => DateText.HasDayFirst(text) == false);
            return showsDayFirst == showsMonthFirst ? null : showsDayFirst;
        }
    }

    private bool HasSemicolons => separator == ";";

    /// <summary>The notation that a sheet shows in the columns at these positions.</summary>
    public static Notation Of(SheetContent content, Dictionary<string, int> positionsByColumn)
    {
        IEnumerable<string> texts =
            from row in content.Rows
            from position in positionsByColumn.Values
            where position < row.Cells.Length && row.KindAt(position) == CellKind.Text
            select row.Cells[position];
        return new Notation(content.Separator, texts) { positionsByColumn = positionsByColumn };
    }

    /// <summary>The row's cells up to the last that is filled, with a decimal point in each number.</summary>
    public string[] PlainCells(SheetRow row)
    {
        numberPositions ??= [.. positionsByColumn.Where(pair => HoldsNumbers(pair.Key)).Select(pair => pair.Value)];
        int length = Array.FindLastIndex(row.Cells, cell => cell.Length > 0) + 1;
        string[] cells = row.Cells[..length];
        foreach (int position in numberPositions)
        {
            if (position < length && row.KindAt(position) == CellKind.Text)
            {
                cells[position] = NumberCells.WithDecimalPoint(cells[position], this);
            }
        }

        return cells;
    }

    /// <summary>
    /// Whether a comma or a point before exactly three digits may separate thousands. Files with semicolons have
    /// decimal commas, and other files have decimal points, unless their other numbers show otherwise.
    /// </summary>
    public bool MaySeparateThousands(char mark)
    {
        showsDecimalComma ??= texts.Any(text => ShowsDecimalMark(text, ','));
        showsDecimalPoint ??= texts.Any(text => ShowsDecimalMark(text, '.'));
        if (mark == ',')
        {
            return !HasSemicolons && (showsDecimalPoint.Value || !showsDecimalComma.Value);
        }

        return showsDecimalComma.Value && (HasSemicolons || !showsDecimalPoint.Value);
    }

    private static bool HoldsNumbers(string column) =>
        OtherNumberColumns.Contains(column)
        || Guide.Entries.Any(entry => entry.Column == column && entry.Kind == ColumnKind.Number);

    /// <summary>Whether the text is a number in which the mark can only be the decimal mark.</summary>
    private bool ShowsDecimalMark(string text, char mark)
    {
        ReadOnlySpan<char> number = text.AsSpan().TrimStart("+-−");
        int position = number.IndexOf(mark);
        if (position <= 0 || position == number.Length - 1)
        {
            return false;
        }

        ReadOnlySpan<char> before = number[..position];
        ReadOnlySpan<char> after = number[(position + 1)..];
        if (before.ContainsAnyExceptInRange('0', '9') || after.ContainsAnyExceptInRange('0', '9'))
        {
            return false;
        }

        bool looksLikeThousands = before.Length <= DigitsPerGroup && after.Length == DigitsPerGroup && before[0] != '0';
        return !looksLikeThousands || (mark == ',' && HasSemicolons);
    }
}
