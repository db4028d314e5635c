using Highball.Formats;
using Highball.Model;
using static Highball.Benchmarks.MarkdownTable;

namespace Highball.Benchmarks;

/// <summary>Routes and districts on large layouts, and days of movements beside the published baseline.</summary>
internal static class StationsBenchmark
{
    public static void Run(PublishedCommand highball, string data)
    {
        string large = NewFolder.Write(highball.Emptied("large-station"), LayoutExport.Of(LargeStation.Build()));
        Header(
            "Layout",
            "Switches",
            "Routes",
            "All listed in",
            "Stored, cut by usage",
            "Stored, cut at necks",
            "Cuts: usage, necks",
            "Districts in",
            "MB"
        );
        foreach (
            string name in (string[])
                ["generated", "koeln-hbf", "koeln-eifeltor-yard", "koeln-gremberg-yard", "koeln-hbf-depot-deutz"]
        )
        {
            string layout = name == "generated" ? large : Path.Combine(data, "layouts", name + ".osm.gz");
            (Outcome list, Outcome usage, Outcome necks) = (
                highball.Run("station", "routes", layout, "--out", highball.Scratch("routes.csv")),
                highball.Run("station", "districts", layout, "--method", "usage"),
                highball.Run("station", "districts", layout)
            );
            Row(
                name,
                $"{necks.Number("layout", "switches"):N0}",
                $"{necks.Number("routes"):N0}",
                $"{list.Seconds:0.00} s",
                $"{usage.Number("stored"):N0}",
                $"{necks.Number("stored"):N0}",
                $"{usage.Json.GetProperty("cuts").GetArrayLength()}, {necks.Json.GetProperty("cuts").GetArrayLength()}",
                $"{necks.Seconds:0.00} s",
                $"{necks.Megabytes:N0}"
            );
        }

        Console.WriteLine();
        Header(
            "Köln Hbf, 1,200 movements",
            "Method",
            "Unrouted",
            "Delay, s",
            "Bound, s",
            "Late",
            "Changes of track",
            "Seconds",
            "MB"
        );
        string station = Path.Combine(data, "layouts", "koeln-hbf.osm.gz");
        Layout koeln = LayoutFiles.Read(station);
        for (int seed = 1; seed <= 3; seed++)
        {
            string day = highball.Scratch($"day-{seed}.csv");
            using (FileStream stream = File.Create(day))
            {
                StationDay.Of(koeln, 1200, seed).WriteTo(stream);
            }

            foreach (string method in (string[])["least-overlap", "search"])
            {
                Outcome outcome = highball.Run(
                    "station",
                    "assign",
                    station,
                    day,
                    "--out",
                    highball.Scratch("day"),
                    "--method",
                    method,
                    "--time-limit",
                    "30"
                );
                highball.Run("station", "assign", station, day, "--check", highball.Scratch("day"));
                Row([
                    $"day {seed}",
                    method,
                    $"{outcome.Number("stations", "unrouted", "value")}",
                    .. ((string[])["value", "bound", "delayed", "track_changes"]).Select(key =>
                        $"{outcome.Number("stations", key):N0}"
                    ),
                    $"{outcome.Seconds:0.0}",
                    $"{outcome.Megabytes:N0}",
                ]);
            }
        }
    }
}
