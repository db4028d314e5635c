using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads a DISPLIB problem's trains and its objective, and numbers the resources that they name.</summary>
internal sealed class DisplibProblemReader(FaultLog faults)
{
    // These limits keep every time and cost that the search can meet within 64 bits.
    public const long MostSeconds = 1L << 40;
    private const long MostCost = 1L << 56;

    private readonly Dictionary<string, int> resourceNumbers = [];

    /// <summary>The problem is fit for use only if no fault was logged.</summary>
    public DispatchProblem Read(JsonPlace root)
    {
        root.WithKnownKeys("trains", "objective");
        Operation[][] trains = Array.ConvertAll(root["trains"].Required().Items(), ReadTrain);
        foreach (JsonPlace component in root["objective"].Required().Items())
        {
            AddCost(component, trains);
        }

        if (CouldOverflow(trains))
        {
            root.Error(
                "too-large",
                "The problem's times could add up to more than 2^40, or its costs to more than 2^56.",
                "Use coarser units."
            );
        }

        return new DispatchProblem(trains, [.. resourceNumbers.Keys]);
    }

    private static void AddCost(JsonPlace component, Operation[][] trains)
    {
        component.WithKnownKeys("type", "train", "operation", "threshold", "coeff", "increment");
        if (component["type"].Required().Text() is not (null or "op_delay"))
        {
            component["type"].Error("bad-choice", "This kind of cost is not known.", "Write op_delay.");
        }

        long threshold = component["threshold"].WholeNumber(0, MostSeconds) ?? 0;
        long perSecond = component["coeff"].WholeNumber(0, MostCost) ?? 0;
        long once = component["increment"].WholeNumber(0, MostCost) ?? 0;
        if (DisplibReference.Read(component, trains) is (int train, int index))
        {
            Operation operation = trains[train][index];
            DelayCost cost = new(threshold, perSecond, once);
            trains[train][index] = operation with { Costs = [.. operation.Costs, cost] };
        }
    }

    /// <summary>
    /// In the worst case, the operations run one after another from the latest of their earliest starts.
    /// </summary>
    private static bool CouldOverflow(Operation[][] trains)
    {
        Operation[] operations = [.. trains.SelectMany(train => train)];
        long lastEarliestStart = operations.Select(operation => operation.Earliest).DefaultIfEmpty().Max();
        double horizon = lastEarliestStart + operations.Sum(SecondsUntilReleased);
        IEnumerable<DelayCost> costs = operations.SelectMany(operation => operation.Costs);
        return horizon > MostSeconds || costs.Sum(cost => cost.Once + (horizon * cost.PerSecond)) > MostCost;
    }

    private static double SecondsUntilReleased(Operation operation) =>
        (double)operation.LeastSeconds + operation.Claims.Select(claim => claim.Release).DefaultIfEmpty().Max();

    /// <summary>
    /// A train's graph must have its first operation as its only entry, and its last as its only exit.
    /// </summary>
    private static void CheckGraph(JsonPlace train, JsonPlace[] items, Operation[] operations)
    {
        const string Remedy = "Only a train's first operation may be its entry, and only the last its exit.";
        if (operations.Length == 0)
        {
            train.Error("bad-graph", "The train has no operations.", "Give it an entry and an exit, or remove it.");
        }

        HashSet<int> reached = [0, .. operations.SelectMany(operation => operation.Successors)];
        foreach ((int index, Operation operation) in operations.Index())
        {
            if (!reached.Contains(index))
            {
                items[index].Error("bad-graph", "The operation has no predecessor.", Remedy);
            }
            else if (operation.Successors.Length == 0 && index < operations.Length - 1)
            {
                items[index].Error("bad-graph", "The operation has no successor.", Remedy);
            }
        }
    }

    /// <summary>A successor must come later in its train's list.</summary>
    private static int[] ReadSuccessors(JsonPlace operation, int index, int operationCount)
    {
        JsonPlace[] items = operation["successors"].Required().Items();
        return
        [
            .. items.Select(item => (int)(item.Required().WholeNumber(index + 1, operationCount - 1) ?? 0)).Distinct(),
        ];
    }

    private Operation[] ReadTrain(JsonPlace train)
    {
        int errorsBefore = faults.ErrorCount;
        JsonPlace[] items = train.Required().Items();
        Operation[] operations = [.. items.Select((item, index) => ReadOperation(item, index, items.Length))];
        if (faults.ErrorCount == errorsBefore)
        {
            CheckGraph(train, items, operations);
        }

        return operations;
    }

    private Operation ReadOperation(JsonPlace item, int index, int operationCount)
    {
        item.WithKnownKeys("start_lb", "start_ub", "min_duration", "resources", "successors");
        JsonPlace[] resources = item["resources"].Items();
        long leastSeconds = item["min_duration"].WholeNumber(0, MostSeconds) ?? 0;
        Claim[] claims = ReadClaims(resources);
        int[] successors = ReadSuccessors(item, index, operationCount);
        long earliest = item["start_lb"].WholeNumber(0, MostSeconds) ?? 0;
        long? latest = item["start_ub"].WholeNumber(0, long.MaxValue);
        return new Operation(leastSeconds, claims, successors)
        {
            Earliest = earliest,

            // No operation starts after MostSeconds, so a later limit is no limit.
            Latest = latest <= MostSeconds ? latest : null,
        };
    }

    /// <summary>A resource that is listed twice is claimed once, with the longer release time.</summary>
    private Claim[] ReadClaims(JsonPlace[] resources)
    {
        OrderedDictionary<int, long> releaseTimes = [];
        foreach (JsonPlace item in resources)
        {
            item.WithKnownKeys("resource", "release_time");
            string name = item["resource"].Required().Text() ?? "";
            long releaseTime = item["release_time"].WholeNumber(0, MostSeconds) ?? 0;
            resourceNumbers.TryAdd(name, resourceNumbers.Count);
            int resource = resourceNumbers[name];
            releaseTimes[resource] = Math.Max(releaseTimes.GetValueOrDefault(resource), releaseTime);
        }

        return [.. releaseTimes.Select(entry => new Claim(entry.Key, entry.Value))];
    }
}
