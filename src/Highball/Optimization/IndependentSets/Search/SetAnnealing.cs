using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Highball.Optimization;

/// <summary>
/// Simulated annealing with one move: choose a vertex, and remove whatever is in its way. Testing a move is one
/// comparison of its gain with a random threshold. Nearly all tests fail, so a sweep makes them a vector at a time, and
/// takes its thresholds from a table, at a random offset for each block of vertices.
/// </summary>
internal sealed class SetAnnealing(WorkingSet set)
{
    /// <summary>The number of places in the table at which a block's thresholds can start.</summary>
    private const int OffsetCount = 768;

    /// <summary>At a higher temperature, a threshold could reach down among the chosen vertices' gains.</summary>
    private const long HighestTemperature = WeightedGraph.MostWeight / 16;

    private static readonly SetSearchParameters Parameters = SetSearchParameters.Default;
    private static readonly double[] UnitThresholds = MakeUnitThresholds();

    private readonly long[] thresholds = new long[UnitThresholds.Length];
    private readonly List<int> leaving = [];

    /// <summary>
    /// Cools from <paramref name="hot"/> to <paramref name="cold"/> over the budget, and ends on the best set seen.
    /// </summary>
    /// <returns>The number of sweeps.</returns>
    public long Run(double hot, double cold, SearchBudget budget, Rng rng)
    {
        double totalSeconds = budget.Deadline.SecondsLeft;
        int sweepsBetweenChecks = budget.Iterations is null
            ? Math.Max(1, Parameters.VerticesBetweenDeadlineChecks / set.Gains.Length)
            : 1;

        // The gains show which vertices are chosen, and are quicker to copy than the members are to list.
        long[] bestGains = [.. set.Gains];
        long bestWeight = set.Weight;
        long sweeps = 0;
        int level = -1;
        while (!budget.IsUsedUpBy(sweeps))
        {
            double secondsLeft = budget.Deadline.SecondsLeft;
            if (secondsLeft <= 0)
            {
                break;
            }

            double progress = budget.Iterations is long limit
                ? (double)sweeps / limit
                : 1 - (secondsLeft / totalSeconds);
            int dueLevel = (int)(Parameters.TemperatureLevels * progress);
            if (dueLevel != level)
            {
                level = dueLevel;
                SetTemperature(Annealing.GeometricTemperature(hot, cold, level / (Parameters.TemperatureLevels - 1.0)));
            }

            for (int i = 0; i < sweepsBetweenChecks; i++)
            {
                Sweep(rng);
                sweeps++;
                if (set.Weight > bestWeight)
                {
                    bestWeight = set.Weight;
                    set.Gains.CopyTo(bestGains, 0);
                }
            }
        }

        IEnumerable<int> vertices = Enumerable.Range(0, set.Graph.Count);
        set.Reset([.. vertices.Where(vertex => bestGains[vertex] < WorkingSet.ChosenBelow)]);
        Quench();
        return sweeps;
    }

    /// <summary>Makes every move that gains, until no move does. No vertex can then be added to the set.</summary>
    public void Quench()
    {
        Array.Clear(thresholds);
        Rng offsets = new(0);
        long weightBefore;
        do
        {
            weightBefore = set.Weight;
            Sweep(offsets);
        } while (set.Weight > weightBefore);
    }

    /// <summary>
    /// The thresholds at a temperature of one, in random order. A move that neither gains nor loses passes only half of
    /// them, so that two vertices don't swap in step for ever.
    /// </summary>
    private static double[] MakeUnitThresholds()
    {
        double[] unitThresholds = new double[OffsetCount + WorkingSet.BlockLength];
        for (int i = 0; i < unitThresholds.Length; i++)
        {
            double quantile = (i + 0.5) / unitThresholds.Length;
            unitThresholds[i] = Math.Min(0, Math.Log(2 * quantile));
        }

        new Rng(0).Shuffle<double>(unitThresholds);
        return unitThresholds;
    }

    private void SetTemperature(double temperature)
    {
        temperature = Math.Min(temperature, HighestTemperature);
        for (int i = 0; i < thresholds.Length; i++)
        {
            thresholds[i] = (long)Math.Floor(temperature * UnitThresholds[i]);
        }
    }

    /// <summary>Tests the move of every vertex once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(Rng rng)
    {
        unchecked
        {
            for (int blockStart = 0; blockStart < set.Gains.Length; blockStart += WorkingSet.BlockLength)
            {
                ref long blockGains = ref set.Gains[blockStart];
                ref long blockThresholds = ref thresholds[rng.Next(OffsetCount)];
                for (int first = 0; first < WorkingSet.BlockLength; first += Vector<long>.Count)
                {
                    Vector<long> gainVector = Vector.LoadUnsafe(ref blockGains, (nuint)first);
                    Vector<long> thresholdVector = Vector.LoadUnsafe(ref blockThresholds, (nuint)first);
                    if (!Vector.GreaterThanAny(gainVector, thresholdVector))
                    {
                        continue;
                    }

                    for (int i = first; i < first + Vector<long>.Count; i++)
                    {
                        long margin = Unsafe.Add(ref blockGains, i) - Unsafe.Add(ref blockThresholds, i);
                        if (margin > 0 && set.FindRoomInQuotas(blockStart + i, margin, leaving))
                        {
                            ForceIn(blockStart + i);
                        }
                    }
                }
            }
        }
    }

    /// <summary>Chooses a vertex, and removes its chosen neighbours and the vertices listed as leaving.</summary>
    private void ForceIn(int vertex)
    {
        unchecked
        {
            long weight = set.Graph.Weights[vertex];
            ref long gains = ref MemoryMarshal.GetArrayDataReference(set.Gains);
            foreach (int quotaRival in leaving)
            {
                set.Remove(quotaRival);
            }

            foreach (int neighbour in set.Graph.Neighbours[vertex])
            {
                ref long gain = ref Unsafe.Add(ref gains, neighbour);
                gain -= weight;
                if (gain < WorkingSet.ChosenBelow)
                {
                    set.Remove(neighbour);
                }
            }

            set.RecordAdded(vertex);
        }
    }
}
