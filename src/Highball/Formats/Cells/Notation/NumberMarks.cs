namespace Highball.Formats;

/// <summary>
/// Decides whether the comma or point in a number such as 1,200 or 1.200 separates decimals or thousands. The evidence
/// is the numbers whose mark can only be a decimal mark: first in the same table, and then in the tables with the same
/// separator, which one program has probably saved. Without evidence, a point is a decimal mark, and so is a comma in a
/// file with semicolons.
/// </summary>
internal sealed class NumberMarks(Notation table)
{
    /// <summary>The digits between two thousands separators.</summary>
    public const int DigitsPerGroup = 3;

    private readonly Dictionary<(string Column, char Mark), MarkMeaning> meanings = [];
    private DecimalMarks? shown;

    [Flags]
    private enum DecimalMarks
    {
        None = 0,
        Point = 1,
        Comma = 2,
        Both = Point | Comma,
    }

    /// <summary>Whether the scenario's numbers have decimal commas, and no decimal points.</summary>
    public bool HasOnlyDecimalCommas => ShownBy(table.InScenario) == DecimalMarks.Comma;

    private DecimalMarks Shown => shown ??= ShownIn(table.NumberTexts);

    private bool HasSemicolons => table.Separator == ";";

    /// <summary>What the mark means in a number of a column. Only a number such as 1.200 needs any evidence.</summary>
    public MarkMeaning MeaningIn(string text, string column)
    {
        ReadOnlySpan<char> number = text.AsSpan().TrimStart("-+−");
        if (!LooksLikeThousands(number) || column is "lat" or "lon")
        {
            return MarkMeaning.Decimals;
        }

        char mark = number[^(DigitsPerGroup + 1)];
        if (!meanings.TryGetValue((column, mark), out MarkMeaning meaning))
        {
            meaning = mark == ',' ? MeaningOfComma(column) : MeaningOfPoint(column);
            meanings[(column, mark)] = meaning;
        }

        return meaning;
    }

    private static bool LooksLikeThousands(ReadOnlySpan<char> number)
    {
        int mark = number.IndexOfAnyExceptInRange('0', '9');
        return mark is >= 1 and <= DigitsPerGroup
            && number[mark] is '.' or ','
            && number[0] != '0'
            && number.Length - mark - 1 == DigitsPerGroup
            && !number[(mark + 1)..].ContainsAnyExceptInRange('0', '9');
    }

    /// <summary>In these columns, three decimals are at least as likely as a value of 1,000 or more.</summary>
    private static bool IsRarelyInThousands(string column) =>
        column is "length_km" or "speed_kmh" or "diverging_kmh" or "headway_min";

    /// <summary>In a column of metres, thousands are common and three decimals are not.</summary>
    private static bool IsInMetres(string column) => column.EndsWith("_m", StringComparison.Ordinal);

    private static DecimalMarks ShownBy(IEnumerable<Notation> tables) =>
        tables.Aggregate(DecimalMarks.None, (marks, other) => marks | other.Numbers.Shown);

    private static DecimalMarks ShownIn(IEnumerable<string> texts)
    {
        DecimalMarks marks = DecimalMarks.None;
        foreach (string text in texts)
        {
            marks |= ShownIn(text);
        }

        return marks;
    }

    private static DecimalMarks ShownIn(string text)
    {
        ReadOnlySpan<char> number = text.AsSpan().TrimStart("-+−");
        int last = number.LastIndexOfAny('.', ',');
        if (last < 0 || last == number.Length - 1 || LooksLikeThousands(number) || NumberCells.Parse(text) is null)
        {
            return DecimalMarks.None;
        }

        // A mark that occurs twice, as in 1.200.000, separates thousands, so the other mark is the decimal mark.
        bool isRepeated = number[..last].Contains(number[last]);
        return (number[last] == '.') != isRepeated ? DecimalMarks.Point : DecimalMarks.Comma;
    }

    private DecimalMarks NearestEvidence() =>
        Shown != DecimalMarks.None
            ? Shown
            : ShownBy(table.InScenario.Where(other => other.Separator == table.Separator));

    private MarkMeaning MeaningOfComma(string column)
    {
        DecimalMarks evidence = NearestEvidence();
        if (HasSemicolons)
        {
            return evidence == DecimalMarks.Point ? InDoubt(column) : MarkMeaning.Decimals;
        }

        return evidence switch
        {
            DecimalMarks.Comma => MarkMeaning.Decimals,
            DecimalMarks.Point when !IsRarelyInThousands(column) => MarkMeaning.Thousands,
            _ => MarkMeaning.Ambiguous,
        };
    }

    private MarkMeaning MeaningOfPoint(string column)
    {
        // This is the usual case, and it is settled without a look at any other column.
        if (!HasSemicolons && ShownIn(table.TextsIn(column)).HasFlag(DecimalMarks.Point))
        {
            return MarkMeaning.Decimals;
        }

        switch (NearestEvidence())
        {
            case DecimalMarks.Point:
                return MarkMeaning.Decimals;
            case DecimalMarks.Comma when IsInMetres(column) || (HasSemicolons && !IsRarelyInThousands(column)):
                return MarkMeaning.Thousands;
            case DecimalMarks.Both when Shown == DecimalMarks.Both && !HasSemicolons:
                return MarkMeaning.Decimals;
            case DecimalMarks.Comma or DecimalMarks.Both:
                return Shown == DecimalMarks.None ? InDoubt(column) : MarkMeaning.Ambiguous;
            default:
                bool mayHaveDecimalCommas = HasSemicolons || (table.Separator != "," && HasOnlyDecimalCommas);
                return mayHaveDecimalCommas ? InDoubt(column) : MarkMeaning.Decimals;
        }
    }

    private static MarkMeaning InDoubt(string column) =>
        IsInMetres(column) ? MarkMeaning.Ambiguous : MarkMeaning.ProbablyDecimals;
}

/// <summary>What the comma or point in a number separates.</summary>
internal enum MarkMeaning
{
    Decimals,
    Thousands,

    /// <summary>The number is read with decimals, and the user is warned.</summary>
    ProbablyDecimals,

    /// <summary>The number is refused.</summary>
    Ambiguous,
}
