using Highball.Model;
using Highball.Optimization;

namespace Highball.Capacity;

/// <summary>
/// What is carried at some capacities, with a proof: at any capacities, no more is carried than the constant and the
/// sum of each of these elements' capacities times its price.
/// </summary>
internal sealed record Appraisal(double Value, double Constant, (int Element, double Price)[] Prices)
{
    public double BoundAt(double[] capacities) => Constant + Prices.Sum(own => own.Price * capacities[own.Element]);
}

/// <summary>
/// Trains that want to get through the network. Capacities are by element, in units, and infinite for no limit.
/// </summary>
internal interface IFlowModel
{
    /// <summary>If time runs out, the value is too low and the proof too high.</summary>
    Appraisal Appraise(double[] capacities, Deadline deadline);

    Throughput Describe(double[] capacities, Deadline deadline);
}
