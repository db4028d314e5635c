using Highball.Model;
using Highball.Optimization;

namespace Highball.Paths;

/// <summary>Says what displaced each catalogue path that was not chosen.</summary>
internal static class Displacements
{
    public static Rejection[] Explain(PathProblem problem, Schedule schedule, int threads)
    {
        Demand[] unchosen =
        [
            .. problem.Demands.Where(demand => demand.Offer is not null && schedule[demand.Index] is null),
        ];
        Rejection[] explained = new Rejection[unchosen.Length];
        Cores.ForEach([.. Enumerable.Range(0, unchosen.Length).Chunk(256)], threads, Deadline.Never, chunk =>
            Array.ForEach(chunk, i => explained[i] = Explain(unchosen[i], problem, schedule))
        );
        return explained;
    }

    private static Rejection Explain(Demand demand, PathProblem problem, Schedule schedule)
    {
        TimedPath path = demand.Routes!.OnlyPath!;
        List<Clash> clashes = demand.IsHopeless
            ? problem.FixedTraffic.Clashes(path)
            : schedule.Traffic.Clashes(path).FindAll(clash => Owners.IsPlanned(clash.Owner));
        Obstacle[] obstacles =
        [
            .. clashes.DistinctBy(clash => clash.Owner).Select(clash => problem.ToObstacle(clash, path)),
        ];
        (RejectionReason reason, string cause) = clashes switch
        {
            [] => (RejectionReason.Undecided, "The method left it out, although it fits."),
            _ when demand.IsHopeless => (
                RejectionReason.Blocked,
                clashes.Exists(clash => Owners.IsClosure(clash.Owner))
                    ? "It runs over a closed section."
                    : "It conflicts with fixed trains."
            ),
            [{ IsOption: true }, ..] => (
                RejectionReason.Outbid,
                $"{obstacles[0].Train} was chosen instead for {demand.Offer!.OptionOf}."
            ),
            _ => (RejectionReason.Outbid, "Planned trains displaced it."),
        };
        return new(
            demand.Request.Id,
            reason,
            cause + Explainer.InTheWay(Array.FindAll(obstacles, obstacle => !obstacle.IsOption))
        )
        {
            Obstacles = obstacles,
            WantedPath = demand.Offer!.Train,
        };
    }
}
