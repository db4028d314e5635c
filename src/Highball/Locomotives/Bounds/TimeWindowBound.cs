using Highball.Model;
using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;
using Highball.Pathfinding;
using Highball.Paths;

namespace Highball.Locomotives;

/// <summary>
/// The fewest locomotives that could haul some trains at any times within their windows. Classes, hauls, maintenance
/// and conflicts are ignored.
/// </summary>
internal static class TimeWindowBound
{
    /// <param name="paths">The demands.</param>
    /// <param name="hauled">The freight trains, fixed and planned.</param>
    /// <param name="deadline">After it, the weaker of the two bounds must do.</param>
    public static int Bound(PathProblem paths, IEnumerable<Train> hauled, Deadline deadline)
    {
        Dictionary<string, CandidateTrain> requests = paths
            .Candidates.Where(candidate => candidate.CataloguePath is null)
            .ToDictionary(candidate => candidate.Request.Id);
        WindowedTrain[] jobs =
        [
            .. hauled.SelectMany(train =>
                requests.TryGetValue(train.Id, out CandidateTrain? candidate)
                    ? Enumerable.Repeat(
                        new WindowedTrain(
                            train,
                            candidate.Window,
                            candidate.LeastJourney,
                            candidate.FreeRun?.LeastJourney ?? 0
                        ),
                        candidate.Request.Traction.Locomotives
                    )
                    : Enumerable.Repeat(Fixed(train), train.Traction.Locomotives)
            ),
        ];
        bool staysAboard = !paths.Model.Network.Stations.Any(station => station.AllowsLocoChange);
        return Math.Max(
            ByWork(jobs),
            staysAboard && jobs.Length <= FleetRetiming.MostJobs ? ByMatching(jobs, paths, deadline) : 0
        );
    }

    private static WindowedTrain Fixed(Train train) =>
        new(
            train,
            new(train.Visits[0].Departure.Seconds, train.Visits[^1].Arrival.Seconds),
            train.JourneySeconds,
            train.Visits.Zip(train.Visits.Skip(1)).Sum(run => run.Second.Arrival.Seconds - run.First.Departure.Seconds)
        );

    /// <summary>
    /// In any period, the trains must do the running for which their windows leave no room outside it.
    /// </summary>
    private static int ByWork(WindowedTrain[] jobs)
    {
        const int Steps = 100;
        (int first, int last) =
            jobs.Length == 0 ? (0, 0) : (jobs.Min(job => job.Window.From), jobs.Max(job => job.Window.To));
        (long best, int step) = (0, 1 + ((last - first) / Steps));
        for (int from = first; from < last; from += step)
        {
            for (int length = 600; length <= 2 * (last - from); length *= 2)
            {
                long work = jobs.Sum(job =>
                    (long)
                        Math.Max(
                            0,
                            job.Running
                                - Math.Max(0, from - job.Window.From)
                                - Math.Max(0, job.Window.To - from - length)
                        )
                );
                best = Math.Max(best, (work + length - 1) / length);
            }
        }

        return (int)best;
    }

    /// <summary>
    /// One train may follow another if it could with the first as early, and itself as late, as can be.
    /// </summary>
    private static int ByMatching(WindowedTrain[] jobs, PathProblem paths, Deadline deadline)
    {
        int turnaround = paths.Model.TurnaroundSeconds;

        // A locomotive may ride with a train whose times are given, however fast those are.
        RelaxedRunningTimes times = paths.Model.QuickestLocomotiveMoves();
        (Matching matching, QuickestTimes distances) = (new(jobs.Length, jobs.Length), new(paths.Model));
        int[] origins = Array.ConvertAll(jobs, job => job.Train.Visits[0].Station.Index);
        foreach (
            IGrouping<int, (int Index, WindowedTrain Item)> ending in jobs.Index()
                .GroupBy(job => job.Item.Train.Visits[^1].Station.Index)
        )
        {
            if (deadline.HasPassed)
            {
                return 0;
            }

            distances.SearchFrom(ending.Key, times, QuickestTimes.Everywhere);
            foreach ((int index, WindowedTrain before) in ending)
            {
                for (int next = 0; next < jobs.Length; next++)
                {
                    long gap =
                        turnaround + (origins[next] == ending.Key ? 0 : (long)distances[origins[next]] + turnaround);
                    matching.Set(
                        index,
                        next,
                        before.Train != jobs[next].Train
                            && before.Window.From + before.Journey + gap <= jobs[next].Window.To - jobs[next].Journey
                    );
                }
            }
        }

        return jobs.Length - matching.Largest();
    }

    /// <summary>
    /// One locomotive's work on a train, whose journey, and whose time on sections, are no less than these.
    /// </summary>
    private sealed record WindowedTrain(Train Train, Interval Window, int Journey, int Running);
}
