using Highball.Model;

namespace Highball.Dispatching;

/// <summary>A time in ticks, with a rank that orders the events of one instant.</summary>
internal readonly record struct RankedTime(long Time, int Rank)
{
    public bool IsBefore(RankedTime other) => Time < other.Time || (Time == other.Time && Rank < other.Rank);
}

/// <summary>
/// Bounds one branch of an <see cref="OrderTree"/>. Trains ignore each other, except as the branch's decisions say.
/// Every operation is timed at the earliest that those decisions allow, and each train takes its cheapest route at
/// those times. Orders that wait for each other are never met, and so leave their operations blocked. The operations of
/// all trains are numbered in one sequence.
/// </summary>
internal sealed class OrderRelaxation
{
    public const int NoOperation = -1;

    private const int NoOrder = -1;
    private const long Unreached = long.MaxValue;

    private readonly OperationNode[][] trains;
    private readonly NumberedOperation[] operations;
    private readonly Dictionary<(int Train, int Resource), List<(int Operation, long Release)>> claimants = [];

    /// <summary>Each event is either a train that reaches an operation, or an order that is met.</summary>
    private readonly PriorityQueue<(int Operation, int Order), long> events = new();

    // By operation, under the decisions: how many of them block it, and the orders that are met when it ends.
    private readonly int[] blockCounts;
    private readonly List<(int Order, long Release)>[] ordersMetByEnd;

    // By operation: whether its train has got to it, its earliest start, and that start's rank among all starts.
    private readonly bool[] isReached;
    private readonly long[] starts;
    private readonly int[] ranks;

    // By operation: the cheapest path to it, and the operations that lie on no route through it.
    private readonly (long Cost, int Predecessor)[] cheapest;
    private readonly int[]?[] alternatives;

    /// <summary>By operation: its predecessors that will meet an order when it starts. Empty without orders.</summary>
    private List<int>?[] waitingPredecessors = [];

    public OrderRelaxation(OperationNode[][] trains)
    {
        this.trains = trains;
        List<NumberedOperation> numbered = [];
        foreach ((int train, OperationNode[] nodes) in trains.Index())
        {
            int entry = numbered.Count;
            foreach (OperationNode node in nodes)
            {
                AddClaims(train, node, numbered.Count);
                numbered.Add(new NumberedOperation(node, train, entry));
            }
        }

        operations = [.. numbered];
        Exits = [.. Enumerable.Range(0, operations.Length).Where(operation => NodeOf(operation).IsExit)];
        blockCounts = new int[operations.Length];
        ordersMetByEnd = Array.ConvertAll(operations, _ => new List<(int, long)>());
        isReached = new bool[operations.Length];
        starts = new long[operations.Length];
        ranks = new int[operations.Length];
        cheapest = new (long, int)[operations.Length];
        alternatives = new int[operations.Length][];
    }

    public int OperationCount => operations.Length;

    /// <summary>Each train's last operation.</summary>
    public int[] Exits { get; }

    /// <summary>The orders of the branch that was solved last.</summary>
    public List<OrderDecision> Orders { get; } = [];

    public OperationNode NodeOf(int operation) => operations[operation].Node;

    public int TrainOf(int operation) => operations[operation].Train;

    public RankedTime StartOf(int operation) => new(starts[operation], ranks[operation]);

    /// <summary>The operation before this one on the cheapest path to it, or <see cref="NoOperation"/>.</summary>
    public int PredecessorOf(int operation) => cheapest[operation].Predecessor;

    /// <summary>Whether the train can still start some operation that lies on no route through this one.</summary>
    public bool CanBeAvoided(int operation) =>
        Array.Exists(AlternativesTo(operation), other => starts[other] < Ticks.Never);

    /// <summary>The least cost under a decision and all above it; null if some train then has no path.</summary>
    public long? Solve(BranchDecision? decisions)
    {
        Impose(decisions);
        FindEarliestStarts();
        return FindCheapestPaths();
    }

    private void AddClaims(int train, OperationNode node, int operation)
    {
        foreach (Claim claim in node.Claims)
        {
            if (!claimants.TryGetValue((train, claim.Resource), out List<(int, long)>? claims))
            {
                claims = [];
                claimants[(train, claim.Resource)] = claims;
            }

            // A bound counts no tick for a handover.
            claims.Add((operation, Ticks.RoundDownToSecond(claim.Release)));
        }
    }

    private void Impose(BranchDecision? decisions)
    {
        Array.Clear(blockCounts);
        foreach (OrderDecision order in Orders)
        {
            foreach ((int operation, _) in claimants[(order.First, order.Resource)])
            {
                ordersMetByEnd[operation].Clear();
            }
        }

        Orders.Clear();
        for (BranchDecision? decision = decisions; decision is not null; decision = decision.Parent)
        {
            if (decision is OrderDecision order)
            {
                ImposeOrder(order);
            }
            else
            {
                ImposeRoute((RouteDecision)decision);
            }
        }
    }

    private void ImposeOrder(OrderDecision order)
    {
        foreach ((int operation, _) in claimants[(order.Second, order.Resource)])
        {
            blockCounts[operation]++;
        }

        foreach ((int operation, long release) in claimants[(order.First, order.Resource)])
        {
            ordersMetByEnd[operation].Add((Orders.Count, release));
        }

        Orders.Add(order);
    }

    private void ImposeRoute(RouteDecision route)
    {
        if (!route.IsOnRoute)
        {
            blockCounts[route.Operation]++;
            return;
        }

        foreach (int alternative in AlternativesTo(route.Operation))
        {
            blockCounts[alternative]++;
        }
    }

    private int[] AlternativesTo(int operation)
    {
        (OperationNode node, int train, int entry) = operations[operation];
        return alternatives[operation] ??= [
            .. OperationNode.Alternatives(trains[train], node).Select(other => entry + other.Index),
        ];
    }

    /// <summary>Plays the events in order of time. An operation needs one predecessor, and all of its orders.</summary>
    private void FindEarliestStarts()
    {
        Array.Fill(starts, Ticks.Never);
        Array.Clear(isReached);
        bool[] isMet = new bool[Orders.Count];
        waitingPredecessors = new List<int>[Orders.Count == 0 ? 0 : operations.Length];
        for (int operation = 0; operation < operations.Length; operation++)
        {
            if (operations[operation].Entry == operation)
            {
                events.Enqueue((operation, NoOrder), NodeOf(operation).Earliest);
            }
        }

        int rank = 0;
        while (events.TryDequeue(out (int Operation, int Order) next, out long time))
        {
            if (next.Order == NoOrder)
            {
                isReached[next.Operation] = true;
                TryStart(next.Operation, time, rank++);
            }
            else if (!isMet[next.Order])
            {
                isMet[next.Order] = true;
                OrderDecision order = Orders[next.Order];
                foreach ((int operation, _) in claimants[(order.Second, order.Resource)])
                {
                    blockCounts[operation]--;
                    TryStart(operation, time, rank++);
                }
            }
        }
    }

    private void TryStart(int operation, long time, int rank)
    {
        (OperationNode node, _, int entry) = operations[operation];
        if (
            starts[operation] < Ticks.Never
            || blockCounts[operation] > 0
            || !isReached[operation]
            || time > node.Latest
        )
        {
            return;
        }

        starts[operation] = time;
        ranks[operation] = rank;
        if (Orders.Count > 0 && waitingPredecessors[operation] is List<int> predecessors)
        {
            foreach (int predecessor in predecessors)
            {
                End(predecessor, node, time);
            }
        }

        foreach (OperationNode successor in node.Successors)
        {
            int next = entry + successor.Index;
            long ready = Math.Max(time + node.Duration, successor.Earliest);
            if (starts[next] < Ticks.Never)
            {
                End(operation, successor, ready);
                continue;
            }

            events.Enqueue((next, NoOrder), ready);
            if (ordersMetByEnd[operation].Count > 0)
            {
                waitingPredecessors[next] ??= [];
                waitingPredecessors[next]!.Add(operation);
            }
        }
    }

    /// <summary>
    /// Ends an operation, which meets the orders on those resources that its successor does not keep.
    /// </summary>
    private void End(int operation, OperationNode successor, long time)
    {
        foreach ((int order, long release) in ordersMetByEnd[operation])
        {
            if (!successor.Holds(Orders[order].Resource))
            {
                long end = Math.Max(time, SoonestEnd(operation));
                events.Enqueue((NoOperation, order), end + release);
            }
        }
    }

    private long SoonestEnd(int operation) => starts[operation] + NodeOf(operation).Duration;

    /// <summary>The sum of each train's cheapest path at the earliest starts; null if a train has no path.</summary>
    private long? FindCheapestPaths()
    {
        Array.Fill(cheapest, (Unreached, NoOperation));
        long sum = 0;
        for (int operation = 0; operation < operations.Length; operation++)
        {
            (OperationNode node, _, int entry) = operations[operation];
            long costBefore = operation == entry ? 0 : cheapest[operation].Cost;
            if (costBefore == Unreached || starts[operation] == Ticks.Never)
            {
                if (node.IsExit)
                {
                    return null;
                }

                continue;
            }

            long cost = costBefore + node.CostAt(starts[operation]);
            if (node.IsExit)
            {
                sum += cost;
            }

            foreach (OperationNode successor in node.Successors)
            {
                ref (long Cost, int Predecessor) best = ref cheapest[entry + successor.Index];
                if (cost < best.Cost || (cost == best.Cost && SoonestEnd(operation) < SoonestEnd(best.Predecessor)))
                {
                    best = (cost, operation);
                }
            }
        }

        return sum;
    }

    /// <summary>An operation, its train, and the number of that train's first operation.</summary>
    private readonly record struct NumberedOperation(OperationNode Node, int Train, int Entry);
}
