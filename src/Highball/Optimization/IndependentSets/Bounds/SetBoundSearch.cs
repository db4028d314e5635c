namespace Highball.Optimization;

/// <summary>
/// Lowers the bound of one connected component of a graph, a slice of work at a time. If the component is small, it
/// finds the optimum too.
/// </summary>
internal sealed class SetBoundSearch(WeightedGraph wholeGraph, int[] vertices)
{
    private static readonly SetBoundParameters Parameters = SetBoundParameters.Default;

    private readonly Lazy<WeightedGraph> component = new(() => wholeGraph.Induced(vertices));
    private CliqueRelaxation? relaxation;
    private BranchAndBound? branchAndBound;
    private int turn;

    /// <summary>The weight of the best set that is known in this component.</summary>
    public long Value { get; private set; }

    public long Bound { get; private set; } = wholeGraph.WeightOf(vertices);

    /// <summary>The best set that branch and bound has found here, in the whole graph's numbers.</summary>
    public IEnumerable<int> FoundByBranching => branchAndBound?.Best.Select(vertex => vertices[vertex]) ?? [];

    /// <summary>The number of vertices.</summary>
    public int Size => vertices.Length;

    public bool CanImprove => Bound > Value && (CanBranch || !HasRelaxationStalled);

    private bool CanBranch => Size <= Parameters.MostVerticesToBranch;

    private bool HasRelaxationStalled => relaxation is { HasStalled: true };

    /// <summary>
    /// Takes note of a feasible set of the whole graph, whose weight here is then the weight to beat.
    /// </summary>
    public void NoteSet(bool[] isChosen) =>
        Value = Math.Max(Value, wholeGraph.WeightOf(vertices.Where(vertex => isChosen[vertex])));

    /// <summary>Solves a tiny component, and gives any other component a first bound.</summary>
    public void FindFirstBound(Deadline deadline)
    {
        if (Size <= Parameters.MostVerticesOfTinyComponent)
        {
            Branch(Parameters.NodesForTinyComponent, deadline);
        }

        if (Bound > Value)
        {
            relaxation = new CliqueRelaxation(component.Value, deadline);
            Bound = Math.Min(Bound, relaxation.Bound);
        }
    }

    /// <summary>Works until the deadline, or for so many units of effort of about a microsecond each.</summary>
    public void Tighten(long effort, Deadline deadline)
    {
        if (CanBranch && (HasRelaxationStalled || NextTurnGoesToBranching()))
        {
            Branch(effort, deadline);
        }
        else
        {
            Relax(effort, deadline);
        }
    }

    /// <summary>
    /// Branching suits dense components, and the relaxation suits sparse ones. The two methods take turns, so that each
    /// gets whole slices of work, and the method that suits gets most of the turns.
    /// </summary>
    private bool NextTurnGoesToBranching()
    {
        bool favoursBranching =
            component.Value.Edges > Parameters.DensityToFavourBranching * Size * Size
            && Size <= Parameters.MostVerticesToFavourBranching;
        turn++;
        bool goesToFavourite = turn % Parameters.TurnsPerCycle != 0;
        return goesToFavourite ? favoursBranching : !favoursBranching;
    }

    private void Branch(long nodes, Deadline deadline)
    {
        branchAndBound ??= new BranchAndBound(component.Value);
        branchAndBound.Value = Math.Max(branchAndBound.Value, Value);
        branchAndBound.Run(nodes, deadline);
        Value = branchAndBound.Value;
        Bound = Math.Min(Bound, branchAndBound.Bound);
    }

    private void Relax(long effort, Deadline deadline)
    {
        relaxation ??= new CliqueRelaxation(component.Value, deadline);
        long effortPerRound = Parameters.EffortPerRound + (component.Value.Edges / Parameters.EdgesPerUnitOfEffort);
        long effortLeft = effort;
        while (effortLeft > 0 && Bound > Value && !relaxation.HasStalled && !deadline.HasPassed)
        {
            relaxation.RunRound(deadline);
            Bound = Math.Min(Bound, relaxation.Bound);
            effortLeft -= effortPerRound;
        }
    }
}
