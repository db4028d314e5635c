using Highball.Model;
using Highball.Optimization;

namespace Highball.Capacity;

/// <summary>
/// The maximum flow between two stations. Each station is an arc from its entry node to its exit node. Each section is
/// two opposite arcs, which can both have its whole capacity because no flow needs to use both.
/// </summary>
internal sealed class MaxFlowModel : IFlowModel
{
    /// <summary>A section costs one, and one more for each so many metres, when routes are kept short.</summary>
    private const int MetresPerUnitOfCost = 100;

    private static readonly FlowModelParameters Parameters = FlowModelParameters.Default;

    private readonly Network network;
    private readonly Infrastructure infrastructure;
    private readonly Station origin;
    private readonly Station destination;
    private readonly MaxFlow flow;
    private readonly List<CapacityArc> arcs = [];

    public MaxFlowModel(Network network, Infrastructure infrastructure, Station from, Station to)
    {
        this.network = network;
        this.infrastructure = infrastructure;
        origin = from;
        destination = to;
        flow = new MaxFlow(NodeCount);
        foreach (Station station in network.Stations)
        {
            AddArc(EntryNode(station), ExitNode(station), [station.Index], cost: 0);
        }

        foreach (Section section in network.Sections)
        {
            int[] elements = infrastructure.OnSections[section.Index];
            long cost = 1 + (section.Metres / MetresPerUnitOfCost);
            AddArc(ExitNode(section.From), EntryNode(section.To), elements, cost);
            AddArc(ExitNode(section.To), EntryNode(section.From), elements, cost);
        }
    }

    private int NodeCount => 2 * network.Stations.Count;

    /// <summary>The maximum flow. The elements of a minimum cut each have a price of one.</summary>
    public Appraisal Appraise(double[] capacities, Deadline deadline)
    {
        foreach (CapacityArc arc in arcs)
        {
            flow.SetCapacity(arc.Number, arc.Capacity(capacities));
        }

        double value = flow.Solve(EntryNode(origin), ExitNode(destination));
        IEnumerable<CapacityArc> cut = arcs.Where(arc => flow.CrossesCut(arc.Tail, arc.Head));
        ElementPrice[] prices = [.. cut.Select(arc => new ElementPrice(arc.TightestElement(capacities), 1))];
        return new Appraisal(value, Constant: 0, prices);
    }

    public Throughput Describe(double[] capacities, Deadline deadline)
    {
        Appraisal maximum = Appraise(capacities, deadline);
        Element[] bottlenecks = [.. maximum.Prices.Select(priced => infrastructure.Elements[priced.Element])];
        long[] arcFlows = ShortestMaximumFlow(maximum.Value, capacities, deadline);
        FlowRoute[] routes = FlowDecomposition.Routes(network, origin, destination, SectionFlows(arcFlows));
        return new Throughput(maximum.Value, Bound: maximum.Value, [routes], bottlenecks)
        {
            AsTight = [.. ElementsOfAllMinimumCuts(capacities).Except(bottlenecks)],
        };
    }

    private static int EntryNode(Station station) => 2 * station.Index;

    private static int ExitNode(Station station) => (2 * station.Index) + 1;

    private Station StationOf(int node) => network.Stations[node / 2];

    private void AddArc(int tail, int head, int[] elements, long cost)
    {
        int number = flow.Add(tail, head, capacity: 0);
        arcs.Add(new CapacityArc(number, tail, head, elements, cost));
    }

    /// <summary>The elements that the last flow fills, and that are in some minimum cut.</summary>
    private List<Element> ElementsOfAllMinimumCuts(double[] capacities)
    {
        int[] components = flow.ResidualComponents();
        List<Element> elements = [];
        foreach (CapacityArc arc in arcs)
        {
            double capacity = arc.Capacity(capacities);
            bool isFull = capacity > 0 && flow.FlowOn(arc.Number) == capacity;
            if (isFull && components[arc.Tail] != components[arc.Head])
            {
                IEnumerable<int> tightest = arc.Elements.Where(element => capacities[element] == capacity);
                elements.AddRange(tightest.Select(element => infrastructure.Elements[element]));
            }
        }

        return elements;
    }

    /// <summary>
    /// By arc: of all maximum flows, the one that runs the fewest kilometres. If that is slow to find, the last maximum
    /// flow is given instead.
    /// </summary>
    private long[] ShortestMaximumFlow(double value, double[] capacities, Deadline deadline)
    {
        MinCostFlowProblem problem = new(NodeCount);
        foreach (CapacityArc arc in arcs)
        {
            problem.Add(arc.Tail, arc.Head, (long)Math.Min(value, arc.Capacity(capacities)), arc.Cost);
        }

        problem.Send(EntryNode(origin), ExitNode(destination), (long)value);
        long[]? shortest = problem.Solve(deadline.Within(Parameters.ShortestFlowSeconds))?.Flows;
        return shortest ?? [.. arcs.Select(arc => (long)flow.FlowOn(arc.Number))];
    }

    private List<SectionFlow> SectionFlows(long[] arcFlows)
    {
        // The sections' arcs follow the stations' arcs.
        List<SectionFlow> flows = [];
        for (int i = network.Stations.Count; i < arcs.Count; i++)
        {
            if (arcFlows[i] > 0)
            {
                flows.Add(new SectionFlow(StationOf(arcs[i].Tail), StationOf(arcs[i].Head), arcFlows[i]));
            }
        }

        return flows;
    }

    /// <summary>An arc of the flow network, which carries as much as the tightest of its elements.</summary>
    private sealed record CapacityArc(int Number, int Tail, int Head, int[] Elements, long Cost)
    {
        public double Capacity(double[] capacities) => capacities[TightestElement(capacities)];

        public int TightestElement(double[] capacities)
        {
            int tightest = Elements[0];
            for (int i = 1; i < Elements.Length; i++)
            {
                if (capacities[Elements[i]] < capacities[tightest])
                {
                    tightest = Elements[i];
                }
            }

            return tightest;
        }
    }
}
