using Highball.Formats;
using Highball.Model;
using static Highball.Benchmarks.MarkdownTable;

namespace Highball.Benchmarks;

/// <summary>Routes and districts on large layouts, and days of movements beside the published baseline.</summary>
internal static class StationsBenchmark
{
    private const int Days = 3;
    private const int MovementsPerDay = 1200;

    private static readonly string[] RealLayouts =
    [
        "koeln-hbf",
        "koeln-eifeltor-yard",
        "koeln-gremberg-yard",
        "koeln-hbf-depot-deutz",
    ];

    public static void Run(BenchmarkSetup setup)
    {
        PrintLayoutsTable(setup);
        Console.WriteLine();
        PrintDaysTable(setup);
    }

    private static void PrintLayoutsTable(BenchmarkSetup setup)
    {
        string generated = NewFolder.Write(
            setup.Scratch.EmptyFolder("large-station"),
            LayoutExport.Of(LargeStation.Build())
        );
        PrintHeader(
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
        MeasureLayout(setup, "generated", generated);
        foreach (string name in RealLayouts)
        {
            MeasureLayout(setup, name, setup.DataFile("layouts", $"{name}.osm.gz"));
        }
    }

    private static void MeasureLayout(BenchmarkSetup setup, string name, string layout)
    {
        Measurement listing = setup.Command.Run(
            "station",
            "routes",
            layout,
            "--out",
            setup.Scratch.PathOf("routes.csv")
        );
        Measurement byUsage = setup.Command.Run("station", "districts", layout, "--method", "usage");
        Measurement atNecks = setup.Command.Run("station", "districts", layout);
        PrintRow(
            name,
            $"{atNecks.Number("layout", "switches"):N0}",
            $"{atNecks.Number("routes"):N0}",
            $"{listing.Seconds:0.00} s",
            $"{byUsage.Number("stored"):N0}",
            $"{atNecks.Number("stored"):N0}",
            $"{byUsage.Count("cuts")}, {atNecks.Count("cuts")}",
            $"{atNecks.Seconds:0.00} s",
            $"{atNecks.Megabytes:N0}"
        );
    }

    private static void PrintDaysTable(BenchmarkSetup setup)
    {
        PrintHeader(
            $"Köln Hbf, {MovementsPerDay:N0} movements",
            "Method",
            "Unrouted",
            "Delay, s",
            "Bound, s",
            "Late",
            "Changes of track",
            "Seconds",
            "MB"
        );
        string layoutFile = setup.DataFile("layouts", "koeln-hbf.osm.gz");
        Layout layout = LayoutFiles.Read(layoutFile);
        for (int day = 1; day <= Days; day++)
        {
            string movementsFile = setup.Scratch.PathOf($"day-{day}.csv");
            using (FileStream stream = File.Create(movementsFile))
            {
                StationDay.Of(layout, MovementsPerDay, seed: day).WriteTo(stream);
            }

            MeasureDay(setup, $"day {day}", layoutFile, movementsFile, "least-overlap");
            MeasureDay(setup, $"day {day}", layoutFile, movementsFile, "search");
        }
    }

    private static void MeasureDay(BenchmarkSetup setup, string name, string layout, string movements, string method)
    {
        string[] assign = ["station", "assign", layout, movements];
        string plan = setup.Scratch.PathOf("day");
        Measurement run = setup.Command.Run([.. assign, "--out", plan, "--method", method, "--time-limit", "30"]);
        setup.Command.Run([.. assign, "--check", plan]);
        PrintRow(
            name,
            method,
            $"{run.Number("stations", "unrouted", "value")}",
            $"{run.Number("stations", "value"):N0}",
            $"{run.Number("stations", "bound"):N0}",
            $"{run.Number("stations", "delayed"):N0}",
            $"{run.Number("stations", "track_changes"):N0}",
            $"{run.Seconds:0.0}",
            $"{run.Megabytes:N0}"
        );
    }
}
