using Highball.Model;
using Highball.Optimization;

namespace Highball.Capacity;

/// <summary>
/// The maximum flow between two stations. Each station is an arc from its way in to its way out, and each section two
/// arcs, which share its capacity because no flow uses both.
/// </summary>
internal sealed class MaxFlowModel : IFlowModel
{
    private readonly Network network;
    private readonly Infrastructure infrastructure;
    private readonly (int Tail, int Head)[] arcs;
    private readonly MaxFlow flow;
    private readonly Station from;
    private readonly Station to;

    public MaxFlowModel(Network network, Infrastructure infrastructure, Station from, Station to)
    {
        (this.network, this.infrastructure, this.from, this.to, flow) = (
            network,
            infrastructure,
            from,
            to,
            new(2 * network.Stations.Count)
        );
        arcs =
        [
            .. network.Stations.Select(station => (In(station), Out(station))),
            .. network.Sections.SelectMany(section =>
                new[] { (Out(section.From), In(section.To)), (Out(section.To), In(section.From)) }
            ),
        ];
        Array.ForEach(arcs, arc => flow.Add(arc.Tail, arc.Head, 0));
    }

    public Appraisal Appraise(double[] capacities, Deadline deadline)
    {
        for (int arc = 0; arc < arcs.Length; arc++)
        {
            flow.SetCapacity(2 * arc, capacities[Tightest(arc, capacities)]);
        }

        double value = flow.Solve(In(from), Out(to));
        return new(
            value,
            0,
            [
                .. Enumerable
                    .Range(0, arcs.Length)
                    .Where(arc => flow.IsBeforeCut(arcs[arc].Tail) && !flow.IsBeforeCut(arcs[arc].Head))
                    .Select(arc => (Tightest(arc, capacities), 1.0)),
            ]
        );
    }

    public Throughput Describe(double[] capacities, Deadline deadline)
    {
        Appraisal most = Appraise(capacities, deadline);
        Element[] cut = [.. most.Prices.Select(own => infrastructure.Elements[own.Element])];
        int[] parts = flow.Components();
        IEnumerable<int> tight =
            from arc in Enumerable.Range(0, arcs.Length)
            where
                flow.FlowOn(2 * arc) is > 0 and double units
                && units == capacities[Tightest(arc, capacities)]
                && parts[arcs[arc].Tail] != parts[arcs[arc].Head]
            from element in ElementsOf(arc)
            where capacities[element] == capacities[Tightest(arc, capacities)]
            select element;
        return new(most.Value, most.Value, [Routes(Flows(most.Value, capacities, deadline))], cut)
        {
            AsTight = [.. tight.Select(element => infrastructure.Elements[element]).Except(cut)],
        };
    }

    private static int In(Station station) => 2 * station.Index;

    private static int Out(Station station) => (2 * station.Index) + 1;

    private int[] ElementsOf(int arc) =>
        arc < network.Stations.Count ? [arc] : infrastructure.OnSections[(arc - network.Stations.Count) / 2];

    private int Tightest(int arc, double[] capacities) =>
        arc < network.Stations.Count ? arc
        : ElementsOf(arc) is [int only] ? only
        : ElementsOf(arc).MinBy(element => capacities[element]);

    /// <summary>
    /// Of all the greatest flows, the one that runs the fewest kilometres, unless that is slow to find.
    /// </summary>
    private long[] Flows(double value, double[] capacities, Deadline deadline)
    {
        FlowProblem shortest = new(2 * network.Stations.Count);
        foreach ((int arc, (int tail, int head)) in arcs.Index())
        {
            shortest.Add(
                tail,
                head,
                (long)Math.Min(value, capacities[Tightest(arc, capacities)]),
                arc < network.Stations.Count
                    ? 0
                    : 1 + (network.Sections[(arc - network.Stations.Count) / 2].Metres / 100)
            );
        }

        shortest.Send(In(from), Out(to), (long)value);
        return shortest.Solve(deadline.Within(0.5))?.Flows ?? [.. arcs.Select((_, arc) => (long)flow.FlowOn(2 * arc))];
    }

    /// <summary>Takes a flow apart along its heaviest arcs. A cycle in it carries nothing, and is dropped.</summary>
    private FlowRoute[] Routes(long[] flows)
    {
        ILookup<int, int> carrying = Enumerable
            .Range(network.Stations.Count, 2 * network.Sections.Count)
            .Where(arc => flows[arc] > 0)
            .ToLookup(arc => arcs[arc].Tail / 2);
        (int[][] leaving, int[] steps) = (
            [.. network.Stations.Select(station => carrying[station.Index].ToArray())],
            new int[network.Stations.Count]
        );
        (List<FlowRoute> routes, List<int> way) = ([], []);
        for (
            int here = from.Index;
            Heaviest(leaving[here]) is int arc;
            here = way.Count == 0 ? from.Index : arcs[way[^1]].Head / 2
        )
        {
            (steps[here], int next) = (way.Count, arcs[arc].Head / 2);
            way.Add(arc);
            bool isCycle = steps[next] < way.Count && arcs[way[steps[next]]].Tail / 2 == next;
            if (isCycle || next == to.Index)
            {
                List<int> used = way[(isCycle ? steps[next] : 0)..];
                long units = used.Min(own => flows[own]);
                used.ForEach(own => flows[own] -= units);
                routes.AddRange(
                    isCycle ? [] : [new([from, .. used.Select(own => network.Stations[arcs[own].Head / 2])], units)]
                );
                way.RemoveRange(way.Count - used.Count, used.Count);
            }
        }

        return [.. routes.OrderByDescending(route => route.Units)];

        int? Heaviest(int[] choices)
        {
            int? best = null;
            foreach (int arc in choices)
            {
                best = flows[arc] > (best is int other ? flows[other] : 0) ? arc : best;
            }

            return best;
        }
    }
}
