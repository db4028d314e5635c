using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Highball.Optimization;

/// <summary>
/// Simulated annealing with one move: choose a vertex, and drop whatever is in its way. Testing a move is one
/// comparison of its gain with a random threshold. Nearly all tests fail, so a sweep makes them a vector at a time.
/// </summary>
internal sealed class SetAnnealing(WorkingSet set)
{
    private const int Offsets = 768;
    private const int Levels = 24;

    // Thresholds at a temperature of one. A move that neither gains nor loses passes half of them, so that two vertices
    // don't swap in step for ever.
    private static readonly double[] Draws = MakeDraws();

    private readonly long[] thresholds = new long[Draws.Length];
    private readonly List<int> leaving = [];

    /// <summary>
    /// Cools from <paramref name="hot"/> to <paramref name="cold"/> over the budget, and ends on the best set seen.
    /// </summary>
    /// <returns>The number of sweeps.</returns>
    public long Run(double hot, double cold, SearchBudget budget, Rng rng)
    {
        double seconds = budget.Deadline.SecondsLeft;
        int sweepsPerLook = budget.Iterations is null ? Math.Max(1, 2048 / set.Gains.Length) : 1;
        (long[] bestGains, long best, long sweeps) = ([.. set.Gains], set.Weight, 0);
        for (int level = -1; budget.Deadline.SecondsLeft is > 0 and double left && !(sweeps >= budget.Iterations); )
        {
            int due = (int)(Levels * (budget.Iterations is long all ? (double)sweeps / all : 1 - (left / seconds)));
            if (due != level)
            {
                SetTemperature(hot * Math.Pow(cold / hot, (level = due) / (Levels - 1.0)));
            }

            for (int i = 0; i < sweepsPerLook; i++, sweeps++)
            {
                Sweep(rng);
                if (set.Weight > best)
                {
                    best = set.Weight;
                    set.Gains.CopyTo(bestGains, 0);
                }
            }
        }

        set.Reset([
            .. Enumerable.Range(0, set.Graph.Count).Where(vertex => bestGains[vertex] < WorkingSet.ChosenBelow),
        ]);
        Descend();
        return sweeps;
    }

    /// <summary>Makes every move that gains, until none does. Nothing can then be added to the set.</summary>
    public void Descend()
    {
        Array.Clear(thresholds);
        for (long before = -1; set.Weight > before; )
        {
            before = set.Weight;
            Sweep(new(0));
        }
    }

    private static double[] MakeDraws()
    {
        const int Count = Offsets + WorkingSet.Block;
        double[] draws = [.. Enumerable.Range(0, Count).Select(i => Math.Min(0, Math.Log(2 * (i + 0.5) / Count)))];
        new Rng(0).Shuffle<double>(draws);
        return draws;
    }

    private void SetTemperature(double temperature)
    {
        temperature = Math.Min(temperature, WeightedGraph.MostWeight / 16);
        for (int i = 0; i < thresholds.Length; i++)
        {
            thresholds[i] = (long)Math.Floor(temperature * Draws[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(Rng rng)
    {
        unchecked
        {
            for (int block = 0; block < set.Gains.Length; block += WorkingSet.Block)
            {
                ref long gain = ref set.Gains[block];
                ref long threshold = ref thresholds[rng.Next(Offsets)];
                for (int i = 0; i < WorkingSet.Block; i += Vector<long>.Count)
                {
                    if (
                        !Vector.GreaterThanAny(
                            Vector.LoadUnsafe(ref gain, (nuint)i),
                            Vector.LoadUnsafe(ref threshold, (nuint)i)
                        )
                    )
                    {
                        continue;
                    }

                    for (int lane = i; lane < i + Vector<long>.Count; lane++)
                    {
                        long margin = Unsafe.Add(ref gain, lane) - Unsafe.Add(ref threshold, lane);
                        if (margin > 0 && set.FindRoomInQuotas(block + lane, margin, leaving))
                        {
                            Choose(block + lane);
                        }
                    }
                }
            }
        }
    }

    private void Choose(int vertex)
    {
        unchecked
        {
            long own = set.Graph.Weights[vertex];
            ref long gains = ref MemoryMarshal.GetArrayDataReference(set.Gains);
            foreach (int other in leaving)
            {
                set.Flip(other, -1);
            }

            foreach (int other in set.Graph.Neighbours[vertex])
            {
                if ((Unsafe.Add(ref gains, other) -= own) < WorkingSet.ChosenBelow)
                {
                    set.Flip(other, -1);
                }
            }

            set.Record(vertex, 1);
        }
    }
}
