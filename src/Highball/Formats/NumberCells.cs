using System.Globalization;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads cells as numbers, exactly as they are written, with a decimal point or a decimal comma.</summary>
internal static class NumberCells
{
    private const NumberStyles Style =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    /// <summary>A number from <paramref name="least"/> to <paramref name="most"/>, both included.</summary>
    public static decimal? Number(this Cell cell, decimal least, decimal most)
    {
        decimal? value = Parse(cell);
        if (value < least || value > most)
        {
            cell.Error(
                "out-of-range",
                "The number is out of range.",
                $"Write one from {Words.Number(least)} to {Words.Number(most)}."
            );
            return null;
        }

        return value;
    }

    public static int? WholeNumber(this Cell cell, int least, int most)
    {
        decimal? value = cell.Number(least, most);
        if (value is decimal number && !decimal.IsInteger(number))
        {
            cell.Error("bad-number", "This must be a whole number.", "Round it.");
            return null;
        }

        return (int?)value;
    }

    /// <summary>
    /// A least separation in minutes, as seconds. Times are whole seconds, so rounding up changes no rule.
    /// </summary>
    public static int? MinutesAsSeconds(this Cell cell) =>
        cell.Number(0, 1440) is decimal minutes ? (int)Math.Ceiling(minutes * 60) : null;

    /// <summary>What a train is worth, to twelve decimal places, so that any sum of weights is exact.</summary>
    public static decimal? Weight(this Cell cell) =>
        cell.Number(0.000001m, 1_000_000_000) is decimal weight ? Math.Round(weight, 12) : null;

    private static decimal? Parse(Cell cell)
    {
        if (cell.IsBlank)
        {
            return null;
        }

        if (
            !decimal.TryParse(
                cell.Text.Replace(',', '.').Replace('−', '-'),
                Style,
                CultureInfo.InvariantCulture,
                out decimal value
            )
        )
        {
            cell.Error(
                "bad-number",
                "This is not a number.",
                "Write one such as 12 or 12.5, with no unit and no thousands separator."
            );
            return null;
        }

        string digits = cell.Text.TrimStart('-', '+', '−');
        int mark = digits.AsSpan().IndexOfAny('.', ',');
        if (
            mark is >= 1 and <= 3
            && digits.Length == mark + 4
            && digits[0] != '0'
            && cell.MaySeparateThousands(digits[mark])
        )
        {
            cell.Error(
                "ambiguous-number",
                "The mark could separate thousands or decimals.",
                $"Write {digits.Remove(mark, 1)} for the one, or {digits}0 for the other."
            );
            return null;
        }

        return value;
    }
}
