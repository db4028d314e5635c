namespace Highball.Optimization;

/// <summary>
/// The tunables of <see cref="SetBoundSearch"/> and its <see cref="CliqueRelaxation"/>. A unit of effort is about a
/// microsecond of work. Prices are in mean vertex weights.
/// </summary>
internal sealed record SetBoundParameters
{
    public static SetBoundParameters Default { get; } = new();

    /// <summary>The most vertices of a component on which branch and bound is tried at all.</summary>
    public int MostVerticesToBranch { get; init; } = 2500;

    /// <summary>The most vertices of a tiny component, on which branch and bound is tried before the search.</summary>
    public int MostVerticesOfTinyComponent { get; init; } = 100;

    /// <summary>The nodes that branch and bound may then visit.</summary>
    public long NodesForTinyComponent { get; init; } = 2000;

    /// <summary>Branching is favoured where the edges exceed this share of the vertices squared.</summary>
    public double DensityToFavourBranching { get; init; } = 0.035;

    /// <summary>The most vertices of a component on which branching is favoured.</summary>
    public int MostVerticesToFavourBranching { get; init; } = 1200;

    /// <summary>The method that is not favoured gets one turn in so many.</summary>
    public int TurnsPerCycle { get; init; } = 4;

    /// <summary>The effort that a round of the relaxation counts as, before its edges.</summary>
    public long EffortPerRound { get; init; } = 100;

    /// <summary>So many edges add one unit to the effort of a round.</summary>
    public long EdgesPerUnitOfEffort { get; init; } = 10;

    /// <summary>The primal–dual steps in a round of the relaxation.</summary>
    public int StepsPerRound { get; init; } = 100;

    /// <summary>The factor that lengthens the prices' steps, and shortens the steps of the vertices' shares.</summary>
    public float StepBalance { get; init; } = 0.3f;

    /// <summary>The share by which a round must lower the bound to count as progress.</summary>
    public double LeastProgress { get; init; } = 1e-4;

    /// <summary>The relaxation has stalled after so many rounds without progress.</summary>
    public int RoundsToStall { get; init; } = 25;

    /// <summary>A row whose price is no higher than this is idle.</summary>
    public double IdlePrice { get; init; } = 1e-4;

    /// <summary>A row is dropped when it has been idle for more than so many rounds.</summary>
    public int MostIdleRounds { get; init; } = 2;

    /// <summary>
    /// A clique or a quota becomes a row when its members' shares exceed its limit by more than this.
    /// </summary>
    public double LeastViolation { get; init; } = 0.02;

    /// <summary>A violated clique is sought only around a vertex whose share is above this.</summary>
    public double LeastSeedShare { get; init; } = 0.005;

    /// <summary>The greatest noise in that search; see <see cref="CliqueFinder.Grow"/>.</summary>
    public double MostCliqueNoise { get; init; } = 15;
}
