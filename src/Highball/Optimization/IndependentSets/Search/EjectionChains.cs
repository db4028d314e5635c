using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Highball.Optimization;

/// <summary>
/// A variable-depth search in the manner of Lin and Kernighan. A chain forces a vertex into the set and ejects whatever
/// is in its way. The ejected vertices' neighbours form the frontier. The chain then again and again forces in the best
/// vertex of the frontier, but never ejects a vertex that it has added. The chain is kept up to its best point, if that
/// is no loss. In this way a chain can turn a whole flight of trains, although each of its first steps loses.
/// </summary>
internal sealed class EjectionChains(WorkingSet set)
{
    private const int NoVertex = -1;
    private const int ChainsBetweenDeadlineChecks = 16;
    private const int MarksPerChain = 2;
    private const int HighestMark = int.MaxValue - (2 * MarksPerChain);
    private const int SignBit = 31;

    private static readonly SetSearchParameters Parameters = SetSearchParameters.Default;

    private readonly WeightedGraph graph = set.Graph;

    // By vertex. Each chain has two new marks, so that the marks of earlier chains need no clearing.
    private readonly int[] marks = new int[set.Graph.Count];
    private int frontierMark;

    // The array has a spare place, since Eject writes each neighbour before it knows whether the neighbour is new.
    private readonly int[] frontier = new int[set.Graph.Count + 1];
    private int frontierLength;

    // The vertices that the chain has added, and the bitwise complements of those that it has ejected.
    private readonly List<int> undoLog = [];
    private readonly List<int> leaving = [];

    /// <summary>Marks a vertex that the chain has added, or that would eject such a vertex.</summary>
    private int BarredMark => unchecked(frontierMark + 1);

    /// <summary>Tries chains until the budget is spent.</summary>
    /// <param name="typicalWeight">The mean weight of a vertex in a good set.</param>
    /// <param name="budget">What to spend.</param>
    /// <param name="rng">The source of chance.</param>
    /// <param name="temperature">The weight that a kept chain may lose on average.</param>
    /// <returns>The number of iterations.</returns>
    public long Run(double typicalWeight, SearchBudget budget, Rng rng, double temperature = 0)
    {
        long chainsPerIteration = 1 + (graph.Count / Parameters.VerticesPerChain);
        long chainCount = 0;
        Array.Clear(marks);
        frontierMark = 0;
        while (!budget.IsUsedUpBy(chainCount / chainsPerIteration) && frontierMark < HighestMark)
        {
            if (chainCount % ChainsBetweenDeadlineChecks == 0 && budget.Deadline.HasPassed)
            {
                break;
            }

            int start = DrawStart(rng);
            if (!set.IsChosen(start))
            {
                long weightToKeep = set.Weight - DrawLossToKeep(temperature, rng);
                int steps = rng.Between(Parameters.ShortestChain, Parameters.LongestChain);
                long weightToGiveUp = set.Weight - DrawLossToGiveUp(typicalWeight, rng);
                TryChain(start, steps, weightToKeep, weightToGiveUp);
            }

            chainCount++;
        }

        return chainCount / chainsPerIteration;
    }

    private static long DrawLossToKeep(double temperature, Rng rng)
    {
        if (temperature > 0)
        {
            double mostLoss = Parameters.MostLossInTemperatures * temperature;
            return (long)Math.Min(mostLoss, Annealing.DrawAllowedLoss(temperature, rng));
        }

        return 0;
    }

    private static long DrawLossToGiveUp(double typicalWeight, Rng rng) =>
        (long)(Parameters.ChainLossRange * typicalWeight * (Parameters.ChainLossOffset + rng.NextDouble()));

    private int DrawStart(Rng rng)
    {
        int candidates = Parameters.ChainStartCandidates;
        int start = rng.Next(graph.Count);
        for (int drawn = 1; drawn < candidates; drawn++)
        {
            int candidate = rng.Next(graph.Count);
            if (set.Gains[candidate] > set.Gains[start])
            {
                start = candidate;
            }
        }

        return start;
    }

    /// <summary>Follows one chain, and undoes whatever came after its best point.</summary>
    /// <param name="start">The first vertex to force in.</param>
    /// <param name="steps">The chain ends after so many steps, unless its next step gains.</param>
    /// <param name="weightToKeep">The set must reach this weight for any of the chain to be kept.</param>
    /// <param name="weightToGiveUp">The chain ends when the set would become lighter than this.</param>
    private void TryChain(int start, int steps, long weightToKeep, long weightToGiveUp)
    {
        undoLog.Clear();
        frontierLength = 0;
        frontierMark += MarksPerChain;
        long bestWeight = weightToKeep;
        int bestLogLength = 0;
        int next = start;
        for (int step = 1; ; step++)
        {
            ForceIn(next);
            if (set.Weight >= bestWeight)
            {
                bestWeight = set.Weight;
                bestLogLength = undoLog.Count;
            }

            next = BestOnFrontier();
            if (next == NoVertex)
            {
                break;
            }

            long gain = set.Gains[next];
            if ((step >= steps && gain <= 0) || set.Weight + gain < weightToGiveUp)
            {
                break;
            }
        }

        UndoAfter(bestLogLength);
    }

    private void UndoAfter(int logLength)
    {
        for (int position = undoLog.Count - 1; position >= logLength; position--)
        {
            int entry = undoLog[position];
            if (entry < 0)
            {
                set.Add(~entry);
            }
            else
            {
                set.Remove(entry);
            }
        }
    }

    /// <summary>The frontier's vertex with the best gain, if any. Barred vertices leave the frontier.</summary>
    private int BestOnFrontier()
    {
        unchecked
        {
            int[] vertices = frontier;
            long[] gains = set.Gains;
            int barred = BarredMark;
            int best = NoVertex;
            long bestGain = WorkingSet.ChosenBelow;
            int keptCount = 0;
            foreach (int vertex in vertices.AsSpan(0, frontierLength))
            {
                if (marks[vertex] != barred)
                {
                    vertices[keptCount++] = vertex;
                    if (gains[vertex] > bestGain)
                    {
                        best = vertex;
                        bestGain = gains[vertex];
                    }
                }
            }

            frontierLength = keptCount;
            return best;
        }
    }

    /// <summary>Adds a vertex, bars it and its neighbours, and ejects whatever is in its way.</summary>
    private void ForceIn(int vertex)
    {
        unchecked
        {
            long weight = graph.Weights[vertex];
            int barred = BarredMark;
            ref long gains = ref MemoryMarshal.GetArrayDataReference(set.Gains);
            ref int firstMark = ref MemoryMarshal.GetArrayDataReference(marks);
            set.FindRoomInQuotas(vertex, long.MaxValue, leaving);
            foreach (int neighbour in graph.Neighbours[vertex])
            {
                Unsafe.Add(ref firstMark, neighbour) = barred;
                ref long gain = ref Unsafe.Add(ref gains, neighbour);
                gain -= weight;
                if (gain < WorkingSet.ChosenBelow)
                {
                    leaving.Add(neighbour);
                }
            }

            marks[vertex] = barred;
            foreach (int rival in leaving)
            {
                Eject(rival);
            }

            set.RecordAdded(vertex);
            undoLog.Add(vertex);
        }
    }

    /// <summary>
    /// Removes a vertex and puts its neighbours on the frontier. The loop has no branch to mispredict.
    /// </summary>
    private void Eject(int vertex)
    {
        unchecked
        {
            long weight = graph.Weights[vertex];
            int length = frontierLength;
            int onFrontier = frontierMark;
            ref long gains = ref MemoryMarshal.GetArrayDataReference(set.Gains);
            ref int firstMark = ref MemoryMarshal.GetArrayDataReference(marks);
            ref int frontierStart = ref MemoryMarshal.GetArrayDataReference(frontier);
            foreach (int neighbour in graph.Neighbours[vertex])
            {
                Unsafe.Add(ref gains, neighbour) += weight;
                Unsafe.Add(ref frontierStart, length) = neighbour;

                // The difference is negative only for a mark of an earlier chain. Its sign bit then lengthens the
                // frontier by one, and raises the mark to this chain's.
                int difference = Unsafe.Add(ref firstMark, neighbour) - onFrontier;
                length += difference >>> SignBit;
                Unsafe.Add(ref firstMark, neighbour) -= difference & (difference >> SignBit);
            }

            frontierLength = length;
            set.RecordRemoved(vertex);
            undoLog.Add(~vertex);
        }
    }
}
