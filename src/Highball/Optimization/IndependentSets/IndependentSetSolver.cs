using System.Diagnostics;

namespace Highball.Optimization;

/// <summary>
/// The heaviest feasible set of a graph that the budget allows, with a true bound.
/// <para>
/// After the graph is reduced, the work goes in rounds that slowly grow longer. In each round, every worker either
/// works on from the best set, or grows a fresh set and crosses it with one of a few lineages. Every result is then
/// crossed with the best set. A lineage ends when it has caught up with the best set, so there is always a lineage that
/// differs. In many rounds one worker tightens the bounds instead, component by component, until they meet the best set
/// or stop falling.
/// </para>
/// </summary>
internal sealed class IndependentSetSolver
{
    /// <summary>A worker's random stream is numbered by its round above this bit, and by the worker below it.</summary>
    private const int RoundStreamShift = 20;

    private const long UnlimitedEffort = long.MaxValue / 2;

    private static readonly IndependentSetParameters Parameters = IndependentSetParameters.Default;

    private readonly WeightedGraph graph;
    private readonly SearchBudget budget;
    private readonly OptimalCrossover crossover;
    private readonly LocalSearchWorker[] workers;
    private readonly SetStrategyChooser strategies = new();
    private readonly List<SetBoundSearch> componentBounds;
    private readonly int[]?[] lineages;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private int[] best;
    private long iterations;

    private IndependentSetSolver(WeightedGraph graph, SearchBudget budget)
    {
        this.graph = graph;
        this.budget = budget;
        crossover = new OptimalCrossover(graph);
        int workerCount = budget.IsRepeatable ? Parameters.RepeatableWorkers : budget.Threads;
        workers = [.. Enumerable.Range(0, workerCount).Select(_ => new LocalSearchWorker(graph))];
        lineages = new int[Math.Max(Parameters.LeastLineages, workerCount)][];
        IEnumerable<int[]> smallestFirst = graph.Components().OrderBy(component => component.Length);
        componentBounds = [.. smallestFirst.Select(component => new SetBoundSearch(graph, component))];
        best = workers[0].Complete([]);
    }

    private long Value => graph.WeightOf(best);

    private long Bound => componentBounds.Sum(component => component.Bound);

    private bool IsFinished => Value >= Bound || budget.Deadline.HasPassed || budget.IsUsedUpBy(iterations);

    /// <param name="graph">The problem.</param>
    /// <param name="budget">What to spend. An iteration is about one look at every vertex.</param>
    /// <param name="onProgress">Is told the value and the bound before each round.</param>
    /// <param name="start">A feasible set that the result is to be no worse than.</param>
    public static SetResult Solve(
        WeightedGraph graph,
        SearchBudget budget,
        Action<long, long>? onProgress = null,
        int[]? start = null
    )
    {
        GraphKernel kernel = new(graph, budget.ForProof(Parameters.ReductionShare));
        IndependentSetSolver solver = new(kernel.Graph, budget);
        solver.FindFirstBounds();
        solver.RunRounds(() => onProgress?.Invoke(kernel.Offset + solver.Value, kernel.Offset + solver.Bound));
        int[] set = Finish(graph, kernel.Lift(solver.best), start);
        return new SetResult(set, graph.WeightOf(set), kernel.Offset + solver.Bound) { Iterations = solver.iterations };
    }

    /// <summary>Crosses a set of the original graph with the caller's start, and adds whatever still fits.</summary>
    private static int[] Finish(WeightedGraph graph, int[] found, int[]? start)
    {
        int[] crossed = start is null ? found : new OptimalCrossover(graph).Cross(found, start);
        return WeightedGraph.SortedSet(new LocalSearchWorker(graph).Complete(crossed));
    }

    /// <summary>Solves the tiny components at once, and gives each of the others a first bound.</summary>
    private void FindFirstBounds()
    {
        Deadline deadline = budget.ForProof(Parameters.FirstBoundShare).WithGrace(Parameters.FirstBoundGraceSeconds);
        Cores.ForEach(componentBounds, budget.Threads, deadline, component => component.FindFirstBound(deadline));
        AdoptExactSets();
    }

    private void RunRounds(Action reportProgress)
    {
        long size = graph.Edges + (Parameters.EdgesPerVertex * graph.Count);
        double roundSeconds = Parameters.FirstRoundSecondsPerEdge * size;
        double roundIterations = Parameters.FirstRoundIterations;
        for (int round = 0; !IsFinished; round++)
        {
            reportProgress();
            RunRound(round, WorkerBudget(roundSeconds, roundIterations));
            roundSeconds *= Parameters.RoundGrowth;
            roundIterations *= Parameters.RoundGrowth;
        }
    }

    /// <summary>What each worker may spend in a round: iterations if they are limited, and otherwise time.</summary>
    private SearchBudget WorkerBudget(double roundSeconds, double roundIterations)
    {
        if (budget.Iterations is not long limit)
        {
            return budget with { Deadline = budget.Deadline.Within(roundSeconds) };
        }

        long leftPerWorker = (limit - iterations + workers.Length - 1) / workers.Length;
        return budget with { Iterations = Math.Min((long)roundIterations, leftPerWorker) };
    }

    private void RunRound(int round, SearchBudget workerBudget)
    {
        Rng rng = new(budget.Seed, round);
        bool tightensBounds = ShouldTightenBounds(round, rng);
        SetStrategy[] chosen = [.. workers.Select(_ => strategies.Choose(rng))];

        Offspring?[] results = new Offspring?[workers.Length];
        int[] workerNumbers = [.. Enumerable.Range(0, workers.Length)];
        Cores.ForEach(workerNumbers, budget.Threads, Deadline.Never, worker =>
        {
            if (worker == 0 && tightensBounds)
            {
                TightenBounds(workerBudget);
            }
            else
            {
                results[worker] = RunLocalSearch(round, worker, chosen[worker], workerBudget);
            }
        });

        foreach ((int worker, Offspring? offspring) in results.Index())
        {
            iterations += workerBudget.Iterations ?? offspring?.Iterations ?? 0;
            if (offspring is not null)
            {
                CrossWithBest(offspring, chosen[worker], LineageOf(round, worker));
            }
        }

        AdoptExactSets();
    }

    /// <summary>The first rounds go mostly to the set, since that is what users wait for.</summary>
    private bool ShouldTightenBounds(int round, Rng rng)
    {
        if (!componentBounds.Exists(component => component.CanImprove))
        {
            return false;
        }

        double byRounds = round / Parameters.BoundRampRounds;
        double byClock = budget.IsRepeatable ? 0 : clock.Elapsed.TotalSeconds / Parameters.BoundRampSeconds;
        double probability = Math.Min(Parameters.MostBoundProbability, Math.Max(byRounds, byClock));
        return rng.Chance(workers.Length > 1 ? probability : probability * Parameters.LoneWorkerBoundFactor);
    }

    private int LineageOf(int round, int worker) => (round + worker) % lineages.Length;

    private Offspring RunLocalSearch(int round, int worker, SetStrategy strategy, SearchBudget workerBudget)
    {
        Rng rng = new(budget.Seed, ((round + 1L) << RoundStreamShift) + worker);
        double typicalWeight = (double)Value / best.Length;
        if (strategy == SetStrategy.Intensify)
        {
            return workers[worker].Intensify(best, typicalWeight, workerBudget, rng);
        }

        bool coolsSlowly = strategy == SetStrategy.GrowBySlowCooling;
        int[]? partner = lineages[LineageOf(round, worker)];
        return workers[worker].GrowFreshSet(coolsSlowly, partner, typicalWeight, workerBudget, rng);
    }

    private void CrossWithBest(Offspring offspring, SetStrategy strategy, int lineage)
    {
        long valueBefore = Value;
        best = crossover.Cross(offspring.Fresh, best);
        if (strategy == SetStrategy.Intensify)
        {
            strategies.RecordIntensification(gain: Value - valueBefore);
            return;
        }

        if (offspring.Crossed != offspring.Fresh)
        {
            best = crossover.Cross(offspring.Crossed, best);
        }

        strategies.RecordFreshSet(strategy, graph.WeightOf(offspring.Fresh), gain: Value - valueBefore);
        bool hasCaughtUp = graph.WeightOf(offspring.Crossed) >= Value;
        lineages[lineage] = hasCaughtUp ? null : offspring.Crossed;
    }

    /// <summary>Works on each component whose bound can still fall. They share the time by their sizes.</summary>
    private void TightenBounds(SearchBudget workerBudget)
    {
        bool[] isInBest = graph.Marks(best);
        foreach (SetBoundSearch component in componentBounds)
        {
            component.NoteSet(isInBest);
        }

        long effort = (workerBudget.Iterations * Parameters.BoundEffortPerIteration) ?? UnlimitedEffort;
        Deadline deadline = workerBudget.Deadline;
        List<SetBoundSearch> improvable = componentBounds.FindAll(component => component.CanImprove);
        double verticesLeft = improvable.Sum(component => component.Size);
        foreach (SetBoundSearch component in improvable)
        {
            if (deadline.HasPassed)
            {
                return;
            }

            component.Tighten(effort, budget.IsRepeatable ? deadline : deadline.Share(component.Size / verticesLeft));
            verticesLeft -= component.Size;
        }
    }

    /// <summary>Crosses the best set with the sets that branch and bound has found.</summary>
    private void AdoptExactSets()
    {
        int[] exactSets = [.. componentBounds.SelectMany(component => component.FoundByBranching)];
        best = crossover.Cross(best, exactSets);
    }
}
