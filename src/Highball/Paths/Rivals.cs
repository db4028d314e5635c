namespace Highball.Paths;

/// <summary>For each lane, the demands that might want its track, and when.</summary>
internal sealed class Rivals
{
    private readonly List<(int Demand, Interval When)>[] byLane;

    public Rivals(PathProblem problem)
    {
        byLane = [.. problem.Railway.Lanes.Select(_ => new List<(int, Interval)>())];
        foreach (Demand demand in problem.Candidates())
        {
            Node[] nodes = demand.Routes!.Nodes;
            int[] earliest = [.. nodes.Select((_, node) => node == 0 ? demand.Window.From : Ratio.Cap)];
            foreach (
                (int node, Arc arc) in nodes.Index().SelectMany(node => node.Item.Arcs.Select(arc => (node.Index, arc)))
            )
            {
                earliest[arc.To] = Math.Min(earliest[arc.To], earliest[node] + arc.Least);
                Interval when = new(earliest[node], demand.Window.To - nodes[arc.To].ToGo);
                foreach (Lane lane in problem.Railway.Lanes.AsSpan(arc.FirstLane, arc.LaneCount))
                {
                    Add(lane, demand, when);
                }
            }

            Array.ForEach(demand.Routes.OnlyPath?.Hops ?? [], hop =>
                Add(problem.Railway.Lanes[hop.Lane], demand, new(hop.Enter, hop.Exit))
            );
        }
    }

    public List<(int Demand, Interval When)> On(int lane) => byLane[lane];

    private void Add(Lane lane, Demand demand, Interval when)
    {
        byLane[lane.Index].Add((demand.Index, when));
        if (lane.Opposite >= 0)
        {
            byLane[lane.Opposite].Add((demand.Index, when));
        }
    }
}
