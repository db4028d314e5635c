using Highball.Editing;
using Highball.Formats;
using static Highball.Benchmarks.MarkdownTable;

namespace Highball.Benchmarks;

/// <summary>How long the command takes to start, to import feeds, and to read a national week in each form.</summary>
internal static class FilesBenchmark
{
    public static void Run(PublishedCommand highball, string data)
    {
        Header("Command", "Target", "Result", "Seconds", "MB");
        Outcome start = Enumerable
            .Range(0, 11)
            .Select(_ => highball.Version())
            .OrderBy(run => run.Seconds)
            .ElementAt(5);
        Row("`--version`, median of 11", "0.15 s", "", $"{start.Seconds:0.00}", "");
        foreach (
            (string feed, string date, int trains) in (ValueTuple<string, string, int>[])
                [
                    ("romania", "2025-12-24", 1600),
                    ("germany-long-distance", "2019-06-07", 757),
                    ("caltrain", "2017-10-17", 92),
                ]
        )
        {
            Outcome run = highball.Run(
                "import",
                "gtfs",
                Path.Combine(data, "gtfs", $"{feed}.zip"),
                "--date",
                date,
                "--out",
                highball.Emptied("feed")
            );
            Row(
                $"`import gtfs` {feed}, {date}",
                $"{trains:N0} trains in 5 s",
                $"{run.Number("trains"):N0}, and {run.Number("carried_over")} carried over",
                $"{run.Seconds:0.00}",
                $"{run.Megabytes}"
            );
        }

        string folder = new NationalWeek(1).Save(highball.Emptied("week"));
        string workbook = ScenarioBook
            .Embedded(FileTree.OnDisk(folder))
            .Save(Path.Combine(highball.Emptied("book"), "week.xlsx"));
        foreach (
            (string form, string path) in (ValueTuple<string, string>[])[("a folder", folder), ("a workbook", workbook)]
        )
        {
            Outcome run = highball.Run("check", path);
            Row(
                $"`check` the national week as {form}",
                "",
                $"{run.Number("fixed_conflicts"):N0} conflicts",
                $"{run.Seconds:0.00}",
                $"{run.Megabytes}"
            );
        }
    }
}
