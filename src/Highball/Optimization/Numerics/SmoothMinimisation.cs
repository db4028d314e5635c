namespace Highball.Optimization;

/// <summary>Smooth stand-ins for kinked functions, and a way down them.</summary>
internal static class SmoothMinimisation
{
    private const int Memory = 30;

    // The functions are nearly straight beyond this, which says nothing of where they turn.
    private const double MostStep = 3;

    /// <summary>Close to the greater of the number and zero.</summary>
    public static double Plus(double x) => x > 30 ? x : Math.Log(1 + Math.Exp(x));

    /// <summary>The slope of <see cref="Plus"/>.</summary>
    public static double Step(double x) => 1 / (1 + Math.Exp(-x));

    /// <summary>
    /// Moves a point down a convex function by the limited-memory BFGS method (Liu and Nocedal, Mathematical
    /// Programming 45, 1989).
    /// </summary>
    /// <param name="point">The start, and afterwards the lowest point found.</param>
    /// <param name="evaluate">The value and the gradient.</param>
    /// <param name="mostEvaluations">When to stop.</param>
    /// <param name="deadline">When to stop.</param>
    public static void Descend(
        double[] point,
        Func<double[], (double Value, double[] Gradient)> evaluate,
        long mostEvaluations,
        Deadline deadline
    )
    {
        List<(double[] Step, double[] Change, double Product)> history = [];
        (double value, double[] gradient) = evaluate(point);
        int evaluations = 1;
        while (evaluations < mostEvaluations && !deadline.HasPassed && gradient.Any(slope => Math.Abs(slope) > 1e-3))
        {
            double[] direction = Direction(gradient, history);
            double slope = Dot(direction, gradient);
            for (double length = Math.Min(1, MostStep / direction.Max(Math.Abs)); ; length /= 3)
            {
                double[] next = [.. point];
                Add(next, length, direction);
                (double nextValue, double[] nextGradient) = evaluate(next);
                evaluations++;

                // By convexity, a slope that is still downwards proves a fall that rounding may hide in the value.
                if (nextValue <= value + (1e-4 * length * slope) || Dot(direction, nextGradient) <= 0)
                {
                    (double[] step, double[] change) = (
                        [.. direction.Select(part => length * part)],
                        [.. nextGradient]
                    );
                    Add(change, -1, gradient);
                    if (Dot(step, change) is > 1e-10 and double product)
                    {
                        history = [.. history.TakeLast(Memory - 1), (step, change, product)];
                    }

                    next.CopyTo(point, 0);
                    (value, gradient) = (nextValue, nextGradient);
                    break;
                }

                if (length < 1e-6 || deadline.HasPassed)
                {
                    return;
                }
            }
        }
    }

    private static double[] Direction(double[] gradient, List<(double[] Step, double[] Change, double Product)> history)
    {
        double[] direction = Array.ConvertAll(gradient, slope => -slope);
        double[] weights = new double[history.Count];
        for (int i = history.Count - 1; i >= 0; i--)
        {
            weights[i] = Dot(history[i].Step, direction) / history[i].Product;
            Add(direction, -weights[i], history[i].Change);
        }

        double scale = history is [.., var last]
            ? last.Product / Dot(last.Change, last.Change)
            : 0.1 / Math.Max(1, gradient.Max(Math.Abs));
        Add(direction, scale - 1, direction);
        for (int i = 0; i < history.Count; i++)
        {
            Add(direction, weights[i] - (Dot(history[i].Change, direction) / history[i].Product), history[i].Step);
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

    private static void Add(double[] to, double factor, double[] what)
    {
        for (int i = 0; i < to.Length; i++)
        {
            to[i] += factor * what[i];
        }
    }
}
