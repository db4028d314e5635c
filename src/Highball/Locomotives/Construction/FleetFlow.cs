using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>
/// Locomotives as a flow through a pool's moments, with no maintenance and no difference between the types. Its optimum
/// is a bound. With one type it is also a set of chains, and the best there is unless maintenance or a path is lacking.
/// <para>
/// A leg that needs k locomotives takes k units from the node that it leaves, and gives k at the one that it reaches.
/// Leaving a task undone sends a unit back, at its share of the price of its train.
/// </para>
/// </summary>
internal sealed class FleetFlow(RosterProblem problem, LocomotiveType[] types, Dictionary<int, int> needs)
{
    /// <summary>One whole train, in the units that shares of trains are counted in.</summary>
    public const long WholeTrain = 720_720;

    /// <summary>A price for a unit of train that is above any empty running which that could cause.</summary>
    public const long UndoneInMetres = 1000;

    private readonly TimeSpaceNetwork graph = new(problem, types, withMaintenance: false);
    private readonly int[] legs = [.. needs.Keys];

    /// <summary>No plan uses more locomotives than this.</summary>
    public int Available { get; } = problem.IsSized ? needs.Values.Sum() : types.Sum(type => type.Locomotives.Length);

    /// <summary>The flow that leaves least undone, and then has the fewest locomotives.</summary>
    public FlowOutcome? Fewest(Deadline deadline) =>
        Solve(Available, (1, 0, 0), deadline) ?? Solve(Available, (1, 0, Available + 1), deadline);

    /// <summary>As <see cref="Fewest"/>, and then with the least empty running if there is time.</summary>
    public FlowOutcome? Best(Deadline deadline) =>
        Fewest(deadline) is FlowOutcome fewest
            ? Solve(fewest.Used, (0, 1, fewest.Undone > 0 ? UndoneInMetres : 0), deadline) ?? fewest
            : null;

    /// <summary>The cheapest flow; null if there is none, or none by the deadline.</summary>
    /// <param name="locomotives">How many may be used.</param>
    /// <param name="prices">
    /// What a locomotive, a metre and a unit of train left undone cost; the last is zero if none may be.
    /// </param>
    /// <param name="deadline">When to give up.</param>
    public FlowOutcome? Solve(int locomotives, (long Locomotive, long Metre, long Undone) prices, Deadline deadline)
    {
        (int source, int sink) = (graph.NodeCount, graph.NodeCount + 1);
        FlowProblem flow = new(graph.NodeCount + 2);
        long all = locomotives + (long)needs.Values.Sum();
        graph.Passages.ForEach(passage =>
            flow.Add(passage.Tail, passage.Head, prices.Undone > 0 ? locomotives : all, passage.Metres * prices.Metre)
        );
        int[] entries = problem.IsSized ? graph.Entries : [.. graph.Starts.Select(start => graph.Alights[start])];
        int[] entryArcs = Array.ConvertAll(entries, node =>
            flow.Add(source, node, problem.IsSized ? locomotives : 1, prices.Locomotive)
        );
        int[] undoneArcs = Array.ConvertAll(legs, leg =>
            flow.Add(
                graph.Alights[leg],
                graph.Boards[leg],
                prices.Undone > 0 ? needs[leg] : 0,
                prices.Undone * Share(leg)
            )
        );
        Array.ForEach(graph.Exits, node => flow.Add(node, sink, locomotives, 0));
        Array.ForEach(legs, leg => flow.Send(graph.Alights[leg], graph.Boards[leg], needs[leg]));
        flow.Add(source, sink, locomotives, 0);
        flow.Send(source, sink, locomotives);
        if (flow.Solve(deadline) is not (long cost, long[] flows))
        {
            return null;
        }

        int[] entering = Array.ConvertAll(entryArcs, arc => (int)flows[arc]);
        int[] undone = Array.ConvertAll(undoneArcs, arc => (int)flows[arc]);
        return new(cost, entering.Sum(), legs.Zip(undone, (leg, count) => count * Share(leg)).Sum(), () =>
            Follow(flows, entries, entering, undone)
        );
    }

    /// <summary>Rounded down, so that all of a train's tasks never come to more than the train.</summary>
    private long Share(int leg) => WholeTrain / problem.Trains[problem.Legs[leg].Train].Tasks;

    /// <summary>
    /// Follows each unit through the flow. Whoever came last leaves first, which gathers the idle time into the long
    /// gaps that maintenance needs.
    /// </summary>
    private List<TripSequence>? Follow(long[] flows, int[] entries, int[] entering, int[] undone)
    {
        if (graph.Order is null)
        {
            return null;
        }

        List<(int Start, List<int> Legs)> units = [];
        List<int>[] present = [.. Enumerable.Range(0, graph.NodeCount).Select(_ => new List<int>())];
        foreach ((int entry, int node) in entries.Index())
        {
            for (int unit = 0; unit < entering[entry]; unit++)
            {
                present[node].Add(units.Count);
                units.Add((problem.IsSized ? Trip.None : graph.Starts[entry], []));
            }
        }

        Dictionary<int, int> hauling = legs.Zip(undone, (leg, count) => (leg, needs[leg] - count)).ToDictionary();
        foreach (int node in graph.Order)
        {
            Stack<int> here = new(
                present[node].OrderBy(unit => units[unit].Legs is [.., int last] ? problem.Legs[last].Arrival : -1)
            );
            IEnumerable<int> ways = Enumerable.Range(
                graph.FirstPassage[node],
                graph.FirstPassage[node + 1] - graph.FirstPassage[node]
            );
            foreach (int way in ways.OrderBy(way => graph.Passages[way].Leg == Trip.None))
            {
                TimeSpaceArc passage = graph.Passages[way];
                int haulers = hauling.GetValueOrDefault(passage.Leg);
                for (int unit = 0; unit < haulers + flows[way]; unit++)
                {
                    units[here.Peek()].Legs.AddRange(unit < haulers ? [passage.Leg] : []);
                    present[passage.Head].Add(here.Pop());
                }
            }

            present[node] = [];
        }

        return
        [
            .. units
                .Where(unit => unit.Legs.Count > 0)
                .Select(unit => new TripSequence(types[0], unit.Start, [.. unit.Legs.Order()])),
        ];
    }

    /// <summary>
    /// A flow's cost, its locomotives, the units of train that it leaves undone, and its chains if it has any.
    /// </summary>
    internal sealed record FlowOutcome(long Cost, int Used, long Undone, Func<List<TripSequence>?> Chains);
}
