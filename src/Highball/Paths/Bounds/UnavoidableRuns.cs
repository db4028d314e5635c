using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;
using Highball.Pathfinding;

namespace Highball.Paths;

/// <summary>A directed section that a request runs over on every path that it has.</summary>
/// <param name="Candidate">The request's index.</param>
/// <param name="Rules">The request's rules.</param>
/// <param name="Section">The index of the directed section.</param>
/// <param name="Entry">The train enters within this interval.</param>
/// <param name="EarliestExit">It leaves no earlier than this.</param>
internal readonly record struct UnavoidableRun(
    int Candidate,
    TrainRules Rules,
    int Section,
    Interval Entry,
    int EarliestExit
);

/// <summary>
/// Finds a request's unavoidable runs. Their times come from a relaxation in which the train meets only the fixed
/// trains on the tracks, and may wait anywhere for nothing, so every real path keeps within them.
/// </summary>
internal sealed class UnavoidableRuns
{
    private readonly Traffic fixedTraffic;
    private readonly CandidateTrain request;
    private readonly RouteGraph allRoutes;
    private readonly RouteNode[] nodes;

    // By node: the train gets there no earlier, and must leave no later.
    private readonly int[] earliest;
    private readonly int[] latest;

    // By node: what has changed, so that a sweep looks only at the arcs that could give a new time.
    private readonly bool[] isEarliestNew;
    private readonly int[] sweepThatRaisedLatest;
    private int sweep;

    private UnavoidableRuns(Traffic fixedTraffic, CandidateTrain request, RouteGraph allRoutes)
    {
        this.fixedTraffic = fixedTraffic;
        this.request = request;
        this.allRoutes = allRoutes;
        nodes = allRoutes.Nodes;
        earliest = new int[nodes.Length];
        latest = new int[nodes.Length];
        Array.Fill(earliest, Seconds.Endless);
        Array.Fill(latest, -Seconds.Endless);
        earliest[0] = request.Window.From;
        latest[^1] = request.Window.To;
        isEarliestNew = new bool[nodes.Length];
        isEarliestNew[0] = true;
        sweepThatRaisedLatest = new int[nodes.Length];
        Array.Fill(sweepThatRaisedLatest, -1);
        sweepThatRaisedLatest[^1] = 0;
    }

    /// <summary>The runs of a request that has a path alone. There are none if the deadline comes first.</summary>
    public static List<UnavoidableRun> Of(
        CandidateTrain request,
        Traffic fixedTraffic,
        RouteFinder routes,
        Deadline deadline
    )
    {
        RouteGraph allRoutes = routes.AllRoutesOf(request.FreeRun!, request.Window.Length);
        UnavoidableRuns relaxation = new(fixedTraffic, request, allRoutes);
        while (relaxation.TightenTimes())
        {
            if (deadline.HasPassed)
            {
                return [];
            }
        }

        return relaxation.Collect();
    }

    /// <summary>Whether the arcs join the first node to the last without using a section.</summary>
    private static bool HasWayRound(List<RouteArc>[] arcsFrom, int section)
    {
        bool[] isReached = new bool[arcsFrom.Length];
        Stack<int> open = new([0]);
        while (open.TryPop(out int node))
        {
            foreach (RouteArc arc in arcsFrom[node])
            {
                if (arc.Section != section && !isReached[arc.To])
                {
                    isReached[arc.To] = true;
                    open.Push(arc.To);
                }
            }
        }

        return isReached[^1];
    }

    /// <summary>Makes one sweep forwards and one backwards. Returns whether any time changed.</summary>
    private bool TightenTimes()
    {
        sweep++;
        bool isAnyEarlier = SweepForwards();
        bool isAnyLater = SweepBackwards();
        return isAnyEarlier || isAnyLater;
    }

    private bool SweepForwards()
    {
        bool hasChanged = false;
        for (int node = 0; node < nodes.Length; node++)
        {
            if (!isEarliestNew[node])
            {
                continue;
            }

            isEarliestNew[node] = false;
            foreach (ref readonly RouteArc arc in nodes[node].Arcs.AsSpan())
            {
                int exit = EarliestCrossing(node, arc).Exit;
                if (exit < earliest[arc.To])
                {
                    earliest[arc.To] = exit;
                    isEarliestNew[arc.To] = true;
                    hasChanged = true;
                }
            }
        }

        return hasChanged;
    }

    private bool SweepBackwards()
    {
        bool hasChanged = false;
        for (int node = nodes.Length - 1; node >= 0; node--)
        {
            foreach (ref readonly RouteArc arc in nodes[node].Arcs.AsSpan())
            {
                if (sweepThatRaisedLatest[arc.To] < sweep - 1)
                {
                    continue;
                }

                int entry = LatestEntry(node, arc);
                if (entry > latest[node])
                {
                    latest[node] = entry;
                    sweepThatRaisedLatest[node] = sweep;
                    hasChanged = true;
                }
            }
        }

        return hasChanged;
    }

    private List<UnavoidableRun> Collect()
    {
        List<RouteArc>[] usableArcs = Array.ConvertAll(nodes, _ => new List<RouteArc>());
        List<UnavoidableRun> possibleRuns = [];
        for (int node = 0; node < nodes.Length; node++)
        {
            foreach (RouteArc arc in nodes[node].Arcs)
            {
                (int enter, int exit) = EarliestCrossing(node, arc);
                Interval entry = new(enter, LatestEntry(node, arc));
                if (entry.From <= entry.To)
                {
                    usableArcs[node].Add(arc);
                    possibleRuns.Add(new UnavoidableRun(request.Index, allRoutes.Rules, arc.Section, entry, exit));
                }
            }
        }

        // An unavoidable section lies on the known path too, so only those sections need the test for a way round.
        DirectedTrack[] tracks = fixedTraffic.Model.Tracks;
        HashSet<int> onKnownPath = [.. request.PathAlone!.Runs.Select(run => tracks[run.Track].DirectedSection)];
        List<UnavoidableRun> unavoidable = [];
        foreach (IGrouping<int, UnavoidableRun> runs in possibleRuns.GroupBy(run => run.Section))
        {
            if (onKnownPath.Contains(runs.Key) && !HasWayRound(usableArcs, runs.Key))
            {
                Interval entry = new(runs.Min(run => run.Entry.From), runs.Max(run => run.Entry.To));
                unavoidable.Add(runs.First() with { Entry = entry, EarliestExit = runs.Min(run => run.EarliestExit) });
            }
        }

        return unavoidable;
    }

    private (int Enter, int Exit) EarliestCrossing(int node, in RouteArc arc) =>
        fixedTraffic.EarliestCrossing(
            SectionOf(arc),
            allRoutes.Rules,
            earliest[node],
            Least(node, arc),
            arc.Time.Longest
        );

    private int LatestEntry(int node, in RouteArc arc) =>
        fixedTraffic.LatestEntry(SectionOf(arc), allRoutes.Rules, latest[arc.To], Least(node, arc));

    private DirectedSection SectionOf(in RouteArc arc) => fixedTraffic.Model.DirectedSections[arc.Section];

    /// <summary>The only stands that are certain are those at the train's ends.</summary>
    private int Least(int node, in RouteArc arc)
    {
        int start = node == 0 ? arc.Time.StartLoss : 0;
        int stop = arc.To == nodes.Length - 1 ? arc.Time.StopLoss : 0;
        return start + arc.Time.PassPass + stop;
    }
}
