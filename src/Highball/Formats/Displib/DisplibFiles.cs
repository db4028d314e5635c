using System.Text.Json;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Problems and solutions in the JSON of DISPLIB 2025, plain or gzipped.</summary>
internal static class DisplibFiles
{
    // These keep every time and cost that the search can meet within 64 bits.
    private const long MostSeconds = 1L << 40;
    private const long MostCost = 1L << 56;

    /// <exception cref="InputException">The file can't be read, or is no such problem.</exception>
    public static (DispatchProblem Problem, IReadOnlyList<InputFault> Warnings) ReadProblem(string file)
    {
        FaultLog faults = new();
        JsonPlace root = JsonPlace.Parse(file, InputFile.Read(file), faults).Having("trains", "objective");
        Dictionary<string, int> resources = [];
        Operation[][] trains = Array.ConvertAll(root["trains"].Required().Items(), train =>
            ReadTrain(train, resources, faults)
        );
        foreach (JsonPlace component in root["objective"].Required().Items())
        {
            component.Having("type", "train", "operation", "threshold", "coeff", "increment");
            if (component["type"].Required().Text() is not (null or "op_delay"))
            {
                component["type"].Error("bad-choice", "This kind of cost is not known.", "Write op_delay.");
            }

            DelayCost cost = new(
                component["threshold"].WholeNumber(0, MostSeconds) ?? 0,
                component["coeff"].WholeNumber(0, MostCost) ?? 0,
                component["increment"].WholeNumber(0, MostCost) ?? 0
            );
            if (Reference(component, trains) is (int train, int index))
            {
                trains[train][index] = trains[train][index] with { Costs = [.. trains[train][index].Costs, cost] };
            }
        }

        Operation[] all = [.. trains.SelectMany(train => train)];
        double horizon =
            all.Select(own => own.Earliest).DefaultIfEmpty().Max()
            + all.Sum(own =>
                (double)own.LeastSeconds + own.Claims.Select(claim => claim.Release).DefaultIfEmpty().Max()
            );
        if (
            horizon > MostSeconds
            || all.SelectMany(own => own.Costs).Sum(cost => cost.Once + (horizon * cost.PerSecond)) > MostCost
        )
        {
            root.Error(
                "too-large",
                "Its times could add up to more than 2^40, or its costs to more than 2^56.",
                "Use coarser units."
            );
        }

        faults.ThrowIfErrors();
        return (new(trains, [.. resources.Keys]), faults.Warnings);
    }

    /// <exception cref="InputException">The file can't be read, or names what the problem lacks.</exception>
    public static (DispatchSolution Solution, IReadOnlyList<InputFault> Warnings) ReadSolution(
        string file,
        DispatchProblem problem
    )
    {
        FaultLog faults = new();
        JsonPlace root = JsonPlace.Parse(file, InputFile.Read(file), faults).Having("objective_value", "events");
        OperationStart[] events = Array.ConvertAll(root["events"].Required().Items(), start =>
        {
            (int train, int operation) = Reference(start.Having("time", "train", "operation"), problem.Trains)
                ?? default;
            return new OperationStart(start["time"].Required().WholeNumber(0, 4 * MostSeconds) ?? 0, train, operation);
        });
        long? cost = root["objective_value"].WholeNumber(0, long.MaxValue);
        faults.ThrowIfErrors();
        return (new(events, cost), faults.Warnings);
    }

    public static bool IsSolution(string start) =>
        start.TrimStart().StartsWith('{') && start.Contains("\"objective_value\"", StringComparison.Ordinal);

    public static void Write(Stream stream, DispatchSolution solution)
    {
        using Utf8JsonWriter json = new(stream);
        json.WriteStartObject();
        json.WriteNumber("objective_value", solution.Cost!.Value);
        json.WriteStartArray("events");
        foreach (OperationStart start in solution.Events)
        {
            json.WriteStartObject();
            json.WriteNumber("time", start.Time);
            json.WriteNumber("train", start.Train);
            json.WriteNumber("operation", start.Operation);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static (int Train, int Operation)? Reference(JsonPlace place, Operation[][] trains) =>
        place["train"].Required().WholeNumber(0, trains.Length - 1) is long train
        && place["operation"].Required().WholeNumber(0, trains[train].Length - 1) is long operation
            ? ((int)train, (int)operation)
            : null;

    private static Operation[] ReadTrain(JsonPlace train, Dictionary<string, int> resources, FaultLog faults)
    {
        int errors = faults.ErrorCount;
        JsonPlace[] places = train.Required().Items();
        Operation[] operations =
        [
            .. places.Select((place, index) => ReadOperation(place, index, places.Length, resources)),
        ];
        if (faults.ErrorCount > errors)
        {
            return operations;
        }

        if (operations.Length == 0)
        {
            train.Error("bad-graph", "The train has no operations.", "Give it an entry and an exit, or remove it.");
        }

        HashSet<int> reached = [0, .. operations.SelectMany(operation => operation.Successors)];
        foreach ((int index, Operation operation) in operations.Index())
        {
            if (!reached.Contains(index) || (operation.Successors.Length == 0 && index < operations.Length - 1))
            {
                places[index]
                    .Error(
                        "bad-graph",
                        reached.Contains(index) ? "The operation has no successor." : "No operation leads to this one.",
                        "Only a train's first operation may be its entry, and only the last its exit."
                    );
            }
        }

        return operations;
    }

    private static Operation ReadOperation(JsonPlace place, int index, int count, Dictionary<string, int> resources)
    {
        place.Having("start_lb", "start_ub", "min_duration", "resources", "successors");
        IEnumerable<Claim> claims =
            from use in place["resources"].Items()
            let name = use.Having("resource", "release_time")["resource"].Required().Text() ?? ""
            group use["release_time"].WholeNumber(0, MostSeconds) ?? 0 by name into uses
            select new Claim(
                resources.TryAdd(uses.Key, resources.Count) ? resources.Count - 1 : resources[uses.Key],
                uses.Max()
            );
        return new(
            place["min_duration"].WholeNumber(0, MostSeconds) ?? 0,
            [.. claims],
            [
                .. place["successors"]
                    .Required()
                    .Items()
                    .Select(next => (int)(next.Required().WholeNumber(index + 1, count - 1) ?? 0))
                    .Distinct(),
            ]
        )
        {
            Earliest = place["start_lb"].WholeNumber(0, MostSeconds) ?? 0,
            Latest = place["start_ub"].WholeNumber(0, long.MaxValue) is long latest and <= MostSeconds ? latest : null,
        };
    }
}
