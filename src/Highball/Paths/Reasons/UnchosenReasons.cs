using Highball.Model;
using Highball.Occupation;
using Highball.Optimization;

namespace Highball.Paths;

/// <summary>Says what displaced each catalogue path that was not chosen.</summary>
internal static class UnchosenReasons
{
    public static Rejection[] Explain(PathProblem problem, Schedule schedule, int threads)
    {
        CandidateTrain[] unchosen =
        [
            .. problem.Trains.Where(candidate =>
                candidate.CataloguePath is not null && schedule[candidate.Index] is null
            ),
        ];
        Rejection[] explained = new Rejection[unchosen.Length];
        Cores.ForEach([.. Enumerable.Range(0, unchosen.Length).Chunk(256)], threads, Deadline.Never, chunk =>
            Array.ForEach(chunk, i => explained[i] = Explain(unchosen[i], problem, schedule))
        );
        return explained;
    }

    private static Rejection Explain(CandidateTrain candidate, PathProblem problem, Schedule schedule)
    {
        TimedPath path = candidate.Routes!.OnlyPath!;
        List<Conflict> clashes = candidate.CannotRun
            ? problem.FixedTraffic.Conflicts(path)
            : schedule.Traffic.Conflicts(path).FindAll(conflict => Owners.IsPlanned(conflict.Owner));
        Obstacle[] obstacles =
        [
            .. clashes.DistinctBy(conflict => conflict.Owner).Select(conflict => problem.ToObstacle(conflict, path)),
        ];
        (RejectionReason reason, string cause) = clashes switch
        {
            [] => (RejectionReason.Undecided, "The method left it out, although it fits."),
            _ when candidate.CannotRun => (
                RejectionReason.Blocked,
                clashes.Exists(conflict => Owners.IsClosure(conflict.Owner))
                    ? "It runs over a closed section."
                    : "It conflicts with fixed trains."
            ),
            [{ IsOption: true }, ..] => (
                RejectionReason.Outbid,
                $"{obstacles[0].Train} was chosen instead for {candidate.CataloguePath!.OptionOf}."
            ),
            _ => (RejectionReason.Outbid, "Planned trains displaced it."),
        };
        return new(
            candidate.Request.Id,
            reason,
            cause + RejectionReasons.InTheWay(Array.FindAll(obstacles, obstacle => !obstacle.IsOption))
        )
        {
            Obstacles = obstacles,
            WantedPath = candidate.CataloguePath!.Train,
        };
    }
}
