namespace Highball.Optimization.IndependentSets;

/// <summary>
/// The heaviest feasible set of a graph that the budget allows, with a true bound.
/// <para>
/// After the graph is reduced, the work goes in rounds that slowly grow longer. In each, every thread grows a set from
/// nothing and mixes it into one of a few lineages, and all are mixed into the best set. A lineage ends when it has
/// caught up with the best, so there is always one that differs. In many rounds one thread works on the bounds instead,
/// part by part, until they meet the best set or stop falling.
/// </para>
/// </summary>
internal sealed class Solver
{
    private const int RepeatableRuns = 4;
    private const double Growth = 1.04;

    private readonly Graph graph;
    private readonly SearchBudget budget;
    private readonly Mixer mixer;
    private readonly Breeder[] breeders;
    private readonly List<Prover> provers;
    private readonly int[]?[] lineages;
    private int[] best;
    private long iterations;

    // The weight of the last fresh set that each of the two ways to grow one has reached.
    private long bySlowCooling;
    private long byChains;

    private Solver(Graph graph, SearchBudget budget)
    {
        (this.graph, this.budget, mixer) = (graph, budget, new(graph));
        breeders = [.. Enumerable.Range(0, budget.IsRepeatable ? RepeatableRuns : budget.Threads).Select(_ => new Breeder(graph))];
        lineages = new int[Math.Max(2, breeders.Length)][];
        provers = [.. graph.Components().OrderBy(part => part.Length).Select(part => new Prover(graph, part))];
        best = breeders[0].Complete([]);
    }

    private long Value => graph.WeightOf(best);

    private long Bound => provers.Sum(prover => prover.Bound);

    /// <param name="graph">The problem.</param>
    /// <param name="budget">An iteration is about one look at every vertex.</param>
    /// <param name="onProgress">Told the value and the bound before each round.</param>
    /// <param name="start">A feasible set that the result is to be no worse than.</param>
    public static Choice Solve(Graph graph, SearchBudget budget, Action<long, long>? onProgress = null, int[]? start = null)
    {
        Kernel kernel = new(graph, budget.ForProof(0.08));
        Solver solver = new(kernel.Graph, budget);
        solver.Search(() => onProgress?.Invoke(kernel.Offset + solver.Value, kernel.Offset + solver.Bound));
        int[] lifted = kernel.Lift(solver.best);
        int[] set = Graph.SortedSet(new Breeder(graph).Complete(start is null ? lifted : new Mixer(graph).Mix(lifted, start)));
        return new(set, graph.WeightOf(set), kernel.Offset + solver.Bound) { Iterations = solver.iterations };
    }

    private void Search(Action report)
    {
        // Small parts are settled at once, and each of the rest gets a first bound.
        Deadline soon = budget.ForProof(0.15).WithGrace(0.1);
        Cores.ForEach(provers, budget.Threads, soon, () => 0, (prover, _) => prover.Begin(soon));
        TakeProved();
        (double seconds, double length) = (3e-8 * (graph.Edges + (20 * graph.Count)), 100);
        for (int round = 0; Value < Bound && !budget.Deadline.HasPassed && !(iterations >= budget.Iterations); round++)
        {
            report();
            Round(round, budget.Iterations - iterations is long left
                ? budget with { Iterations = Math.Min((long)length, (left + breeders.Length - 1) / breeders.Length) }
                : budget with { Deadline = budget.Deadline.Within(seconds) });
            (seconds, length) = (seconds * Growth, length * Growth);
        }
    }

    private void Round(int round, SearchBudget slice)
    {
        // The first rounds go mostly to the set, which users wait for. Growing it mostly goes the way that has done better.
        Rng rng = new(budget.Seed, round);
        double typical = (double)Value / best.Length;
        bool proves = provers.Exists(prover => prover.CanImprove) && rng.Chance(Math.Min(0.8, round / 60.0) / (breeders.Length > 1 ? 1 : 2));
        bool[] coolsSlowly = [.. breeders.Select(_ => rng.Chance(bySlowCooling >= byChains && byChains > 0 ? 0.7 : 0.08))];
        Offspring?[] found = new Offspring?[breeders.Length];
        Cores.ForEach([.. Enumerable.Range(0, breeders.Length)], budget.Threads, Deadline.Never, () => 0, (run, _) =>
        {
            if (run == 0 && proves)
            {
                Prove(slice.Iterations * 50 ?? long.MaxValue / 2, slice.Deadline);
            }
            else
            {
                found[run] = breeders[run].Breed(coolsSlowly[run], lineages[(round + run) % lineages.Length], typical, slice, new(budget.Seed, ((round + 1L) << 20) + run));
            }
        });
        foreach ((int run, Offspring? offspring) in found.Index())
        {
            iterations += slice.Iterations ?? offspring?.Iterations ?? 0;
            if (offspring is not null)
            {
                (coolsSlowly[run] ? ref bySlowCooling : ref byChains) = graph.WeightOf(offspring.Fresh);
                best = mixer.Mix(offspring.Mixed, mixer.Mix(offspring.Fresh, best));
                lineages[(round + run) % lineages.Length] = graph.WeightOf(offspring.Mixed) < Value ? offspring.Mixed : null;
            }
        }

        TakeProved();
    }

    private void Prove(long effort, Deadline deadline)
    {
        bool[] chosen = graph.Marks(best);
        provers.ForEach(prover => prover.Learn(chosen));
        List<Prover> open = provers.FindAll(prover => prover.CanImprove);
        double left = open.Sum(prover => prover.Size);
        foreach (Prover prover in open.TakeWhile(_ => !deadline.HasPassed))
        {
            prover.Work(effort, budget.IsRepeatable ? deadline : deadline.Share(prover.Size / left));
            left -= prover.Size;
        }
    }

    private void TakeProved() => best = mixer.Mix(best, [.. provers.SelectMany(prover => prover.Found)]);
}
