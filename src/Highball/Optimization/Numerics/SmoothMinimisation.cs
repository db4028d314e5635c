namespace Highball.Optimization;

/// <summary>Smooth stand-ins for functions with kinks, and a method that minimises smooth convex functions.</summary>
internal static class SmoothMinimisation
{
    /// <summary>Above this, the softplus function equals its argument but for rounding.</summary>
    private const double SoftplusIsLinearAbove = 30;

    private static readonly DescentParameters Parameters = DescentParameters.Default;

    /// <summary>The softplus function, which is close to the greater of the number and zero.</summary>
    public static double Softplus(double x) => x > SoftplusIsLinearAbove ? x : Math.Log(1 + Math.Exp(x));

    /// <summary>The logistic function, which is the slope of <see cref="Softplus"/>.</summary>
    public static double Logistic(double x) => 1 / (1 + Math.Exp(-x));

    /// <summary>
    /// Moves a point down a convex function by the limited-memory BFGS method (Liu and Nocedal, Mathematical
    /// Programming 45, 1989).
    /// </summary>
    /// <param name="point">The start, and afterwards the lowest point found.</param>
    /// <param name="evaluate">Gives the function's value and gradient at a point.</param>
    /// <param name="mostEvaluations">No further step is begun after so many evaluations.</param>
    /// <param name="deadline">When to stop.</param>
    public static void Descend(
        double[] point,
        Func<double[], (double Value, double[] Gradient)> evaluate,
        long mostEvaluations,
        Deadline deadline
    )
    {
        List<CurvaturePair> history = [];
        (double value, double[] gradient) = evaluate(point);
        EvaluatedPoint current = new(point, value, gradient);
        int evaluations = 1;
        while (evaluations < mostEvaluations && !deadline.HasPassed && !IsFlat(current.Gradient))
        {
            double[] direction = SearchDirection(current.Gradient, history);
            AcceptedStep? step = SearchLine(current, direction, evaluate, deadline);
            if (step is null)
            {
                return;
            }

            evaluations += step.Evaluations;
            Remember(history, direction, step, current.Gradient);
            current = step.End;
            current.Point.CopyTo(point, 0);
        }
    }

    private static bool IsFlat(double[] gradient) =>
        !gradient.Any(slope => Math.Abs(slope) > Parameters.GradientTolerance);

    /// <summary>Shortens a step until the function falls. Returns null if no step does, or time runs out.</summary>
    private static AcceptedStep? SearchLine(
        EvaluatedPoint start,
        double[] direction,
        Func<double[], (double Value, double[] Gradient)> evaluate,
        Deadline deadline
    )
    {
        double slope = Dot(direction, start.Gradient);
        double length = Math.Min(1, Parameters.LongestStep / direction.Max(Math.Abs));
        int evaluations = 0;
        while (true)
        {
            double[] point = [.. start.Point];
            AddMultiple(point, length, direction);
            (double value, double[] gradient) = evaluate(point);
            evaluations++;

            // By convexity, a slope that is still downwards proves a fall that rounding may hide in the value.
            bool hasFallenEnough = value <= start.Value + (Parameters.SufficientDecrease * length * slope);
            if (hasFallenEnough || Dot(direction, gradient) <= 0)
            {
                return new AcceptedStep(new EvaluatedPoint(point, value, gradient), length, evaluations);
            }

            if (length < Parameters.LeastStepShare || deadline.HasPassed)
            {
                return null;
            }

            length /= Parameters.BacktrackingDivisor;
        }
    }

    private static void Remember(
        List<CurvaturePair> history,
        double[] direction,
        AcceptedStep step,
        double[] gradientBefore
    )
    {
        double[] displacement = Array.ConvertAll(direction, component => step.Length * component);
        double[] gradientChange = [.. step.End.Gradient];
        AddMultiple(gradientChange, -1, gradientBefore);
        double product = Dot(displacement, gradientChange);
        if (product > Parameters.LeastCurvature)
        {
            if (history.Count == Parameters.Memory)
            {
                history.RemoveAt(0);
            }

            history.Add(new CurvaturePair(displacement, gradientChange, product));
        }
    }

    /// <summary>
    /// The two-loop recursion, which multiplies the negated gradient by the estimated inverse Hessian.
    /// </summary>
    private static double[] SearchDirection(double[] gradient, List<CurvaturePair> history)
    {
        double[] direction = Array.ConvertAll(gradient, slope => -slope);
        double[] weights = new double[history.Count];
        for (int i = history.Count - 1; i >= 0; i--)
        {
            weights[i] = Dot(history[i].Displacement, direction) / history[i].Product;
            AddMultiple(direction, -weights[i], history[i].GradientChange);
        }

        double scale = history is [.., CurvaturePair latest]
            ? latest.Product / Dot(latest.GradientChange, latest.GradientChange)
            : Parameters.FirstStep / Math.Max(1, gradient.Max(Math.Abs));
        AddMultiple(direction, scale - 1, direction);
        for (int i = 0; i < history.Count; i++)
        {
            double correction = Dot(history[i].GradientChange, direction) / history[i].Product;
            AddMultiple(direction, weights[i] - correction, history[i].Displacement);
        }

        return direction;
    }

    private static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    private static void AddMultiple(double[] target, double factor, double[] vector)
    {
        for (int i = 0; i < target.Length; i++)
        {
            target[i] += factor * vector[i];
        }
    }

    private sealed record EvaluatedPoint(double[] Point, double Value, double[] Gradient);

    /// <summary>Where a line search ended, at what multiple of its direction, and after how many evaluations.</summary>
    private sealed record AcceptedStep(EvaluatedPoint End, double Length, int Evaluations);

    /// <summary>A past step, the change that it made to the gradient, and the dot product of the two.</summary>
    private sealed record CurvaturePair(double[] Displacement, double[] GradientChange, double Product);
}
