using Highball.Optimization;

namespace Highball.Paths;

/// <summary>A section that a demand runs over, in one direction, on every path that it has.</summary>
/// <param name="Demand">The demand's index.</param>
/// <param name="Way">The lanes, and the demand's running times before starting and stopping.</param>
/// <param name="Entry">It enters within this interval.</param>
/// <param name="EarliestExit">It leaves no earlier than this.</param>
internal readonly record struct Passage(int Demand, Arc Way, Interval Entry, int EarliestExit);

/// <summary>
/// Finds a demand's unavoidable passages. Their times come from a relaxation in which the train meets only fixed trains
/// on the tracks, and may wait anywhere for nothing, so every real path keeps within them.
/// </summary>
internal sealed class Passages
{
    private readonly PathProblem problem;
    private readonly Node[] nodes;
    private readonly int[] earliest;
    private readonly int[] latest;

    private Passages(PathProblem problem, Demand demand, RouteGraph walks)
    {
        (this.problem, nodes) = (problem, walks.Nodes);
        earliest = [.. nodes.Select((_, node) => node == 0 ? demand.Window.From : Ratio.Cap)];
        latest = [.. nodes.Select((_, node) => node == nodes.Length - 1 ? demand.Window.To : -Ratio.Cap)];
    }

    public static List<Passage> Of(Demand demand, PathProblem problem, RouteFinder routes, Deadline deadline)
    {
        Passages passages = new(problem, demand, routes.AllWalks(demand.Itinerary!, demand.Itinerary!.WindowSeconds));
        while (passages.Tighten())
        {
            if (deadline.HasPassed)
            {
                return [];
            }
        }

        // An unavoidable section lies on the known path too.
        (int Node, Passage Passage)[] usable = [.. passages.Usable(demand.Index)];
        int[] known = [.. demand.Alone!.Hops.Select(hop => hop.Lane)];
        List<Arc>[] onward = [.. passages.nodes.Select(_ => new List<Arc>())];
        Array.ForEach(usable, use => onward[use.Node].Add(use.Passage.Way));
        return
        [
            .. from use in usable
            group use.Passage by use.Passage.Way.FirstLane into way
            let first = way.First()
            where
                known.Any(lane => lane >= way.Key && lane < way.Key + first.Way.LaneCount)
                && !HasWayRound(onward, way.Key)
            select first with
            {
                Entry = new(way.Min(p => p.Entry.From), way.Max(p => p.Entry.To)),
                EarliestExit = way.Min(p => p.EarliestExit),
            },
        ];
    }

    private static bool HasWayRound(List<Arc>[] onward, int firstLane)
    {
        bool[] seen = new bool[onward.Length];
        Stack<int> open = new([0]);
        while (open.TryPop(out int node))
        {
            foreach (Arc arc in onward[node])
            {
                if (arc.FirstLane != firstLane && !seen[arc.To])
                {
                    seen[arc.To] = true;
                    open.Push(arc.To);
                }
            }
        }

        return seen[^1];
    }

    /// <summary>One sweep forwards and one backwards. Returns whether any time changed.</summary>
    private bool Tighten()
    {
        bool changed = false;
        for (int forwards = 0, backwards = nodes.Length - 1; backwards >= 0; forwards++, backwards--)
        {
            foreach (Arc arc in earliest[forwards] < Ratio.Cap ? nodes[forwards].Arcs : [])
            {
                int exit = EarliestRun(forwards, arc).Exit;
                changed |= exit < earliest[arc.To];
                earliest[arc.To] = Math.Min(earliest[arc.To], exit);
            }

            foreach (Arc arc in nodes[backwards].Arcs)
            {
                int entry = LatestEntry(backwards, arc);
                changed |= entry > latest[backwards];
                latest[backwards] = Math.Max(latest[backwards], entry);
            }
        }

        return changed;
    }

    private IEnumerable<(int Node, Passage Passage)> Usable(int demand) =>
        from node in Enumerable.Range(0, nodes.Length)
        from arc in nodes[node].Arcs
        let run = EarliestRun(node, arc)
        let entry = new Interval(run.Enter, LatestEntry(node, arc))
        where entry.From <= entry.To
        select (node, new Passage(demand, arc, entry, run.Exit));

    private (int Enter, int Exit) EarliestRun(int node, Arc arc)
    {
        int most = arc.Most + problem.Railway.Settings.StartSeconds + problem.Railway.Settings.StopSeconds;
        (int Enter, int Exit) best = (int.MaxValue, int.MaxValue);
        foreach (LaneTraffic lane in problem.FixedTraffic.Lanes.AsSpan(arc.FirstLane, arc.LaneCount))
        {
            (int enter, int exit) = lane.EarliestRun(earliest[node], Least(node, arc), most);
            best = (Math.Min(best.Enter, enter), Math.Min(best.Exit, exit));
        }

        return best;
    }

    private int LatestEntry(int node, Arc arc)
    {
        int best = int.MinValue;
        foreach (LaneTraffic lane in problem.FixedTraffic.Lanes.AsSpan(arc.FirstLane, arc.LaneCount))
        {
            best = Math.Max(best, lane.LatestEntry(latest[arc.To], Least(node, arc)));
        }

        return best;
    }

    private int Least(int node, Arc arc) =>
        arc.Least
        + (node == 0 ? problem.Railway.Settings.StartSeconds : 0)
        + (arc.To == nodes.Length - 1 ? problem.Railway.Settings.StopSeconds : 0);
}
