namespace Highball.Benchmarks;

/// <summary>Prints a table row by row, ready for the docs.</summary>
internal static class MarkdownTable
{
    public static void PrintHeader(params string[] columns)
    {
        PrintRow(columns);
        Console.WriteLine(string.Concat(columns.Select(_ => "|---")) + "|");
    }

    public static void PrintRow(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    /// <summary>One figure if all runs agree on it, and otherwise the least and the greatest.</summary>
    public static string Range(Measurement[] runs, Func<Measurement, double> figure, string format)
    {
        string least = runs.Min(figure).ToString(format, null);
        string greatest = runs.Max(figure).ToString(format, null);
        return least == greatest ? least : $"{least}–{greatest}";
    }
}
