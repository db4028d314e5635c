using System.Globalization;
using System.Text.RegularExpressions;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads cells as numbers, exactly as they are written, with a decimal point or a decimal comma.</summary>
internal static partial class NumberCells
{
    private const char Doubt = '?';
    private const string AmbiguousCode = "ambiguous-number";
    private const string AmbiguousMessage = "The comma or point could separate thousands or decimals.";

    private const NumberStyles Style =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    /// <summary>A number from <paramref name="least"/> to <paramref name="most"/>, both included.</summary>
    public static decimal? Number(this Cell cell, decimal least, decimal most)
    {
        if (Read(cell) is not decimal written)
        {
            return null;
        }

        decimal value = cell.Matched?.FromSheet(written) ?? written;
        if (value < least || value > most)
        {
            cell.Error(
                "out-of-range",
                "The number is out of range.",
                $"Write a number from {Words.Number(least)} to {Words.Number(most)}{cell.Matched?.UnitOfRange}."
            );
            return null;
        }

        cell.Matched?.Usual?.Check(value, cell);
        return value;
    }

    public static int? WholeNumber(this Cell cell, int least, int most)
    {
        decimal? value = cell.Number(least, most);
        if (value is decimal number && !decimal.IsInteger(number))
        {
            string remedy = cell.Text is [_, .., '.' or ',', _, _, _]
                ? $"Write {WithoutMark(cell.Text)} if the mark separates thousands, or else round the number."
                : "Round the number.";
            cell.Error("bad-number", "This must be a whole number.", remedy);
            return null;
        }

        return (int?)value;
    }

    /// <summary>
    /// Rewrites a number with a decimal point and no thousands separator. An ambiguous number gets a question mark
    /// instead, so that it stays ambiguous in any other file, and a text that is no number stays as it is.
    /// </summary>
    public static string WithDecimalPoint(string text, string column, Notation notation)
    {
        if (!text.AsSpan().ContainsAny(',', '.') || Parse(text) is null)
        {
            return text;
        }

        return notation.Numbers.MeaningIn(text, column) switch
        {
            MarkMeaning.Ambiguous => text + Doubt,
            MarkMeaning.Thousands => WithoutMark(text),
            _ => WithoutThousandsSeparators(text).Replace(',', '.'),
        };
    }

    /// <summary>Parses a number. A single comma or point is taken for the decimal mark.</summary>
    public static decimal? Parse(string text) =>
        ParseUngrouped(text) ?? ParseUngrouped(WithoutThousandsSeparators(text));

    private static decimal? Read(Cell cell)
    {
        if (cell.IsBlank)
        {
            return null;
        }

        string text = cell.Text;
        decimal? value = Parse(text);
        if (value is null)
        {
            if (text is [.., '.' or ',', _, _, _, Doubt] && Parse(text[..^1]) is not null)
            {
                cell.Error(AmbiguousCode, AmbiguousMessage, RemedyForMark(text[..^1]));
            }
            else
            {
                cell.Error("bad-number", "This is not a number.", "Write a number such as 12 or 12.5, with no unit.");
            }

            return null;
        }

        switch (cell.Kind == CellKind.Text ? cell.Notation.Numbers.MeaningIn(text, cell.Column) : MarkMeaning.Decimals)
        {
            case MarkMeaning.Thousands:
                return Parse(WithoutMark(text));
            case MarkMeaning.Ambiguous:
                cell.Error(AmbiguousCode, AmbiguousMessage, RemedyForMark(text));
                return null;
            case MarkMeaning.ProbablyDecimals:
                cell.Warn(AmbiguousCode, $"{AmbiguousMessage} It is read with decimals.", RemedyForMark(text));
                return value;
            default:
                return value;
        }
    }

    /// <summary>Turns 1.200 or 1,200 into 1200.</summary>
    private static string WithoutMark(string text) => text.Remove(text.Length - NumberMarks.DigitsPerGroup - 1, 1);

    private static string RemedyForMark(string text) =>
        $"Write {WithoutMark(text)} for thousands, or {text}0 for decimals.";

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

    /// <summary>Groups of three digits between equal marks, and then any decimals after a different mark.</summary>
    [GeneratedRegex(
        @"^[-+−]?[1-9][0-9]{0,2}(?<mark>[ \u00A0\u2009\u202F'’.,])[0-9]{3}(\k<mark>[0-9]{3})*((?!\k<mark>)[.,][0-9]+)?$"
    )]
    private static partial Regex GroupedNumber();
}
