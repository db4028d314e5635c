namespace Highball.Benchmarks;

/// <summary>Prints a table row by row, ready for the docs.</summary>
internal static class MarkdownTable
{
    public static void Header(params string[] columns)
    {
        Row(columns);
        Console.WriteLine(string.Concat(columns.Select(_ => "|---")) + "|");
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    /// <summary>One figure if all runs agree on it, and otherwise the least and the greatest.</summary>
    public static string Range(IEnumerable<double> values, string format) =>
        string.Join('–', new[] { values.Min(), values.Max() }.Select(value => value.ToString(format, null)).Distinct());
}
