using Highball.Editing;
using Highball.Formats;
using static Highball.Benchmarks.MarkdownTable;

namespace Highball.Benchmarks;

/// <summary>How long the command takes to start, to import feeds, and to read a national week in each form.</summary>
internal static class FilesBenchmark
{
    private const int Starts = 11;

    public static void Run(BenchmarkSetup setup)
    {
        PrintHeader("Command", "Result", "Seconds", "MB");
        MeasureStart(setup.Command);
        MeasureImport(setup, "romania", "2025-12-24");
        MeasureImport(setup, "germany-long-distance", "2019-06-07");
        MeasureImport(setup, "caltrain", "2017-10-17");

        string folder = new NationalWeek(1).Save(setup.Scratch.EmptyFolder("week"));
        ScenarioBook book = ScenarioBook.Embedded(FileTree.OnDisk(folder));
        string workbook = book.Save(Path.Combine(setup.Scratch.EmptyFolder("book"), "week.xlsx"));
        MeasureCheck(setup.Command, "a folder", folder);
        MeasureCheck(setup.Command, "a workbook", workbook);
    }

    private static void MeasureStart(PublishedCommand highball)
    {
        double[] seconds = [.. Enumerable.Range(0, Starts).Select(_ => highball.Version().Seconds).Order()];
        PrintRow($"`--version`, median of {Starts}", "", $"{seconds[Starts / 2]:0.00}", "");
    }

    private static void MeasureImport(BenchmarkSetup setup, string feed, string date)
    {
        string zip = setup.DataFile("gtfs", $"{feed}.zip");
        Measurement run = setup.Command.Run(
            "import",
            "gtfs",
            zip,
            "--date",
            date,
            "--out",
            setup.Scratch.EmptyFolder("feed")
        );
        string result = $"{run.Number("trains"):N0} trains, and {run.Number("carried_over")} carried over";
        PrintRow($"`import gtfs` {feed}, {date}", result, $"{run.Seconds:0.00}", $"{run.Megabytes}");
    }

    private static void MeasureCheck(PublishedCommand highball, string form, string scenario)
    {
        Measurement run = highball.Run("check", scenario);
        string result = $"{run.Number("fixed_conflicts"):N0} conflicts";
        PrintRow($"`check` the national week as {form}", result, $"{run.Seconds:0.00}", $"{run.Megabytes}");
    }
}
