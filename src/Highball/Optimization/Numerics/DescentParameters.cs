namespace Highball.Optimization;

/// <summary>The tunables of the limited-memory BFGS descent in <see cref="SmoothMinimisation"/>.</summary>
internal sealed record DescentParameters
{
    public static DescentParameters Default { get; } = new();

    /// <summary>How many of the latest steps estimate the curvature.</summary>
    public int Memory { get; init; } = 30;

    /// <summary>The descent ends when no component of the gradient is greater than this.</summary>
    public double GradientTolerance { get; init; } = 1e-3;

    /// <summary>The most that any coordinate moves while no curvature is known.</summary>
    public double FirstStep { get; init; } = 0.1;

    /// <summary>
    /// The most that any coordinate moves in one step. The smoothed functions are nearly straight beyond this distance
    /// from a kink, and their slope there says nothing of where they turn.
    /// </summary>
    public double LongestStep { get; init; } = 3;

    /// <summary>The share of the fall that the slope promises which a step must achieve (Armijo's condition).</summary>
    public double SufficientDecrease { get; init; } = 1e-4;

    /// <summary>What the length of a failed step is divided by.</summary>
    public double BacktrackingDivisor { get; init; } = 3;

    /// <summary>The descent ends when a step fails at less than this share of its direction.</summary>
    public double LeastStepShare { get; init; } = 1e-6;

    /// <summary>A step is remembered only if its product with the gradient's change exceeds this.</summary>
    public double LeastCurvature { get; init; } = 1e-10;
}
