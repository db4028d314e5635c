using Highball.Model;
using Highball.Optimization;

namespace Highball.Capacity;

/// <summary>
/// The traffic that wants to get through the network. Capacities are by element, in units, and infinite for no limit.
/// </summary>
internal interface IFlowModel
{
    /// <summary>
    /// How much the network carries, with a bound for all other capacities. If time runs out, the value is too low and
    /// the bound too high.
    /// </summary>
    Appraisal Appraise(double[] capacities, Deadline deadline);

    /// <summary>How much the network carries, by which routes, and which elements limit it.</summary>
    Throughput Describe(double[] capacities, Deadline deadline);
}
