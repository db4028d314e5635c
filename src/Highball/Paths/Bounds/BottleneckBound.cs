using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;
using Highball.Pathfinding;

namespace Highball.Paths;

/// <summary>
/// Proves that some weight is lost where demands that could each run alone can't all run together.
/// <para>
/// A crowd is a set of demands that must all pass one section, and of which some number must stay out: more of them
/// must enter within a period than the headway and the fixed trains admit, or two oppose each other on a single track
/// with no time to go one after the other. Each demand's weight is shared out among the crowds that it is in, and each
/// crowd loses at least its lightest shares, so the losses add up without counting anything twice.
/// </para>
/// </summary>
internal sealed class BottleneckBound(PathProblem problem)
{
    public decimal UnavoidableLoss(int threads, Deadline deadline)
    {
        // Leaving demands or sections out for lack of time only weakens the bound.
        List<UnavoidableRun>?[] passages = new List<UnavoidableRun>?[problem.Trains.Length];
        Cores.ForEach(
            problem.Runnable().FindAll(candidate => candidate.CataloguePath is null),
            threads,
            deadline.Share(0.7),
            () => new RouteFinder(problem.Model),
            (candidate, routes) => passages[candidate.Index] = UnavoidableRuns.Of(candidate, problem, routes, deadline)
        );
        ILookup<int, UnavoidableRun> byWay = passages
            .SelectMany(list => list ?? [])
            .ToLookup(passage => passage.Way.FirstTrack);
        List<Crowd> crowds = [];
        foreach (IGrouping<int, UnavoidableRun> way in byWay.TakeWhile(_ => !deadline.HasPassed))
        {
            DirectedTrack track = problem.Model.Tracks[way.Key];
            crowds.AddRange(Crowded([.. way], track.Separation.Headway, deadline));
            if (track.Opposite > track.Index && byWay.Contains(track.Opposite))
            {
                UnavoidableRun[] both = [.. way, .. byWay[track.Opposite]];
                crowds.AddRange(
                    Crowded(
                        both,
                        Math.Min(track.Separation.Headway, both.Min(p => p.Way.Least) + track.Separation.Clearance),
                        deadline
                    )
                );
                crowds.AddRange(HeadOn(way, byWay[track.Opposite], track.Separation.Clearance));
            }
        }

        return Loss(crowds);
    }

    private static IEnumerable<Crowd> HeadOn(
        IEnumerable<UnavoidableRun> oneWay,
        IEnumerable<UnavoidableRun> otherWay,
        int clearance
    ) =>
        oneWay.SelectMany(one =>
            otherWay
                .Where(other =>
                    other.Demand != one.Demand
                    && one.EarliestExit + clearance > other.Entry.To
                    && other.EarliestExit + clearance > one.Entry.To
                )
                .Take(20)
                .Select(other => new Crowd([one.Demand, other.Demand], 1))
        );

    /// <summary>For each start of a period, the end that leaves the most demands out.</summary>
    /// <param name="passages">Passages over one section: in one direction, or in both over a single track.</param>
    /// <param name="separation">No two of them enter one track closer together than this.</param>
    /// <param name="deadline">When to give up.</param>
    private IEnumerable<Crowd> Crowded(UnavoidableRun[] passages, int separation, Deadline deadline)
    {
        UnavoidableRun[] byEnd =
        [
            .. passages.DistinctBy(passage => passage.Demand).OrderBy(passage => passage.Entry.To),
        ];
        int least = passages.Min(passage => passage.Way.Least);
        int most =
            passages.Max(passage => passage.Way.Most)
            + problem.Model.Settings.StartSeconds
            + problem.Model.Settings.StopSeconds;
        TrackOccupation[][] tracks =
        [
            .. passages
                .Select(passage => passage.Way)
                .DistinctBy(way => way.FirstTrack)
                .SelectMany(way => Enumerable.Range(way.FirstTrack, way.TrackCount))
                .GroupBy(lane => problem.Model.Tracks[lane].Number, lane => problem.FixedTraffic.Tracks[lane])
                .Select(lanes => lanes.ToArray()),
        ];
        foreach (
            int start in byEnd
                .Select(passage => passage.Entry.From)
                .Distinct()
                .TakeWhile(_ => separation > 0 && !deadline.HasPassed)
        )
        {
            // Entering each track as early as possible, again and again, fits the most trains into any period.
            int[] nextEntry = Array.ConvertAll(tracks, track => NextEntry(track, start));
            int[] within = [.. Enumerable.Range(0, byEnd.Length).Where(i => byEnd[i].Entry.From >= start)];
            (int Size, int Out) best = (0, 0);
            for (int size = 1, places = 0; size <= within.Length && within.Length - places > best.Out; size++)
            {
                for (int track = 0; track < tracks.Length; track++)
                {
                    for (; nextEntry[track] <= byEnd[within[size - 1]].Entry.To && places < within.Length; places++)
                    {
                        nextEntry[track] = NextEntry(tracks[track], nextEntry[track] + separation);
                    }
                }

                best = size - places > best.Out ? (size, size - places) : best;
            }

            if (best.Out > 0)
            {
                yield return new([.. within.Take(best.Size).Select(i => byEnd[i].Demand)], best.Out);
            }
        }

        int NextEntry(TrackOccupation[] track, int time) =>
            Math.Min(
                track[0].EarliestRun(time, least, most).Enter,
                track.Length > 1 ? track[1].EarliestRun(time, least, most).Enter : int.MaxValue
            );
    }

    private decimal Loss(List<Crowd> crowds)
    {
        decimal[] unshared = [.. problem.Trains.Select(candidate => candidate.Weight)];
        decimal loss = 0;
        foreach (
            Crowd crowd in crowds
                .OrderByDescending(crowd => (double)crowd.Out / crowd.Demands.Length)
                .ThenByDescending(crowd => crowd.Out)
        )
        {
            decimal[] lightest = [.. crowd.Demands.Select(demand => unshared[demand]).Order().Take(crowd.Out)];
            loss += lightest.Sum();
            Array.ForEach(crowd.Demands, demand => unshared[demand] -= Math.Min(unshared[demand], lightest[^1]));
        }

        return loss;
    }

    /// <summary>Demands of which at least <paramref name="Out"/> do not run, in any plan.</summary>
    private sealed record Crowd(int[] Demands, int Out);
}
