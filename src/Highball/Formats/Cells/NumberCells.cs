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
        decimal? value = Read(cell);
        if (value < least || value > most)
        {
            cell.Error(
                "out-of-range",
                "The number is out of range.",
                $"Write a number from {Words.Number(least)} to {Words.Number(most)}."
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
            cell.Error("bad-number", "This must be a whole number.", "Round the number.");
            return null;
        }

        return (int?)value;
    }

    /// <summary>
    /// Rewrites a number with a decimal point and no thousands separator. An ambiguous number gets a comma instead, so
    /// that it stays ambiguous, and a text that is no number stays as it is.
    /// </summary>
    public static string WithDecimalPoint(string text, Notation notation)
    {
        if (!text.AsSpan().ContainsAny(',', '.') || Parse(text) is null)
        {
            return text;
        }

        return IsAmbiguous(text, notation)
            ? text.Replace('.', ',')
            : WithoutThousandsSeparators(text).Replace(',', '.');
    }

    private static decimal? Read(Cell cell)
    {
        if (cell.IsBlank)
        {
            return null;
        }

        decimal? value = Parse(cell.Text);
        if (value is null)
        {
            cell.Error("bad-number", "This is not a number.", "Write a number such as 12 or 12.5, with no unit.");
            return null;
        }

        if (cell.Kind == CellKind.Text && IsAmbiguous(cell.Text, cell.Notation))
        {
            string withoutMark = cell.Text.Remove(cell.Text.Length - Notation.DigitsPerGroup - 1, 1);
            cell.Error(
                "ambiguous-number",
                "The comma or point could separate thousands or decimals.",
                $"Write {withoutMark} for thousands, or {cell.Text}0 for decimals."
            );
            return null;
        }

        return value;
    }

    private static decimal? Parse(string text) =>
        ParseUngrouped(text) ?? ParseUngrouped(WithoutThousandsSeparators(text));

    /// <summary>Parses a number that has no thousands separator. The minus sign may be the typographic one.</summary>
    private static decimal? ParseUngrouped(string text)
    {
        string invariant = text.Replace(',', '.').Replace('−', '-');
        return decimal.TryParse(invariant, Style, CultureInfo.InvariantCulture, out decimal value) ? value : null;
    }

    /// <summary>Drops marks that can only separate thousands, as in 1 200, 1'200, 1,200.5 or 1.200.000.</summary>
    private static string WithoutThousandsSeparators(string text)
    {
        if (ParseUngrouped(text) is not null)
        {
            return text;
        }

        Match match = GroupedNumber().Match(text);
        return match.Success ? text.Replace(match.Groups["mark"].Value, "") : text;
    }

    /// <summary>Whether the number is like 1,200 or 1.200, and the table leaves open what the mark means.</summary>
    private static bool IsAmbiguous(string text, Notation notation)
    {
        ReadOnlySpan<char> number = text.AsSpan().TrimStart("-+−");
        int mark = number.IndexOfAny('.', ',');
        bool looksLikeThousands =
            mark is >= 1 and <= Notation.DigitsPerGroup
            && number[0] != '0'
            && number.Length - mark - 1 == Notation.DigitsPerGroup;
        return looksLikeThousands && notation.MaySeparateThousands(number[mark]);
    }

    /// <summary>Groups of three digits between equal marks, and then any decimals after a different mark.</summary>
    [GeneratedRegex(
        @"^[-+−]?[1-9][0-9]{0,2}(?<mark>[ \u00A0\u202F'’.,])[0-9]{3}(\k<mark>[0-9]{3})*((?!\k<mark>)[.,][0-9]+)?$"
    )]
    private static partial Regex GroupedNumber();
}
