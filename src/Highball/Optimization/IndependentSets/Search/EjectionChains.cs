using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Highball.Optimization;

/// <summary>
/// A variable-depth search in the manner of Lin and Kernighan. A chain forces a vertex in, and then again and again the
/// best of those that its victims have made room for, never displacing one of its own. It is kept up to its best point,
/// if that is no loss. A chain can so turn a whole flight of trains, although each of its first steps loses.
/// </summary>
internal sealed class EjectionChains(WorkingSet set)
{
    private const int LongestChain = 30;
    private const int SeedsDrawn = 4;

    private readonly WeightedGraph graph = set.Graph;

    // For this chain: `stamp` marks a vertex on the frontier, and `stamp + 1` one that would displace part of the
    // chain.
    private readonly int[] marks = new int[set.Graph.Count];
    private readonly int[] frontier = new int[set.Graph.Count + 1];

    // The vertices that the chain has chosen, and the complements of those that it has dropped.
    private readonly List<int> log = [];
    private readonly List<int> leaving = [];
    private int size;
    private int stamp;

    /// <summary>
    /// Tries chains until the budget is spent. An iteration is one for every 128 vertices, which costs about a sweep.
    /// </summary>
    /// <param name="typicalWeight">The mean weight in a good set.</param>
    /// <param name="budget">What to spend.</param>
    /// <param name="rng">The source of chance.</param>
    /// <param name="warmth">The share of a typical weight that a kept chain may lose on average.</param>
    /// <returns>The number of iterations.</returns>
    public long Run(double typicalWeight, SearchBudget budget, Rng rng, double warmth = 0)
    {
        (long chains, long perIteration) = (0, 1 + (graph.Count / 128));
        Array.Clear(marks);
        for (
            stamp = 0;
            !(chains / perIteration >= budget.Iterations)
                && stamp < int.MaxValue - 4
                && (chains % 16 != 0 || !budget.Deadline.HasPassed);
            chains++
        )
        {
            int seed = rng.Next(graph.Count);
            for (int i = 1; i < SeedsDrawn; i++)
            {
                int other = rng.Next(graph.Count);
                seed = set.Gains[other] > set.Gains[seed] ? other : seed;
            }

            if (!set.IsChosen(seed))
            {
                long enough =
                    set.Weight
                    + (warmth > 0 ? (long)(warmth * typicalWeight * Math.Max(-8, Math.Log(1 - rng.NextDouble()))) : 0);
                TryChain(
                    seed,
                    rng.Between(2, LongestChain),
                    enough,
                    set.Weight - (long)(3 * typicalWeight * (0.2 + rng.NextDouble()))
                );
            }
        }

        return chains / perIteration;
    }

    /// <summary>
    /// The chain ends after so many steps unless it is gaining, or when the weight would fall below the floor.
    /// </summary>
    private void TryChain(int next, int steps, long enough, long floor)
    {
        (long best, int bestLength) = (enough, 0);
        log.Clear();
        (size, stamp) = (0, stamp + 2);
        do
        {
            Choose(next);
            (best, bestLength) = set.Weight >= best ? (set.Weight, log.Count) : (best, bestLength);
            next = BestOnFrontier();
        } while (next >= 0 && (--steps > 0 || set.Gains[next] > 0) && set.Weight + set.Gains[next] >= floor);

        for (int i = log.Count - 1; i >= bestLength; i--)
        {
            set.Flip(log[i] < 0 ? ~log[i] : log[i], log[i] < 0 ? 1 : -1);
        }
    }

    private int BestOnFrontier()
    {
        unchecked
        {
            (int[] list, long[] gains, int barred) = (frontier, set.Gains, stamp + 1);
            (int next, long best, int kept) = (-1, WorkingSet.ChosenBelow, 0);
            foreach (int vertex in list.AsSpan(0, size))
            {
                if (marks[vertex] != barred)
                {
                    list[kept++] = vertex;
                    if (gains[vertex] > best)
                    {
                        (next, best) = (vertex, gains[vertex]);
                    }
                }
            }

            size = kept;
            return next;
        }
    }

    private void Choose(int vertex)
    {
        unchecked
        {
            (long own, int barred) = (graph.Weights[vertex], stamp + 1);
            ref long gains = ref MemoryMarshal.GetArrayDataReference(set.Gains);
            ref int mark = ref MemoryMarshal.GetArrayDataReference(marks);
            set.FindRoomInQuotas(vertex, long.MaxValue, leaving);
            foreach (int other in graph.Neighbours[vertex])
            {
                Unsafe.Add(ref mark, other) = barred;
                if ((Unsafe.Add(ref gains, other) -= own) < WorkingSet.ChosenBelow)
                {
                    leaving.Add(other);
                }
            }

            marks[vertex] = barred;
            foreach (int other in leaving)
            {
                Drop(other);
            }

            set.Record(vertex, 1);
            log.Add(vertex);
        }
    }

    /// <summary>
    /// Drops a vertex and puts its neighbours on the frontier, with no branch in the loop to mispredict.
    /// </summary>
    private void Drop(int vertex)
    {
        unchecked
        {
            (long own, int length, int now) = (graph.Weights[vertex], size, stamp);
            ref long gains = ref MemoryMarshal.GetArrayDataReference(set.Gains);
            ref int mark = ref MemoryMarshal.GetArrayDataReference(marks);
            ref int list = ref MemoryMarshal.GetArrayDataReference(frontier);
            foreach (int other in graph.Neighbours[vertex])
            {
                Unsafe.Add(ref gains, other) += own;
                Unsafe.Add(ref list, length) = other;
                int age = Unsafe.Add(ref mark, other) - now;
                length += age >>> 31;
                Unsafe.Add(ref mark, other) -= age & (age >> 31);
            }

            size = length;
            set.Record(vertex, -1);
            log.Add(~vertex);
        }
    }
}
