using Highball.Model;
using Highball.Optimization;

namespace Highball.Dispatching;

/// <summary>
/// A lower bound on the cost of some trains, as if there were no others, by best-first branching on conflicts. A branch
/// says that one train uses a resource, if at all, only once another has left it. Every solution lies in one branch or
/// the other, whatever its routes. A node's bound takes each operation at the earliest that its orders allow, and
/// orders that wait for each other shut their operations.
/// </summary>
internal sealed class OrderTree
{
    private readonly OperationNode[][] trains;
    private readonly (OperationNode Node, int Train, int First)[] all;
    private readonly int[]?[] alternatives;
    private readonly Dictionary<(int Train, int Resource), List<(int At, long Release)>> uses = [];
    private readonly PriorityQueue<(int At, int Order), long> events = new();
    private readonly List<Order> orders = [];

    // By operation: its earliest start, its place among all starts, and the cheapest way to it.
    private readonly long[] start;
    private readonly int[] rank;
    private readonly (long Cost, int Before)[] cheapest;

    // By operation: the orders that it waits for, and those that its end meets.
    private readonly int[] shut;
    private readonly bool[] isReached;
    private readonly List<(int Order, long Release)>[] meets;

    private Branch? cheapestBranch;

    public OrderTree(IEnumerable<OperationNode[]> members)
    {
        trains = [.. members];
        List<(OperationNode, int, int)> nodes = [];
        foreach ((int train, OperationNode[] own) in trains.Index())
        {
            int first = nodes.Count;
            foreach (OperationNode node in own)
            {
                foreach (Claim claim in node.Claims)
                {
                    (uses[(train, claim.Resource)] = uses.GetValueOrDefault((train, claim.Resource)) ?? []).Add(
                        (nodes.Count, Whole(claim.Release))
                    );
                }

                nodes.Add((node, train, first));
            }
        }

        (all, alternatives) = ([.. nodes], new int[nodes.Count][]);
        (start, rank, cheapest) = (new long[all.Length], new int[all.Length], new (long, int)[all.Length]);
        (shut, isReached, meets) = (
            new int[all.Length],
            new bool[all.Length],
            Array.ConvertAll(all, _ => new List<(int, long)>())
        );
    }

    private IEnumerable<int> Exits => Enumerable.Range(0, all.Length).Where(at => all[at].Node.Successors.Length == 0);

    /// <summary>
    /// Each train's way in the branch that gave the last bound, with a tick for each earlier start. If that branch had
    /// no conflict left, they are mostly a solution.
    /// </summary>
    public (OperationNode Node, long Time)[][] Ways()
    {
        Apply(cheapestBranch);
        Time();
        Price();
        return
        [
            .. Exits.Select(exit =>
                Way(exit).Reverse().Select(step => (all[step.At].Node, start[step.At] + rank[step.At])).ToArray()
            ),
        ];
    }

    /// <summary>
    /// The bound, which is never above <paramref name="enough"/>. It is that too if the trains have no solution.
    /// </summary>
    /// <param name="enough">The cost of a known solution.</param>
    /// <param name="work">How many operations may be timed, over all nodes.</param>
    /// <param name="deadline">When to stop in any case.</param>
    public long Bound(long enough, long work, Deadline deadline)
    {
        PriorityQueue<(Branch? Made, Branch? Next), (long Cost, long Age)> open = new();
        Add(null);
        while (open.TryDequeue(out (Branch? Made, Branch? Next) node, out (long Cost, long Age) priority))
        {
            if (node.Next is not Branch choice || work < 0 || deadline.HasPassed)
            {
                cheapestBranch = node.Made;
                return priority.Cost;
            }

            Add(choice with { Rest = node.Made });
            Add(choice.Opposite() with { Rest = node.Made });
        }

        return enough;

        void Add(Branch? chain)
        {
            work -= all.Length;
            Apply(chain);
            Time();
            if (Price() is long cost && cost < enough)
            {
                open.Enqueue((chain, NextChoice()), (cost, work));
            }
        }
    }

    /// <summary>A bound counts no tick for a handover.</summary>
    private static long Whole(long ticks) => Ticks.Of(Ticks.Seconds(ticks));

    private void Apply(Branch? chain)
    {
        Array.Clear(shut);
        orders.ForEach(order => uses[(order.First, order.Resource)].ForEach(use => meets[use.At].Clear()));
        orders.Clear();
        for (; chain is not null; chain = chain.Rest)
        {
            if (chain is Order order)
            {
                uses[(order.Second, order.Resource)].ForEach(use => shut[use.At]++);
                uses[(order.First, order.Resource)].ForEach(use => meets[use.At].Add((orders.Count, use.Release)));
                orders.Add(order);
            }
            else if (chain is ResourceUse passage)
            {
                Array.ForEach(passage.IsMade ? Alternatives(passage.At) : [passage.At], at => shut[at]++);
            }
        }
    }

    /// <summary>The train's operations that lie on no way through this one.</summary>
    private int[] Alternatives(int at) =>
        alternatives[at] ??= [
            .. OperationNode
                .Alternatives(trains[all[at].Train], all[at].Node)
                .Select(node => all[at].First + node.Index),
        ];

    /// <summary>
    /// The earliest starts, in order of time. An operation needs one predecessor, and all its orders.
    /// </summary>
    private void Time()
    {
        Array.Fill(start, Ticks.Never);
        Array.Clear(isReached);
        bool[] isMet = new bool[orders.Count];
        List<int>?[] led = new List<int>[orders.Count == 0 ? 0 : all.Length];
        for (int at = 0; at < all.Length; at++)
        {
            if (all[at].First == at)
            {
                events.Enqueue((at, -1), all[at].Node.Earliest);
            }
        }

        for (int count = 0; events.TryDequeue(out (int At, int Order) next, out long time); )
        {
            if (next.Order < 0)
            {
                isReached[next.At] = true;
                TryStart(next.At, time, count++);
            }
            else if (!isMet[next.Order])
            {
                isMet[next.Order] = true;
                foreach ((int at, _) in uses[(orders[next.Order].Second, orders[next.Order].Resource)])
                {
                    shut[at]--;
                    TryStart(at, time, count++);
                }
            }
        }

        void TryStart(int at, long time, int count)
        {
            (OperationNode node, _, int first) = all[at];
            if (start[at] < Ticks.Never || shut[at] > 0 || !isReached[at] || time > node.Latest)
            {
                return;
            }

            (start[at], rank[at]) = (time, count);
            foreach (int before in orders.Count == 0 ? [] : led[at] ?? [])
            {
                End(before, node, time);
            }

            foreach (OperationNode successor in node.Successors)
            {
                int to = first + successor.Index;
                long ready = Math.Max(time + node.Duration, successor.Earliest);
                if (start[to] < Ticks.Never)
                {
                    End(at, successor, ready);
                    continue;
                }

                events.Enqueue((to, -1), ready);
                if (meets[at].Count > 0)
                {
                    (led[to] ??= []).Add(at);
                }
            }
        }

        void End(int at, OperationNode next, long time)
        {
            foreach ((int order, long release) in meets[at])
            {
                if (!next.Holds(orders[order].Resource))
                {
                    events.Enqueue((-1, order), Math.Max(time, start[at] + all[at].Node.Duration) + release);
                }
            }
        }
    }

    /// <summary>The sum of each train's cheapest way at those times; null if a train has none.</summary>
    private long? Price()
    {
        Array.Fill(cheapest, (long.MaxValue, -1));
        long sum = 0;
        for (int at = 0; at < all.Length; at++)
        {
            (OperationNode node, _, int first) = all[at];
            long before = at == first ? 0 : cheapest[at].Cost;
            if (before == long.MaxValue || start[at] == Ticks.Never)
            {
                if (node.Successors.Length == 0)
                {
                    return null;
                }

                continue;
            }

            long cost = before + node.CostAt(start[at]);
            sum += node.Successors.Length == 0 ? cost : 0;
            foreach (OperationNode successor in node.Successors)
            {
                ref (long Cost, int Before) best = ref cheapest[first + successor.Index];
                if (
                    cost < best.Cost
                    || (
                        cost == best.Cost
                        && start[at] + node.Duration < start[best.Before] + all[best.Before].Node.Duration
                    )
                )
                {
                    best = (cost, at);
                }
            }
        }

        return sum;
    }

    /// <summary>
    /// Of the conflicts among those ways, the one that would cost most time either way. If it has its order already,
    /// that counted on another route, and so the choice is whether the train takes this one.
    /// </summary>
    private Branch? NextChoice()
    {
        Dictionary<int, List<Turn>> turns = [];
        (Branch? worst, long most) = (null, -1);
        foreach ((int at, int after) in Exits.SelectMany(Way))
        {
            foreach (Claim claim in all[at].Node.Claims)
            {
                Turn own =
                    after < 0
                        ? new(at, (start[at], rank[at]), (Ticks.Never, 0))
                        : new(
                            after,
                            (start[at], rank[at]),
                            (start[after] + Whole(claim.Release), claim.Release > 1 ? -1 : rank[after])
                        );
                List<Turn> others = turns[claim.Resource] = turns.GetValueOrDefault(claim.Resource) ?? [];
                foreach (Turn other in others)
                {
                    long overlap = own.Overlap(other);
                    if (
                        overlap > most
                        && all[other.End].Train != all[at].Train
                        && Settling(own.End, other.End, claim.Resource) is Branch choice
                    )
                    {
                        (worst, most) = (choice, overlap);
                    }
                }

                others.Add(own);
            }
        }

        return worst;
    }

    /// <summary>The cheapest way to an exit, backwards: each operation, and the one after it or -1.</summary>
    private IEnumerable<(int At, int After)> Way(int exit)
    {
        for (int at = exit, after = -1; at >= 0; (at, after) = (cheapest[at].Before, at))
        {
            yield return (at, after);
        }
    }

    /// <summary>
    /// A choice that bears on a conflict between the operations that end at these two; null if none is left.
    /// </summary>
    private Branch? Settling(int one, int other, int resource)
    {
        (int a, int b) = (all[one].Train, all[other].Train);
        return
            orders.Find(order =>
                order.Resource == resource
                && ((order.First, order.Second) == (a, b) || (order.First, order.Second) == (b, a))
            )
                is Order made
            ? Fork(made.First == a ? one : other) ?? Fork(made.First == a ? other : one)
            : new Order(a, b, resource);
    }

    /// <summary>The last operation on the cheapest way to this one that the train could still go round.</summary>
    private ResourceUse? Fork(int at)
    {
        while (at >= 0 && !Array.Exists(Alternatives(at), other => start[other] < Ticks.Never))
        {
            at = cheapest[at].Before;
        }

        return at < 0 ? null : new(at, IsMade: true);
    }

    /// <summary>A time on a resource, and the operation that ends it. Ranks order the events of one instant.</summary>
    private readonly record struct Turn(int End, (long Time, int Rank) From, (long Time, int Rank) To)
    {
        /// <summary>The least by which one must move to clear the other; -1 if they are clear.</summary>
        public long Overlap(Turn other) =>
            From.CompareTo(other.To) < 0 && other.From.CompareTo(To) < 0
                ? Math.Min(other.To.Time - From.Time, To.Time - other.From.Time)
                : -1;
    }

    /// <summary>What a branch decides, and the choices above it in the tree.</summary>
    private abstract record Branch
    {
        public Branch? Rest { get; init; }

        public abstract Branch Opposite();
    }

    /// <summary>The second train may use the resource only after the first has.</summary>
    private sealed record Order(int First, int Second, int Resource) : Branch
    {
        public override Branch Opposite() => new Order(Second, First, Resource);
    }

    /// <summary>A train makes an operation, or does not.</summary>
    private sealed record ResourceUse(int At, bool IsMade) : Branch
    {
        public override Branch Opposite() => new ResourceUse(At, !IsMade);
    }
}
