using Highball.Optimization;

namespace Highball.Capacity;

/// <summary>A gain between two flows, which is known only if the flows were solved before the deadline.</summary>
internal static class TimelyGain
{
    /// <summary>
    /// Returns null if the deadline passes first, since a flow that was cut short is too low. A gain below zero is the
    /// solvers' noise, and counts as zero.
    /// </summary>
    public static double? Measure(Func<double> measure, Deadline deadline)
    {
        if (deadline.HasPassed)
        {
            return null;
        }

        double gain = measure();
        return deadline.HasPassed ? null : Math.Max(0, gain);
    }
}
