using Highball.Model;
using Highball.Optimization;

namespace Highball.Capacity;

/// <summary>
/// The exact distribution of the flow through a block, by branching on the outcomes of its uncertain parts. A branch
/// ends as soon as the flow is the same with all undecided parts at their least and at their greatest. Until then, the
/// minimum cut at the least capacities holds an undecided part, and that part is decided next.
/// </summary>
/// <param name="flow">The block.</param>
/// <param name="work">The work that may be done. Each branch costs as much as the block has links.</param>
/// <param name="deadline">When to give up.</param>
internal sealed class BlockEnumeration(BlockFlow flow, long work, Deadline deadline)
{
    private readonly Dictionary<double, double> probabilityByValue = [];

    /// <summary>By part: its capacity in the present branch; null while it is undecided.</summary>
    private readonly double?[] decided = new double?[flow.PartCount];

    private long workLeft = work;

    /// <summary>The distribution; null if it takes too much work or time.</summary>
    public Distribution? Run()
    {
        if (flow.PartCount > SamplingParameters.Default.MostPartsToEnumerate || !TryBranch(probability: 1))
        {
            return null;
        }

        return new Distribution(probabilityByValue.Select(outcome => (outcome.Key, outcome.Value)));
    }

    /// <summary>Enumerates all that can follow from the decided parts. Returns false on giving up.</summary>
    private bool TryBranch(double probability)
    {
        double greatestFlow = FlowWithUndecidedParts(atGreatest: true);
        double leastFlow = FlowWithUndecidedParts(atGreatest: false);
        if (leastFlow == greatestFlow)
        {
            probabilityByValue[leastFlow] = probabilityByValue.GetValueOrDefault(leastFlow) + probability;
            return true;
        }

        int next = Enumerable.Range(0, flow.PartCount).First(part => decided[part] is null && flow.IsInCut(part));
        foreach ((double units, double outcomeProbability) in flow.CapacityOf(next).Outcomes)
        {
            decided[next] = units;
            workLeft -= flow.LinkCount;
            if (workLeft <= 0 || deadline.HasPassed || !TryBranch(probability * outcomeProbability))
            {
                return false;
            }
        }

        decided[next] = null;
        return true;
    }

    private double FlowWithUndecidedParts(bool atGreatest)
    {
        for (int part = 0; part < flow.PartCount; part++)
        {
            Distribution capacity = flow.CapacityOf(part);
            flow.SetCapacity(part, decided[part] ?? (atGreatest ? capacity.Greatest : capacity.Least));
        }

        return flow.Solve();
    }
}
