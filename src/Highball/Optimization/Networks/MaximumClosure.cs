namespace Highball.Optimization;

/// <summary>
/// The most valuable set of items, where taking one item may require taking others (Picard, Management Science 22,
/// 1976). Each gain is a supply, each cost is a demand, and each requirement is an arc without a limit. The best set is
/// then the supplies' side of a minimum cut. One instance can be cleared and used again without allocating.
/// </summary>
internal sealed class MaximumClosure
{
    private const long Unlimited = long.MaxValue;

    private readonly ResidualNetwork<long> network = new();
    private readonly List<int> bestSet = [];

    public void Clear() => network.Clear();

    /// <summary>Adds an item, and returns its number. A negative gain is a cost.</summary>
    public int Add(long gain)
    {
        int item = network.AddNode();
        network.SetSupply(item, gain);
        return item;
    }

    /// <summary>Lets <paramref name="item"/> be taken only together with <paramref name="required"/>.</summary>
    public void Require(int item, int required) => network.AddArc(item, required, Unlimited, reverseCapacity: 0);

    /// <summary>The items of the smallest best set. The list is valid until the next call.</summary>
    public List<int> Solve()
    {
        network.SendMaximumFlow();
        bestSet.Clear();
        bestSet.AddRange(network.NodesBeforeCut);
        return bestSet;
    }
}
