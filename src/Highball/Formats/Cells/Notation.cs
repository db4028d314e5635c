namespace Highball.Formats;

/// <summary>
/// How a table writes numbers and dates. A cell that could be read in two ways is read as the table's others show.
/// </summary>
/// <param name="separator">What stands between the cells; null in a workbook.</param>
/// <param name="texts">The cells of its known columns that are stored as text.</param>
internal sealed class Notation(string? separator, IEnumerable<string> texts)
{
    private (bool Comma, bool Point)? decimalMarks;
    private (bool Day, bool Month)? firstParts;

    /// <summary>Whether the day comes first in dates such as 3/4/2026; null if nothing shows it.</summary>
    public bool? HasDayFirst =>
        (
            firstParts ??= (
                texts.Any(text => DateText.Order(text) == true),
                texts.Any(text => DateText.Order(text) == false)
            )
        ) switch
        {
            (true, false) => true,
            (false, true) => false,
            _ => null,
        };

    public static Notation Of(Grid grid, int[] positions) =>
        new(
            grid.Separator,
            from record in grid.Records
            from position in positions
            where position < record.Cells.Length && record.KindAt(position) == CellKind.Text
            select record.Cells[position]
        );

    /// <summary>
    /// Whether a mark before exactly three digits may separate thousands. Files with semicolons have decimal commas,
    /// and others decimal points, unless their other numbers show otherwise.
    /// </summary>
    public bool MaySeparateThousands(char mark)
    {
        (bool comma, bool point) = decimalMarks ??= (
            texts.Any(text => Shows(text, ',')),
            texts.Any(text => Shows(text, '.'))
        );
        return mark == ',' ? separator != ";" && (point || !comma) : comma && (separator == ";" || !point);
    }

    /// <summary>Whether the text is a number in which the mark can only be the decimal one.</summary>
    private bool Shows(string text, char mark)
    {
        ReadOnlySpan<char> digits = text.AsSpan().TrimStart("+-−");
        int at = digits.IndexOf(mark);
        return at > 0
            && at < digits.Length - 1
            && !digits[..at].ContainsAnyExceptInRange('0', '9')
            && !digits[(at + 1)..].ContainsAnyExceptInRange('0', '9')
            && (at > 3 || digits.Length != at + 4 || digits[0] == '0' || (mark == ',' && separator == ";"));
    }
}
