using Highball.Occupation;
using Highball.Operations;
using Highball.Pathfinding;

namespace Highball.Paths;

/// <summary>For each directed track, the candidates that might want that track in either direction, and when.</summary>
internal sealed class CompetingTrains
{
    private readonly OperatingModel model;
    private readonly List<(int Candidate, Interval When)>[] byTrack;

    public CompetingTrains(PathProblem problem)
    {
        model = problem.Model;
        byTrack = Array.ConvertAll(model.Tracks, _ => new List<(int, Interval)>());
        foreach (CandidateTrain candidate in problem.Runnable())
        {
            if (candidate.Routes!.OnlyPath is TimedPath path)
            {
                foreach (TimedRun run in path.Runs)
                {
                    Add(model.Tracks[run.Track], candidate, new Interval(run.Enter, run.Exit));
                }
            }
            else
            {
                AddRoutes(candidate, candidate.Routes.Nodes);
            }
        }
    }

    public List<(int Candidate, Interval When)> On(int track) => byTrack[track];

    private void AddRoutes(CandidateTrain candidate, RouteNode[] nodes)
    {
        int[] earliest = new int[nodes.Length];
        Array.Fill(earliest, Seconds.Endless);
        earliest[0] = candidate.Window.From;
        for (int node = 0; node < nodes.Length; node++)
        {
            foreach (RouteArc arc in nodes[node].Arcs)
            {
                earliest[arc.To] = Math.Min(earliest[arc.To], earliest[node] + arc.Time.PassPass);
                Interval when = new(earliest[node], candidate.Window.To - nodes[arc.To].ToGo);
                foreach (DirectedTrack track in model.TracksOf(model.DirectedSections[arc.Section]))
                {
                    Add(track, candidate, when);
                }
            }
        }
    }

    private void Add(DirectedTrack track, CandidateTrain candidate, Interval when)
    {
        byTrack[track.Index].Add((candidate.Index, when));
        if (track.ServesBothDirections)
        {
            byTrack[track.Opposite].Add((candidate.Index, when));
        }
    }
}
