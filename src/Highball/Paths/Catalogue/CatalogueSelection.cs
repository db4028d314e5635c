using Highball.Occupation;
using Highball.Optimization;

namespace Highball.Paths;

/// <summary>
/// Chooses the best of ready-made paths that can run together, as an independent set of their conflict graph.
/// </summary>
internal sealed class CatalogueSelection
{
    private readonly CandidateTrain[] options;
    private readonly ScaledWeights weights;
    private readonly WeightedGraph graph;
    private readonly int demands;

    /// <summary>The demands must be catalogue paths that fit among the fixed trains.</summary>
    public CatalogueSelection(PathProblem problem, IEnumerable<CandidateTrain> offers, int threads)
    {
        // Paths that conflict lie close in time, so in this order they lie close in memory too.
        options = [.. offers.OrderBy(offer => offer.Window.From)];
        (weights, demands) = (new([.. options.Select(option => option.Weight)]), problem.Trains.Length);
        IEnumerable<int[]> alternatives = Enumerable
            .Range(0, options.Length)
            .Where(i => options[i].PathAlone!.Option != TimedPath.NoOption)
            .GroupBy(i => options[i].PathAlone!.Option)
            .Select(group => group.ToArray());
        graph = ConflictGraph.Of(
            problem,
            [.. options.Select(option => option.PathAlone!)],
            weights.Multiples,
            alternatives,
            threads
        );
    }

    public long Conflicts => graph.Edges;

    /// <summary>No set of these paths weighs more.</summary>
    public decimal WeightBound { get; private set; }

    /// <summary>No set of these paths that reaches <see cref="WeightBound"/> has less journey time.</summary>
    public long JourneyBound { get; private set; }

    public long Iterations { get; private set; }

    /// <summary>
    /// The weightiest set, and then the quickest of that weight. Returns a path or none for each demand.
    /// </summary>
    public TimedPath?[] Choose(string method, SearchBudget budget, Action<decimal, decimal> onProgress)
    {
        SetResult choice = SetMethods.Choose(
            method,
            graph,
            method == SetMethods.Search ? budget.Share(0.92) : budget,
            (value, bound) => onProgress(value * weights.Unit, bound * weights.Unit)
        );
        WeightBound = Math.Min(choice.Bound * weights.Unit, options.Sum(option => option.Weight));
        Iterations = choice.Iterations;
        return ToPaths(
            method == SetMethods.Search ? Quicken(choice.Vertices, budget.After(choice.Iterations)) : choice.Vertices
        );
    }

    /// <summary>
    /// Solves for both objectives at once, with a unit of weight worth more than all journey time, if the numbers fit.
    /// </summary>
    private int[] Quicken(int[] start, SearchBudget budget)
    {
        long worth = options.Sum(option => (long)option.PathAlone!.Journey) + 1;
        if (!weights.IsExact || (Int128)worth * weights.Multiples.Sum() >= WeightedGraph.MostWeight)
        {
            return start;
        }

        // Without the time for even a short search, the set is at least rid of slow paths that a single swap replaces.
        WeightedGraph both = graph.WithWeights([
            .. options.Select((option, i) => (worth * weights.Multiples[i]) - option.PathAlone!.Journey),
        ]);
        if (budget.Deadline.SecondsLeft < 4e-7 * graph.Edges)
        {
            return new LocalSearchWorker(both).Complete(start);
        }

        SetResult choice = IndependentSetSolver.Solve(both, budget, null, start);
        Iterations += choice.Iterations;
        JourneyBound = Math.Max(0, ((long)(WeightBound / weights.Unit) * worth) - choice.Bound);
        return choice.Vertices;
    }

    private TimedPath?[] ToPaths(int[] chosen)
    {
        TimedPath?[] paths = new TimedPath?[demands];
        Array.ForEach(chosen, i => paths[options[i].Index] = options[i].PathAlone);
        return paths;
    }
}
