using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;
using Highball.Pathfinding;

namespace Highball.Paths;

/// <summary>A section that a demand runs over, in one direction, on every path that it has.</summary>
/// <param name="Demand">The demand's index.</param>
/// <param name="Way">The lanes, and the demand's running times before starting and stopping.</param>
/// <param name="Entry">It enters within this interval.</param>
/// <param name="EarliestExit">It leaves no earlier than this.</param>
internal readonly record struct UnavoidableRun(int Demand, RouteArc Way, Interval Entry, int EarliestExit);

/// <summary>
/// Finds a demand's unavoidable passages. Their times come from a relaxation in which the train meets only fixed trains
/// on the tracks, and may wait anywhere for nothing, so every real path keeps within them.
/// </summary>
internal sealed class UnavoidableRuns
{
    private readonly PathProblem problem;
    private readonly RouteNode[] nodes;
    private readonly int[] earliest;
    private readonly int[] latest;

    private UnavoidableRuns(PathProblem problem, CandidateTrain candidate, RouteGraph walks)
    {
        (this.problem, nodes) = (problem, walks.Nodes);
        earliest = [.. nodes.Select((_, node) => node == 0 ? candidate.Window.From : Ratio.Cap)];
        latest = [.. nodes.Select((_, node) => node == nodes.Length - 1 ? candidate.Window.To : -Ratio.Cap)];
    }

    public static List<UnavoidableRun> Of(
        CandidateTrain candidate,
        PathProblem problem,
        RouteFinder routes,
        Deadline deadline
    )
    {
        UnavoidableRuns passages = new(
            problem,
            candidate,
            routes.AllWalks(candidate.FreeRun!, candidate.FreeRun!.WindowSeconds)
        );
        while (passages.Tighten())
        {
            if (deadline.HasPassed)
            {
                return [];
            }
        }

        // An unavoidable section lies on the known path too.
        (int Node, UnavoidableRun Passage)[] usable = [.. passages.Usable(candidate.Index)];
        int[] known = [.. candidate.PathAlone!.Runs.Select(run => run.Track)];
        List<RouteArc>[] onward = [.. passages.nodes.Select(_ => new List<RouteArc>())];
        Array.ForEach(usable, use => onward[use.Node].Add(use.Passage.Way));
        return
        [
            .. from use in usable
            group use.Passage by use.Passage.Way.FirstTrack into way
            let first = way.First()
            where
                known.Any(lane => lane >= way.Key && lane < way.Key + first.Way.TrackCount)
                && !HasWayRound(onward, way.Key)
            select first with
            {
                Entry = new(way.Min(p => p.Entry.From), way.Max(p => p.Entry.To)),
                EarliestExit = way.Min(p => p.EarliestExit),
            },
        ];
    }

    private static bool HasWayRound(List<RouteArc>[] onward, int firstLane)
    {
        bool[] seen = new bool[onward.Length];
        Stack<int> open = new([0]);
        while (open.TryPop(out int node))
        {
            foreach (RouteArc arc in onward[node])
            {
                if (arc.FirstTrack != firstLane && !seen[arc.To])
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
            foreach (RouteArc arc in earliest[forwards] < Ratio.Cap ? nodes[forwards].Arcs : [])
            {
                int exit = EarliestRun(forwards, arc).Exit;
                changed |= exit < earliest[arc.To];
                earliest[arc.To] = Math.Min(earliest[arc.To], exit);
            }

            foreach (RouteArc arc in nodes[backwards].Arcs)
            {
                int entry = LatestEntry(backwards, arc);
                changed |= entry > latest[backwards];
                latest[backwards] = Math.Max(latest[backwards], entry);
            }
        }

        return changed;
    }

    private IEnumerable<(int Node, UnavoidableRun Passage)> Usable(int demand) =>
        from node in Enumerable.Range(0, nodes.Length)
        from arc in nodes[node].Arcs
        let run = EarliestRun(node, arc)
        let entry = new Interval(run.Enter, LatestEntry(node, arc))
        where entry.From <= entry.To
        select (node, new UnavoidableRun(demand, arc, entry, run.Exit));

    private (int Enter, int Exit) EarliestRun(int node, RouteArc arc)
    {
        int most = arc.Most + problem.Model.Settings.StartSeconds + problem.Model.Settings.StopSeconds;
        (int Enter, int Exit) best = (int.MaxValue, int.MaxValue);
        foreach (TrackOccupation lane in problem.FixedTraffic.Tracks.AsSpan(arc.FirstTrack, arc.TrackCount))
        {
            (int enter, int exit) = lane.EarliestRun(earliest[node], Least(node, arc), most);
            best = (Math.Min(best.Enter, enter), Math.Min(best.Exit, exit));
        }

        return best;
    }

    private int LatestEntry(int node, RouteArc arc)
    {
        int best = int.MinValue;
        foreach (TrackOccupation lane in problem.FixedTraffic.Tracks.AsSpan(arc.FirstTrack, arc.TrackCount))
        {
            best = Math.Max(best, lane.LatestEntry(latest[arc.To], Least(node, arc)));
        }

        return best;
    }

    private int Least(int node, RouteArc arc) =>
        arc.Least
        + (node == 0 ? problem.Model.Settings.StartSeconds : 0)
        + (arc.To == nodes.Length - 1 ? problem.Model.Settings.StopSeconds : 0);
}
