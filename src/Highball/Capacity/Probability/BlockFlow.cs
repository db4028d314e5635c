using Highball.Model;
using Highball.Optimization;

namespace Highball.Capacity;

/// <summary>The flow through a block, for any outcomes of its uncertain parts. One thread uses one of these.</summary>
internal sealed class BlockFlow
{
    private readonly MaxFlow flow;
    private readonly List<(Distribution Capacity, (int Arc, int Tail, int Head)[] Arcs)> parts = [];
    private readonly int size;

    public BlockFlow(NetworkBlock block)
    {
        // The ends are the nodes 0 and 1. Another has a way in and a way out only if it has a limit.
        Dictionary<int, (int In, int Out)> nodes = new() { [block.From] = (0, 0), [block.To] = (1, 1) };
        int count = 2;
        foreach ((int node, Distribution capacity) in block.Nodes)
        {
            nodes[node] = (count++, capacity == Distribution.Unlimited ? count - 1 : count++);
        }

        (flow, size) = (new(count), block.Strands.Length);
        foreach ((int node, Distribution capacity) in block.Nodes.Where(node => node.Value != Distribution.Unlimited))
        {
            Add(capacity, nodes[node]);
        }

        Array.ForEach(block.Strands, strand =>
            Add(strand.Capacity, (nodes[strand.A].Out, nodes[strand.B].In), (nodes[strand.B].Out, nodes[strand.A].In))
        );
    }

    public double Draw(Rng rng)
    {
        for (int part = 0; part < parts.Count; part++)
        {
            Set(part, Draw(parts[part].Capacity, rng));
        }

        return flow.Solve(0, 1);
    }

    public static double Draw(Distribution distribution, Rng rng)
    {
        (double left, int at) = (rng.NextDouble(), 0);
        while (at < distribution.Outcomes.Length - 1 && (left -= distribution.Outcomes[at].Probability) >= 0)
        {
            at++;
        }

        return distribution.Outcomes[at].Value;
    }

    /// <summary>
    /// The exact distribution; null if that takes more than so many strands' work. The flow is known as soon as it is
    /// the same with all open parts at their least and at their most. Until then, a part of the least cut is decided.
    /// </summary>
    public Distribution? Enumerate(long work, Deadline deadline)
    {
        Dictionary<double, double> found = [];
        double?[] decided = new double?[parts.Count];
        return parts.Count <= 500 && Branch(1) ? new(found.Select(outcome => (outcome.Key, outcome.Value))) : null;

        bool Branch(double probability)
        {
            (double most, double least) = (At(^1), At(0));
            if (least == most)
            {
                found[least] = found.GetValueOrDefault(least) + probability;
                return true;
            }

            int part = Enumerable
                .Range(0, parts.Count)
                .First(own =>
                    decided[own] is null
                    && Array.Exists(parts[own].Arcs, arc => flow.IsBeforeCut(arc.Tail) && !flow.IsBeforeCut(arc.Head))
                );
            bool isDone = Array.TrueForAll(parts[part].Capacity.Outcomes, outcome =>
            {
                decided[part] = outcome.Value;
                return (work -= size) > 0 && !deadline.HasPassed && Branch(probability * outcome.Probability);
            });
            decided[part] = null;
            return isDone;
        }

        double At(Index extreme)
        {
            for (int part = 0; part < parts.Count; part++)
            {
                Set(part, decided[part] ?? parts[part].Capacity.Outcomes[extreme].Value);
            }

            return flow.Solve(0, 1);
        }
    }

    private void Add(Distribution capacity, params (int Tail, int Head)[] ends)
    {
        (int, int, int)[] arcs = Array.ConvertAll(ends, end =>
            (flow.Add(end.Tail, end.Head, capacity.Outcomes[0].Value), end.Tail, end.Head)
        );
        parts.AddRange(capacity.IsCertain ? [] : [(capacity, arcs)]);
    }

    private void Set(int part, double value)
    {
        foreach ((int arc, _, _) in parts[part].Arcs)
        {
            flow.SetCapacity(arc, value);
        }
    }
}
