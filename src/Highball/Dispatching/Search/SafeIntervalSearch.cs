using System.Runtime.InteropServices;
using Highball.Optimization;

namespace Highball.Dispatching;

/// <summary>
/// Finds one train's cheapest path through the gaps that the other trains leave, by A* over its operations and their
/// safe intervals (Phillips and Likhachev, ICRA 2011). Chance decides between paths that cost the same and end
/// together.
/// <para>
/// A label is queued before its interval is known, with the earliest start that its train allows. The interval is
/// looked up only when the label leaves the queue, and most labels never do.
/// </para>
/// </summary>
internal sealed class SafeIntervalSearch(OperationNode[][] trains, Rng rng)
{
    /// <summary>What <see cref="CostsAlone"/> gives for a train that has no path even on an empty line.</summary>
    public const long NoPath = -1;

    private const long UnknownLimit = -1;
    private const int NoLabel = -1;

    /// <summary>Where a train has a choice, one operation in so many is given the noise.</summary>
    private const ulong NoisyOneIn = 4;

    private readonly PriorityQueue<OperationLabel, OperationPriority> queue = new();
    private readonly List<OperationLabel> settled = [];
    private readonly List<TimedOperation> path = [];

    /// <summary>By operation: the position in <see cref="settled"/> of its latest label.</summary>
    private readonly int[] lastSettled = new int[trains.Select(train => train.Length).DefaultIfEmpty().Max()];
    private long costLimit;
    private long noiseCost;
    private ulong noiseSeed;

    /// <summary>Counts down, so that the newest label wins a tie.</summary>
    private int nextAge;

    /// <summary>What each train costs on an empty line, or <see cref="NoPath"/>.</summary>
    public static long[] CostsAlone(OperationNode[][] trains, int resourceCount, Rng rng)
    {
        SafeIntervalSearch search = new(trains, rng);
        Timeline empty = new(trains.Length, resourceCount);
        long[] costs = new long[trains.Length];
        for (int train = 0; train < trains.Length; train++)
        {
            ScheduledOperation[]? cheapest = search.Find(train, empty);
            costs[train] = cheapest?.Sum(step => step.Node.CostAt(step.Time)) ?? NoPath;
        }

        return costs;
    }

    /// <summary>The train's cheapest path; null if it has none within the cost.</summary>
    /// <param name="train">A train that has no path in the timeline.</param>
    /// <param name="timeline">The other trains.</param>
    /// <param name="mostCost">No dearer path is wanted.</param>
    /// <param name="noise">A cost that some operations are given at random, so that other routes are tried.</param>
    /// <param name="waitsEarly">
    /// Whether the train waits as near to its start as it can, and not right behind each obstacle.
    /// </param>
    /// <param name="kept">Steps that still fit, with which the path starts.</param>
    public ScheduledOperation[]? Find(
        int train,
        Timeline timeline,
        long mostCost = long.MaxValue,
        long noise = 0,
        bool waitsEarly = false,
        ReadOnlySpan<ScheduledOperation> kept = default
    )
    {
        costLimit = mostCost;
        noiseCost = noise;
        noiseSeed = rng.NextBits();
        Start(trains[train], kept);
        ResourceQueues resources = timeline.Queues;
        while (queue.TryDequeue(out OperationLabel label, out _))
        {
            if (label.Limit == UnknownLimit && !TryFindInterval(ref label, resources))
            {
                continue;
            }

            OperationNode node = label.Node;
            label = label with { Cost = label.Cost + node.CostAt(label.Time), Sibling = lastSettled[node.Index] };
            if (IsDominated(label))
            {
                continue;
            }

            lastSettled[node.Index] = settled.Count;
            settled.Add(label);
            if (node.IsExit)
            {
                return TracePath(train, waitsEarly);
            }

            EnqueueSuccessors(label);
        }

        return null;
    }

    /// <summary>Settles all kept steps but the last, and queues that last step, or else the train's entry.</summary>
    private void Start(OperationNode[] train, ReadOnlySpan<ScheduledOperation> kept)
    {
        nextAge = 0;
        queue.Clear();
        settled.Clear();
        Array.Fill(lastSettled, NoLabel, 0, train.Length);
        if (kept.Length <= 1)
        {
            Enqueue(new OperationLabel(train[0], NoLabel, train[0].Earliest, UnknownLimit, Cost: 0, Noise: 0));
            return;
        }

        long cost = 0;
        int parent = NoLabel;
        for (int i = 0; i < kept.Length - 1; i++)
        {
            cost += kept[i].Node.CostAt(kept[i].Time);
            settled.Add(new OperationLabel(kept[i].Node, parent, kept[i].Time, kept[i + 1].Time, cost, Noise: 0));
            parent = i;
        }

        Enqueue(new OperationLabel(kept[^1].Node, parent, kept[^1].Time, UnknownLimit, cost, Noise: 0));
    }

    /// <summary>Extends the label that was settled last, beginning with a random successor.</summary>
    private void EnqueueSuccessors(in OperationLabel label)
    {
        OperationNode[] successors = label.Node.Successors;
        bool addsNoise = noiseCost > 0 && successors.Length > 1;
        int first = rng.Next(successors.Length);
        for (int i = 0; i < successors.Length; i++)
        {
            OperationNode next = successors[(first + i) % successors.Length];
            bool isNoisy = addsNoise && Rng.Mix(noiseSeed ^ (ulong)next.Index) % NoisyOneIn == 0;
            long noise = isNoisy ? label.Noise + noiseCost : label.Noise;
            long start = Math.Max(label.Time + label.Node.Duration, next.Earliest);
            Enqueue(new OperationLabel(next, settled.Count - 1, start, UnknownLimit, label.Cost, noise));
        }
    }

    /// <summary>
    /// Gives a label its first safe interval, and queues a label for the intervals after that. Returns false if there
    /// is no interval, or if it starts later than the label did, so that the label must take its turn in the queue
    /// again.
    /// </summary>
    private bool TryFindInterval(ref OperationLabel label, ResourceQueues resources)
    {
        long latest = LatestStart(label);
        SafeInterval interval = resources.FirstSafeInterval(label.Node, label.Time, latest);
        if (interval.Start > latest)
        {
            return false;
        }

        Enqueue(label with { Time = interval.Limit + 1 });
        bool mustWait = interval.Start > label.Time;
        label = label with { Time = interval.Start, Limit = interval.Limit };
        if (mustWait)
        {
            Enqueue(label);
        }

        return !mustWait;
    }

    /// <summary>An operation must start before the interval of the operation before it runs out.</summary>
    private long LatestStart(in OperationLabel label) =>
        label.Parent == NoLabel ? label.Node.Latest : Math.Min(label.Node.Latest, settled[label.Parent].Limit);

    private void Enqueue(in OperationLabel label)
    {
        if (label.Time > LatestStart(label))
        {
            return;
        }

        long leastCost = label.Cost + label.Node.LeastCostFrom(label.Time);
        if (leastCost <= costLimit)
        {
            long exitSeconds = Ticks.Seconds(label.Node.SoonestExitFrom(label.Time));
            queue.Enqueue(label, new OperationPriority(leastCost + label.Noise, exitSeconds, nextAge));
            nextAge--;
        }
    }

    /// <summary>
    /// Whether a settled label of the same operation starts no later, may stay as long, and is no dearer.
    /// </summary>
    private bool IsDominated(in OperationLabel label)
    {
        for (int sibling = label.Sibling; sibling != NoLabel; sibling = settled[sibling].Sibling)
        {
            OperationLabel other = settled[sibling];
            if (
                other.Time <= label.Time
                && other.Limit >= label.Limit
                && other.Cost + other.Noise <= label.Cost + label.Noise
            )
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The path that ends with the label that was settled last.</summary>
    private ScheduledOperation[] TracePath(int train, bool waitsEarly)
    {
        path.Clear();
        for (int index = settled.Count - 1; index != NoLabel; index = settled[index].Parent)
        {
            OperationLabel label = settled[index];
            long start = label.Time;
            if (waitsEarly && path.Count > 0)
            {
                // Starting each operation as late as is free of cost moves the waiting towards the train's entry.
                long latest = Math.Min(path[^1].Time - label.Node.Duration, LatestStart(label));
                if (label.Node.CostAt(latest) <= label.Node.CostAt(start))
                {
                    start = latest;
                }
            }

            path.Add(new TimedOperation(label.Node, start));
        }

        path.Reverse();
        return ScheduledOperation.Link(train, CollectionsMarshal.AsSpan(path));
    }

    /// <summary>The end of a partial path.</summary>
    /// <param name="Node">The operation.</param>
    /// <param name="Parent">The settled label of the operation before it.</param>
    /// <param name="Time">When the operation starts.</param>
    /// <param name="Limit">When the operation must have ended.</param>
    /// <param name="Cost">The cost of the path. It includes this operation once the label is settled.</param>
    /// <param name="Noise">The random costs that the path has collected.</param>
    /// <param name="Sibling">The label of the same operation that was settled before this label.</param>
    private readonly record struct OperationLabel(
        OperationNode Node,
        int Parent,
        long Time,
        long Limit,
        long Cost,
        long Noise,
        int Sibling = NoLabel
    );

    /// <summary>The cheapest label comes first, then the soonest to finish, then the newest.</summary>
    private readonly record struct OperationPriority(long Cost, long Exit, int Age) : IComparable<OperationPriority>
    {
        public int CompareTo(OperationPriority other) =>
            Cost != other.Cost ? Cost.CompareTo(other.Cost)
            : Exit != other.Exit ? Exit.CompareTo(other.Exit)
            : Age.CompareTo(other.Age);
    }
}
