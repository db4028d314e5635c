using Highball.Model;

namespace Highball.Dispatching;

/// <summary>An operation in <see cref="Ticks"/>, with what is known of the way on from it on an empty line.</summary>
internal sealed class OperationNode
{
    private readonly DelayCost[] costs;

    // What follows costs at least the floor. With this, it costs at least the rate for each second after this is due.
    private long floor;
    private long rate;
    private long due;

    private long toGo;
    private long soonestExit;

    private OperationNode(int index, Operation operation)
    {
        (Index, Duration, Earliest, costs) = (
            index,
            Ticks.Of(operation.LeastSeconds),
            Ticks.Of(operation.Earliest),
            operation.Costs
        );
        Latest = operation.Latest is long latest ? Ticks.Of(latest + 1) - 1 : Ticks.Never - 1;
        Claims = Array.ConvertAll(operation.Claims, claim =>
            claim with
            {
                Release = Math.Max(1, Ticks.Of(claim.Release)),
            }
        );
    }

    public int Index { get; }

    public long Duration { get; }

    /// <summary>By its own limit, and by the quickest way here.</summary>
    public long Earliest { get; private set; }

    public long Latest { get; }

    public Claim[] Claims { get; }

    public OperationNode[] Successors { get; private set; } = [];

    /// <summary>A train's operations.</summary>
    public static OperationNode[] Of(Operation[] operations)
    {
        OperationNode[] nodes = [.. operations.Select((operation, index) => new OperationNode(index, operation))];
        long[] reached = [0, .. nodes.Skip(1).Select(_ => Ticks.Never)];
        foreach (OperationNode node in nodes)
        {
            node.Successors = Array.ConvertAll(operations[node.Index].Successors, next => nodes[next]);
            node.Earliest = Math.Max(node.Earliest, reached[node.Index]);
            Array.ForEach(node.Successors, next =>
                reached[next.Index] = Math.Min(reached[next.Index], node.Earliest + node.Duration)
            );
        }

        for (int index = nodes.Length - 1; index >= 0; index--)
        {
            nodes[index].LookAhead();
        }

        return nodes;
    }

    /// <summary>A train's operations that lie on no way through one of them.</summary>
    public static IEnumerable<OperationNode> Alternatives(OperationNode[] train, OperationNode through)
    {
        bool[] isOnWay = new bool[train.Length];
        isOnWay[through.Index] = true;
        for (int index = through.Index - 1; index >= 0; index--)
        {
            isOnWay[index] = Array.Exists(train[index].Successors, next => isOnWay[next.Index]);
        }

        foreach (
            OperationNode next in train[through.Index..]
                .Where(node => isOnWay[node.Index])
                .SelectMany(node => node.Successors)
        )
        {
            isOnWay[next.Index] = true;
        }

        return train.Where(node => !isOnWay[node.Index]);
    }

    public bool Holds(int resource) => Array.Exists(Claims, claim => claim.Resource == resource);

    public long CostAt(long time)
    {
        long sum = 0;
        foreach (DelayCost cost in costs)
        {
            long late = Ticks.Seconds(time) - cost.Threshold;
            sum += late < 0 ? 0 : cost.Once + (cost.PerSecond * late);
        }

        return sum;
    }

    /// <summary>No way on from a start at this time costs less, this operation included.</summary>
    public long LeastCostFrom(long time) =>
        Math.Max(CostAt(time) + floor, rate * Math.Max(0, Ticks.Seconds(time) - due));

    public long SoonestExitFrom(long time) => Math.Max(soonestExit, time + toGo);

    private void LookAhead()
    {
        soonestExit = Earliest;
        if (Successors.Length > 0)
        {
            (floor, rate, due) = (
                Successors.Min(next => next.CostAt(next.Earliest) + next.floor),
                Successors.Min(next => next.rate),
                Successors.Max(next => next.due) - Ticks.Seconds(Duration)
            );
            (toGo, soonestExit) = (
                Duration + Successors.Min(next => next.toGo),
                Successors.Min(next => next.soonestExit)
            );
        }

        foreach (DelayCost cost in costs.Where(cost => cost.PerSecond > 0))
        {
            (rate, due) =
                rate == 0 || (cost.Threshold < due && cost.PerSecond >= rate)
                    ? (cost.PerSecond, cost.Threshold)
                    : (rate, due);
        }
    }
}
