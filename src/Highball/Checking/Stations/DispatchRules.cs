using Highball.Model;

namespace Highball.Checking;

/// <summary>Judges a solution to a dispatching problem by playing its events in order.</summary>
internal sealed class DispatchRules
{
    private readonly DispatchProblem problem;
    private readonly OperationStart?[] latest;

    // By resource: the trains that hold it now, and from when each that has left it leaves it free.
    private readonly HashSet<int>[] holders;
    private readonly Dictionary<int, long>[] freeFrom;

    private DispatchRules(DispatchProblem problem)
    {
        (this.problem, latest) = (problem, new OperationStart?[problem.Trains.Length]);
        holders = Array.ConvertAll(problem.Resources, _ => new HashSet<int>());
        freeFrom = Array.ConvertAll(problem.Resources, _ => new Dictionary<int, long>());
    }

    /// <summary>Each breach, as its rule's name and a sentence. Events, trains and operations count from 0.</summary>
    public static List<(string Rule, string Message)> Check(DispatchProblem problem, DispatchSolution solution)
    {
        DispatchRules rules = new(problem);
        List<(string, string)> breaches = [];
        foreach ((int index, OperationStart start) in solution.Events.Index())
        {
            string subject = $"Event {index}: train {start.Train} starts operation {start.Operation} at {start.Time}";
            if (index > 0 && start.Time < solution.Events[index - 1].Time)
            {
                breaches.Add(("order", $"{subject}, which is before the event above it."));
            }

            breaches.AddRange(rules.Play(start).Select(breach => (breach.Rule, $"{subject}, {breach.Cause}.")));
        }

        breaches.AddRange(
            from train in problem.Trains.Index()
            where rules.latest[train.Index]?.Operation != train.Item.Length - 1
            select ("path", $"Train {train.Index} does not end with its exit operation.")
        );
        Int128 cost = Cost(problem, solution.Events);
        if (solution.Cost is long stated && stated != cost)
        {
            breaches.Add(("objective", $"The solution gives its cost as {stated}, but it is {cost}."));
        }

        return breaches;
    }

    public static Int128 Cost(DispatchProblem problem, IEnumerable<OperationStart> events) =>
        (
            from start in events
            from cost in problem.Trains[start.Train][start.Operation].Costs
            where start.Time >= cost.Threshold
            select cost.Once + ((Int128)cost.PerSecond * (start.Time - cost.Threshold))
        ).Aggregate(Int128.Zero, (sum, cost) => sum + cost);

    private IEnumerable<(string Rule, string Cause)> Play(OperationStart start)
    {
        Operation operation = problem.Trains[start.Train][start.Operation];
        if (start.Time < operation.Earliest || start.Time > operation.Latest)
        {
            yield return (
                "window",
                start.Time < operation.Earliest
                    ? $"but may not before {operation.Earliest}"
                    : $"but must by {operation.Latest}"
            );
        }

        if (latest[start.Train] is OperationStart before)
        {
            Operation ended = problem.Trains[start.Train][before.Operation];
            if (!ended.Successors.Contains(start.Operation))
            {
                yield return ("path", $"which does not follow operation {before.Operation}");
            }

            if (start.Time - before.Time < ended.LeastSeconds)
            {
                yield return (
                    "duration",
                    $"but operation {before.Operation} lasts until {before.Time + ended.LeastSeconds}"
                );
            }

            foreach (Claim claim in ended.Claims)
            {
                holders[claim.Resource].Remove(start.Train);
                freeFrom[claim.Resource][start.Train] = Math.Max(
                    freeFrom[claim.Resource].GetValueOrDefault(start.Train),
                    start.Time + claim.Release
                );
            }
        }
        else if (start.Operation != 0)
        {
            yield return ("path", "but has not made its entry");
        }

        latest[start.Train] = start;
        foreach (Claim claim in operation.Claims)
        {
            string name = problem.Resources[claim.Resource];
            foreach (int other in holders[claim.Resource].Where(other => other != start.Train))
            {
                yield return ("resource", $"while train {other} holds {name}");
            }

            foreach (
                (int other, long free) in freeFrom[claim.Resource]
                    .Where(left => left.Key != start.Train && left.Value > start.Time)
            )
            {
                yield return ("release", $"but train {other} releases {name} only at {free}");
            }

            holders[claim.Resource].Add(start.Train);
        }
    }
}
