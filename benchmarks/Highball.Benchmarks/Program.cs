using Highball.Benchmarks;

Dictionary<string, Action<PublishedCommand, string>> tables = new()
{
    ["paths"] = PathsBenchmark.Run,
    ["catalogue"] = CatalogueBenchmark.Run,
    ["graphs"] = GraphsBenchmark.Run,
    ["wagons"] = WagonsBenchmark.Run,
    ["locomotives"] = LocomotivesBenchmark.Run,
    ["stations"] = StationsBenchmark.Run,
    ["capacity"] = CapacityBenchmark.Run,
    ["dispatch"] = DispatchBenchmark.Run,
    ["files"] = FilesBenchmark.Run,
    ["feedback"] = WholePlanBenchmark.Feedback,
    ["workbench"] = WholePlanBenchmark.Workbench,
    ["week"] = (highball, _) => WholePlanBenchmark.Week(highball),
    ["cp-sat"] = (_, data) => CpSatBenchmark.Run(data),
};
if (
    args is not [string data, .. string[] wanted]
    || !Directory.Exists(data)
    || !wanted.All(tables.ContainsKey)
    || !File.Exists("Highball.slnx")
)
{
    Console.Error.WriteLine(
        $"From the repository's root: dotnet run --project benchmarks/Highball.Benchmarks -- DATA [{string.Join("] [", tables.Keys)}]"
    );
    Console.Error.WriteLine("DATA is the folder of reference data that docs/benchmarks.md describes.");
    return 2;
}

PublishedCommand highball = PublishedCommand.Build();
Console.WriteLine(
    $"{Environment.ProcessorCount} cores, .NET {Environment.Version}. Times and memory are of the whole process."
);
foreach (string name in wanted.Length > 0 ? wanted : [.. tables.Keys])
{
    Console.WriteLine();
    tables[name](highball, data);
}

return 0;
