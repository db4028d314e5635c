using System.Globalization;
using System.Text.RegularExpressions;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads cells as numbers, exactly as they are written, with a decimal point or a decimal comma.</summary>
internal static partial class NumberCells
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

    /// <summary>A share of 100, with or without its sign.</summary>
    public static decimal? Percentage(this Cell cell) => cell.Without('%').Number(1, 100);

    /// <summary>
    /// The same number with a decimal point; with a comma if it is ambiguous, and as it is if it is none.
    /// </summary>
    public static string WithPoint(string text, Notation notation) =>
        !text.AsSpan().ContainsAny(',', '.') || Parse(text) is null ? text
        : IsAmbiguous(text, notation) ? text.Replace('.', ',')
        : Ungrouped(text).Replace(',', '.');

    private static decimal? Parse(Cell cell)
    {
        if (cell.IsBlank)
        {
            return null;
        }

        decimal? value = Parse(cell.Text);
        if (value is null)
        {
            cell.Error("bad-number", "This is not a number.", "Write one such as 12 or 12.5, with no unit.");
        }
        else if (cell.Kind == CellKind.Text && IsAmbiguous(cell.Text, cell.Notation))
        {
            cell.Error(
                "ambiguous-number",
                "The mark could separate thousands or decimals.",
                $"Write {cell.Text.Remove(cell.Text.Length - 4, 1)} for the one, or {cell.Text}0 for the other."
            );
            return null;
        }

        return value;
    }

    private static decimal? Parse(string text) => Plain(text) ?? Plain(Ungrouped(text));

    private static decimal? Plain(string text) =>
        decimal.TryParse(
            text.Replace(',', '.').Replace('−', '-'),
            Style,
            CultureInfo.InvariantCulture,
            out decimal value
        )
            ? value
            : null;

    /// <summary>Drops what can only separate thousands, as in 1 200, 1'200, 1,200.5 or 1.200.000.</summary>
    private static string Ungrouped(string text) =>
        Plain(text) is null && Grouped().Match(text) is { Success: true } match
            ? text.Replace(match.Groups["mark"].Value, "")
            : text;

    private static bool IsAmbiguous(string text, Notation notation) =>
        text.AsSpan().TrimStart("-+−") is [not '0', ..] digits
        && digits.IndexOfAny('.', ',') is int mark and >= 1 and <= 3
        && digits.Length == mark + 4
        && notation.MaySeparateThousands(digits[mark]);

    [GeneratedRegex(@"^[-+−]?[1-9][0-9]{0,2}(?<mark>[   '’.,])[0-9]{3}(\k<mark>[0-9]{3})*((?!\k<mark>)[.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
