using System.Diagnostics;

namespace Highball.Optimization;

/// <summary>
/// The heaviest feasible set of a graph that the budget allows, with a true bound.
/// <para>
/// After the graph is reduced, the work goes in rounds that slowly grow longer. In each, every thread either works on
/// from the best set, or grows one from nothing and mixes it into one of a few lineages; all are mixed into the best. A
/// lineage ends when it has caught up with the best, so there is always one that differs. In many rounds one thread
/// works on the bounds instead, part by part, until they meet the best set or stop falling.
/// </para>
/// </summary>
internal sealed class IndependentSetSolver
{
    private const int RepeatableRuns = 4;
    private const double Growth = 1.04;

    private readonly WeightedGraph graph;
    private readonly SearchBudget budget;
    private readonly OptimalCrossover mixer;
    private readonly LocalSearchWorker[] breeders;
    private readonly List<SetBoundSearch> provers;
    private readonly int[]?[] lineages;
    private readonly Stopwatch clock = Stopwatch.StartNew();

    // The weight of the last set that each way of growing one from nothing has reached.
    private readonly long[] freshWeights = new long[2];
    private int[] best;
    private long iterations;
    private long gainByDeepening = long.MaxValue;
    private long gainByFreshSets;

    private IndependentSetSolver(WeightedGraph graph, SearchBudget budget)
    {
        (this.graph, this.budget, mixer) = (graph, budget, new(graph));
        breeders =
        [
            .. Enumerable
                .Range(0, budget.IsRepeatable ? RepeatableRuns : budget.Threads)
                .Select(_ => new LocalSearchWorker(graph)),
        ];
        lineages = new int[Math.Max(2, breeders.Length)][];
        provers = [.. graph.Components().OrderBy(part => part.Length).Select(part => new SetBoundSearch(graph, part))];
        best = breeders[0].Complete([]);
    }

    private enum SearchMethod
    {
        Chains,
        CoolSlowly,
        Deepen,
    }

    private long Value => graph.WeightOf(best);

    private long Bound => provers.Sum(prover => prover.Bound);

    /// <param name="graph">The problem.</param>
    /// <param name="budget">An iteration is about one look at every vertex.</param>
    /// <param name="onProgress">Told the value and the bound before each round.</param>
    /// <param name="start">A feasible set that the result is to be no worse than.</param>
    public static SetResult Solve(
        WeightedGraph graph,
        SearchBudget budget,
        Action<long, long>? onProgress = null,
        int[]? start = null
    )
    {
        GraphKernel kernel = new(graph, budget.ForProof(0.08));
        IndependentSetSolver solver = new(kernel.Graph, budget);
        solver.Search(() => onProgress?.Invoke(kernel.Offset + solver.Value, kernel.Offset + solver.Bound));
        int[] lifted = kernel.Lift(solver.best);
        int[] set = WeightedGraph.SortedSet(
            new LocalSearchWorker(graph).Complete(
                start is null ? lifted : new OptimalCrossover(graph).Mix(lifted, start)
            )
        );
        return new(set, graph.WeightOf(set), kernel.Offset + solver.Bound) { Iterations = solver.iterations };
    }

    private void Search(Action report)
    {
        // Small parts are settled at once, and each of the rest gets a first bound.
        Deadline soon = budget.ForProof(0.15).WithGrace(0.1);
        Cores.ForEach(provers, budget.Threads, soon, prover => prover.Begin(soon));
        TakeProved();
        (double seconds, double length) = (3e-8 * (graph.Edges + (20 * graph.Count)), 100);
        for (int round = 0; Value < Bound && !budget.Deadline.HasPassed && !(iterations >= budget.Iterations); round++)
        {
            report();
            Round(
                round,
                budget.Iterations - iterations is long left
                    ? budget with
                    {
                        Iterations = Math.Min((long)length, (left + breeders.Length - 1) / breeders.Length),
                    }
                    : budget with
                    {
                        Deadline = budget.Deadline.Within(seconds),
                    }
            );
            (seconds, length) = (seconds * Growth, length * Growth);
        }
    }

    private void Round(int round, SearchBudget slice)
    {
        // The first rounds go mostly to the set, which users wait for.
        Rng rng = new(budget.Seed, round);
        double urge = Math.Min(0.7, Math.Max(round / 60.0, budget.IsRepeatable ? 0 : clock.Elapsed.TotalSeconds / 3));
        bool proves = provers.Exists(prover => prover.CanImprove) && rng.Chance(breeders.Length > 1 ? urge : urge / 2);
        SearchMethod[] ways = [.. breeders.Select(_ => ChooseWay(rng))];
        Offspring?[] found = new Offspring?[breeders.Length];
        Cores.ForEach([.. Enumerable.Range(0, breeders.Length)], budget.Threads, Deadline.Never, run =>
        {
            if (run == 0 && proves)
            {
                Prove(slice.Iterations * 50 ?? long.MaxValue / 2, slice.Deadline);
                return;
            }

            (Rng own, double typical) = (new(budget.Seed, ((round + 1L) << 20) + run), (double)Value / best.Length);
            found[run] =
                ways[run] == SearchMethod.Deepen
                    ? breeders[run].Deepen(best, typical, slice, own)
                    : breeders[run]
                        .Breed(
                            ways[run] == SearchMethod.CoolSlowly,
                            lineages[(round + run) % lineages.Length],
                            typical,
                            slice,
                            own
                        );
        });
        foreach ((int run, Offspring? offspring) in found.Index())
        {
            iterations += slice.Iterations ?? offspring?.Iterations ?? 0;
            if (offspring is not null)
            {
                Absorb(offspring, ways[run], (round + run) % lineages.Length);
            }
        }

        TakeProved();
    }

    /// <summary>
    /// Mostly the way that has lately done best. Deepening wins on large graphs, where a fresh set can't catch up.
    /// </summary>
    private SearchMethod ChooseWay(Rng rng)
    {
        if (freshWeights[(int)SearchMethod.Chains] > 0 && rng.Chance(gainByDeepening > gainByFreshSets ? 0.93 : 0.06))
        {
            return SearchMethod.Deepen;
        }

        return rng.Chance(
            freshWeights[(int)SearchMethod.CoolSlowly] >= freshWeights[(int)SearchMethod.Chains]
            && freshWeights[(int)SearchMethod.Chains] > 0
                ? 0.7
                : 0.06
        )
            ? SearchMethod.CoolSlowly
            : SearchMethod.Chains;
    }

    private void Absorb(Offspring offspring, SearchMethod way, int lineage)
    {
        long before = Value;
        best = mixer.Mix(offspring.Fresh, best);
        if (way == SearchMethod.Deepen)
        {
            gainByDeepening = Value - before;
            return;
        }

        // The first fresh set gains on a mere greedy one, which says nothing.
        best = offspring.Mixed == offspring.Fresh ? best : mixer.Mix(offspring.Mixed, best);
        gainByFreshSets = freshWeights[(int)way] == 0 ? 0 : Value - before;
        freshWeights[(int)way] = graph.WeightOf(offspring.Fresh);
        lineages[lineage] = graph.WeightOf(offspring.Mixed) < Value ? offspring.Mixed : null;
    }

    private void Prove(long effort, Deadline deadline)
    {
        bool[] chosen = graph.Marks(best);
        provers.ForEach(prover => prover.Learn(chosen));
        List<SetBoundSearch> open = provers.FindAll(prover => prover.CanImprove);
        double left = open.Sum(prover => prover.Size);
        foreach (SetBoundSearch prover in open.TakeWhile(_ => !deadline.HasPassed))
        {
            prover.Work(effort, budget.IsRepeatable ? deadline : deadline.Share(prover.Size / left));
            left -= prover.Size;
        }
    }

    private void TakeProved() => best = mixer.Mix(best, [.. provers.SelectMany(prover => prover.Found)]);
}
