using Highball.Occupation;
using Highball.Operations;
using Highball.Pathfinding;

namespace Highball.Paths;

/// <summary>For each lane, the demands that might want its track, and when.</summary>
internal sealed class CompetingTrains
{
    private readonly List<(int Demand, Interval When)>[] byLane;

    public CompetingTrains(PathProblem problem)
    {
        byLane = [.. problem.Model.Tracks.Select(_ => new List<(int, Interval)>())];
        foreach (CandidateTrain candidate in problem.Runnable())
        {
            RouteNode[] nodes = candidate.Routes!.Nodes;
            int[] earliest = [.. nodes.Select((_, node) => node == 0 ? candidate.Window.From : Ratio.Cap)];
            foreach (
                (int node, RouteArc arc) in nodes
                    .Index()
                    .SelectMany(node => node.Item.Arcs.Select(arc => (node.Index, arc)))
            )
            {
                earliest[arc.To] = Math.Min(earliest[arc.To], earliest[node] + arc.Least);
                Interval when = new(earliest[node], candidate.Window.To - nodes[arc.To].ToGo);
                foreach (DirectedTrack track in problem.Model.Tracks.AsSpan(arc.FirstTrack, arc.TrackCount))
                {
                    Add(track, candidate, when);
                }
            }

            Array.ForEach(candidate.Routes.OnlyPath?.Runs ?? [], run =>
                Add(problem.Model.Tracks[run.Track], candidate, new(run.Enter, run.Exit))
            );
        }
    }

    public List<(int Demand, Interval When)> On(int lane) => byLane[lane];

    private void Add(DirectedTrack track, CandidateTrain candidate, Interval when)
    {
        byLane[track.Index].Add((candidate.Index, when));
        if (track.Opposite >= 0)
        {
            byLane[track.Opposite].Add((candidate.Index, when));
        }
    }
}
