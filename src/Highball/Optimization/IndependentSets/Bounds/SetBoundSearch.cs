namespace Highball.Optimization;

/// <summary>
/// Lowers the bound of one connected part of a graph, a slice of work at a time, and finds its optimum if it is small.
/// </summary>
internal sealed class SetBoundSearch(WeightedGraph whole, int[] vertices)
{
    private readonly Lazy<WeightedGraph> part = new(() => whole.Induced(vertices));
    private CliqueRelaxation? relaxation;
    private BranchAndBound? exact;
    private int turn;

    /// <summary>The weight of the best set that is known in this part.</summary>
    public long Value { get; private set; }

    public long Bound { get; private set; } = whole.WeightOf(vertices);

    /// <summary>The best set that the exact search has found here, in the whole graph's numbers.</summary>
    public IEnumerable<int> Found => exact?.Best.Select(vertex => vertices[vertex]) ?? [];

    public int Size => vertices.Length;

    public bool CanImprove => Bound > Value && (IsSmall || relaxation?.HasStalled != true);

    private bool IsSmall => vertices.Length <= BranchAndBound.MostVertices;

    public void Learn(bool[] chosen) =>
        Value = Math.Max(Value, whole.WeightOf(vertices.Where(vertex => chosen[vertex])));

    /// <summary>Settles a tiny part, and gives any other a first bound.</summary>
    public void Begin(Deadline deadline)
    {
        if (Size <= 100)
        {
            Branch(2000, deadline);
        }

        if (Bound > Value)
        {
            relaxation = new(part.Value, deadline);
            Bound = Math.Min(Bound, relaxation.Bound);
        }
    }

    /// <summary>Works until the deadline, or for so many units of about a microsecond each.</summary>
    public void Work(long effort, Deadline deadline)
    {
        // Branching suits dense parts, and the relaxation sparse ones. They take turns, so that each gets whole slices.
        bool isDense = part.Value.Edges > 0.035 * Size * Size && Size <= 1200;
        if (IsSmall && (relaxation?.HasStalled == true || (++turn % 4 == 0 ? !isDense : isDense)))
        {
            Branch(effort, deadline);
            return;
        }

        relaxation ??= new(part.Value, deadline);
        for (
            long left = effort;
            left > 0 && Bound > Value && !relaxation.HasStalled && !deadline.HasPassed;
            left -= 100 + (part.Value.Edges / 10)
        )
        {
            relaxation.Round(deadline);
            Bound = Math.Min(Bound, relaxation.Bound);
        }
    }

    private void Branch(long nodes, Deadline deadline)
    {
        exact ??= new(part.Value);
        exact.Value = Math.Max(exact.Value, Value);
        exact.Run(nodes, deadline);
        (Value, Bound) = (exact.Value, Math.Min(Bound, exact.Bound));
    }
}
