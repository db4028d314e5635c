using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>A value that goes from the first to the last by equal factors in the course of an annealing.</summary>
internal readonly record struct GeometricRamp(double First, double Last)
{
    public static GeometricRamp Constant(double value) => new(value, value);

    /// <summary>The value when a share of the annealing is done.</summary>
    public double At(double progress) => Annealing.GeometricTemperature(First, Last, progress);
}
