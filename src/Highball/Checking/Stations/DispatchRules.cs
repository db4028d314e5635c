using Highball.Model;

namespace Highball.Checking;

/// <summary>Judges a solution to a dispatching problem by playing its events in order.</summary>
internal sealed class DispatchRules
{
    private readonly DispatchProblem problem;
    private readonly List<(string Rule, string Message)> breaches = [];

    /// <summary>By train: the last event that has been played.</summary>
    private readonly OperationStart?[] lastStarts;

    /// <summary>By resource: the trains that hold it.</summary>
    private readonly HashSet<int>[] holders;

    /// <summary>By resource, and by each train that has left it: when that train's release time is over.</summary>
    private readonly Dictionary<int, long>[] releasedAt;

    /// <summary>Describes the event that is being played. Each of its breaches opens with these words.</summary>
    private string eventText = "";

    private DispatchRules(DispatchProblem problem)
    {
        this.problem = problem;
        lastStarts = new OperationStart?[problem.Trains.Length];
        holders = Array.ConvertAll(problem.Resources, _ => new HashSet<int>());
        releasedAt = Array.ConvertAll(problem.Resources, _ => new Dictionary<int, long>());
    }

    /// <summary>Each breach, as its rule's name and a sentence. Events, trains and operations count from 0.</summary>
    public static List<(string Rule, string Message)> Check(DispatchProblem problem, DispatchSolution solution)
    {
        DispatchRules rules = new(problem);
        rules.Play(solution.Events);
        rules.CheckExits();
        rules.CheckStatedCost(solution);
        return rules.breaches;
    }

    public static Int128 Cost(DispatchProblem problem, IEnumerable<OperationStart> events)
    {
        Int128 sum = 0;
        foreach (OperationStart start in events)
        {
            foreach (DelayCost cost in problem.Trains[start.Train][start.Operation].Costs)
            {
                if (start.Time >= cost.Threshold)
                {
                    sum += cost.Once + ((Int128)cost.PerSecond * (start.Time - cost.Threshold));
                }
            }
        }

        return sum;
    }

    private void Play(OperationStart[] events)
    {
        foreach ((int index, OperationStart start) in events.Index())
        {
            eventText = $"Event {index}: train {start.Train} starts operation {start.Operation} at {start.Time}";
            if (index > 0 && start.Time < events[index - 1].Time)
            {
                AddEventBreach("order", "which is before the event above it");
            }

            Operation operation = problem.Trains[start.Train][start.Operation];
            CheckWindow(operation, start);
            if (lastStarts[start.Train] is OperationStart previous)
            {
                EndOperation(previous, start);
            }
            else if (start.Operation != 0)
            {
                AddEventBreach("path", "but has not made its entry");
            }

            lastStarts[start.Train] = start;
            TakeResources(operation, start);
        }
    }

    private void CheckWindow(Operation operation, OperationStart start)
    {
        if (start.Time < operation.Earliest)
        {
            AddEventBreach("window", $"but may not start it before {operation.Earliest}");
        }
        else if (start.Time > operation.Latest)
        {
            AddEventBreach("window", $"but must start it by {operation.Latest}");
        }
    }

    /// <summary>A train's operation ends when its next operation starts.</summary>
    private void EndOperation(OperationStart previous, OperationStart next)
    {
        Operation ended = problem.Trains[previous.Train][previous.Operation];
        if (!ended.Successors.Contains(next.Operation))
        {
            AddEventBreach("path", $"which does not follow operation {previous.Operation}");
        }

        if (next.Time - previous.Time < ended.LeastSeconds)
        {
            long soonestEnd = previous.Time + ended.LeastSeconds;
            AddEventBreach("duration", $"but operation {previous.Operation} lasts until {soonestEnd}");
        }

        foreach (Claim claim in ended.Claims)
        {
            holders[claim.Resource].Remove(next.Train);
            Dictionary<int, long> releases = releasedAt[claim.Resource];
            releases[next.Train] = Math.Max(releases.GetValueOrDefault(next.Train), next.Time + claim.Release);
        }
    }

    private void TakeResources(Operation operation, OperationStart start)
    {
        foreach (Claim claim in operation.Claims)
        {
            string name = problem.Resources[claim.Resource];
            foreach (int other in holders[claim.Resource].Where(other => other != start.Train))
            {
                AddEventBreach("resource", $"while train {other} holds {name}");
            }

            foreach ((int other, long released) in releasedAt[claim.Resource])
            {
                if (other != start.Train && released > start.Time)
                {
                    AddEventBreach("release", $"but train {other} releases {name} only at {released}");
                }
            }

            holders[claim.Resource].Add(start.Train);
        }
    }

    private void CheckExits()
    {
        foreach ((int train, Operation[] operations) in problem.Trains.Index())
        {
            if (lastStarts[train]?.Operation != operations.Length - 1)
            {
                breaches.Add(("path", $"Train {train} does not end with its exit operation."));
            }
        }
    }

    private void CheckStatedCost(DispatchSolution solution)
    {
        Int128 cost = Cost(problem, solution.Events);
        if (solution.Cost is long stated && stated != cost)
        {
            breaches.Add(("objective", $"The solution gives its cost as {stated}, but it is {cost}."));
        }
    }

    private void AddEventBreach(string rule, string cause) => breaches.Add((rule, $"{eventText}, {cause}."));
}
