using Highball.Model;
using Highball.Optimization;

namespace Highball.Capacity;

/// <summary>
/// The distribution of the maximum flow: exact as far as the network reduces or is small, and else sampled.
/// </summary>
internal static class MaxFlowDistribution
{
    /// <summary>About half a second of enumeration.</summary>
    private const long ExactWork = 3_000_000;

    public static Reliability Of(NetworkReduction reduced, CapacityQuestion question, SearchBudget budget)
    {
        Distribution exact = reduced.Certain;
        List<NetworkBlock> left = [];
        foreach (NetworkBlock block in reduced.Blocks)
        {
            Distribution? own = question.Samples
                ? null
                : new BlockFlow(block).Enumerate(
                    ExactWork / reduced.Blocks.Length,
                    budget.ForProof(0.25).WithGrace(0.1)
                );
            (exact, left) = own is null ? (exact, [.. left, block]) : (exact.InSeries(own), left);
        }

        return left.Count == 0 && !question.Samples
            ? new(exact, reduced.Blocks.Length == 0 ? "reduction" : "enumeration")
            : Sample(exact, left, question.Precision, budget);
    }

    /// <summary>Adds the chance of a capacity, with Clopper and Pearson's interval if it was sampled.</summary>
    public static Reliability Reaching(Reliability reliability, double units)
    {
        double chance = reliability.Distribution.AtLeast(units);
        (double low, double high) =
            reliability.Samples == 0
                ? (chance, chance)
                : Binomial.Interval((long)Math.Round(chance * reliability.Samples), reliability.Samples);
        return reliability with { Chance = (chance, low, high) };
    }

    /// <summary>
    /// Takes as many samples as the widest interval needs. Their number is fixed beforehand, since stopping when the
    /// interval looks narrow would make it wrong more often than it claims.
    /// </summary>
    private static Reliability Sample(
        Distribution exact,
        List<NetworkBlock> blocks,
        double precision,
        SearchBudget budget
    )
    {
        long wanted = Math.Clamp(
            budget.Iterations ?? (long)(Math.Pow(0.98 / precision, 2) + (2 / precision)),
            1,
            2_000_000_000
        );
        long batch = Math.Max(
            wanted / 1_000_000,
            Math.Clamp(20_000 / (1 + blocks.Sum(block => block.Strands.Length)), 1, 1000)
        );
        Dictionary<double, long> counts = [];
        Draw(0, Flows());
        Cores.ForEach(
            [.. Enumerable.Range(1, (int)((wanted - 1) / batch))],
            budget.Threads,
            budget.Deadline,
            Flows,
            Draw
        );
        return new(new(counts.Select(count => (count.Key, (double)count.Value))), "sampling", counts.Values.Sum());

        BlockFlow[] Flows() => [.. blocks.Select(block => new BlockFlow(block))];

        void Draw(int number, BlockFlow[] flows)
        {
            (Rng rng, double[] values) = (
                new(budget.Seed, number),
                new double[Math.Min(batch, wanted - (number * batch))]
            );
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = BlockFlow.Draw(exact, rng);
                foreach (BlockFlow flow in flows)
                {
                    values[i] = Math.Min(values[i], flow.Draw(rng));
                }
            }

            lock (counts)
            {
                Array.ForEach(values, value => counts[value] = counts.GetValueOrDefault(value) + 1);
            }
        }
    }
}
