using System.Runtime.InteropServices;
using Highball.Occupation;
using Highball.Optimization;
using Highball.Pathfinding;

namespace Highball.Paths;

/// <summary>
/// Proposes the moves of the search. Each starts from one demand, which is rejected or delayed, and makes room for it:
/// it either lifts the trains around its path, or takes the path that displaces the fewest. The lifted trains are put
/// back one by one, and one that finds no room may displace others in turn. Rejected demands then try the room that
/// was freed.
/// </summary>
internal sealed class RuinAndRecreate(
    PathProblem problem,
    Schedule schedule,
    CompetingTrains rivals,
    AnnealingParameters parameters,
    Rng rng
)
{
    private const int MostLifted = 14;
    private const int MostRivalsTried = 3;
    private const int MostSecondsYielded = 200;
    private const int NearbySeconds = 3000;

    // The price in seconds of displacing a train on one section: to run at all, and merely to run quicker.
    private const int TollToRun = 5000;
    private const int TollToHurry = 800;

    private readonly CandidateTrain[] demands = problem.Trains;
    private readonly List<CandidateTrain> candidates = problem.Runnable();
    private readonly PathSearch search = new(problem.Model);
    private readonly DisplacementPenalties penalties = new(problem.FixedTraffic, problem.Trains.Length);
    private readonly TrialMove trial = new(problem.Trains, schedule, parameters.Worth);
    private readonly List<int> waiting = [];
    private readonly List<int> choices = [];
    private double allowedLoss;

    /// <summary>
    /// Tries a move that loses at most <paramref name="mostLoss"/>, and leaves the schedule as it was.
    /// </summary>
    public ScheduleMove? Propose(List<int> rejected, double mostLoss)
    {
        allowedLoss = mostLoss;
        waiting.Clear();
        MakeRoomFor(
            rejected.Count > 0 && rng.Chance(parameters.RejectedShare) ? demands[rng.Pick(rejected)] : PickMuchDelayed()
        );
        bool accepted = PutBack();
        if (accepted && rejected.Count > 0)
        {
            OfferFreedRoom();
        }

        trial.Touched.ForEach(demand => penalties.Bar(demand, false));
        return trial.End(accepted && trial.Loss <= allowedLoss);
    }

    /// <summary>The most delayed of a few, where there is the most to gain.</summary>
    private CandidateTrain PickMuchDelayed()
    {
        CandidateTrain pick = PickDelayed();
        for (int drawn = 1; drawn < 3; drawn++)
        {
            CandidateTrain other = PickDelayed();
            pick = Delay(other) > Delay(pick) ? other : pick;
        }

        return pick;
    }

    private int? Delay(CandidateTrain candidate) => schedule[candidate.Index]?.Journey - candidate.PathAlone!.Journey;

    private CandidateTrain PickDelayed()
    {
        CandidateTrain pick = rng.Pick(candidates);
        for (int tries = 1; tries < 10 && Delay(pick) == 0; tries++)
        {
            pick = rng.Pick(candidates);
        }

        return pick;
    }

    private void MakeRoomFor(CandidateTrain candidate)
    {
        TimedPath? own = schedule[candidate.Index];
        trial.Lift(candidate.Index);
        bool displaces = rng.Chance(0.4);
        if (!displaces)
        {
            LiftNear(own ?? AnywhereInWindow(candidate), rng.Between(1, MostLifted));
        }
        else if (Displace(candidate, own is null ? TollToRun : TollToHurry) is TimedPath taken)
        {
            LiftNear(taken, rng.Between(0, 2));
        }

        rng.Shuffle(CollectionsMarshal.AsSpan(waiting));
        if (!displaces)
        {
            waiting.Insert(own is null ? 0 : rng.Between(0, waiting.Count), candidate.Index);
        }
    }

    private TimedPath AnywhereInWindow(CandidateTrain candidate)
    {
        int shift = rng.Between(
            candidate.Window.From - candidate.PathAlone!.Departure,
            candidate.Window.To - candidate.PathAlone.Arrival
        );
        return new(
            Array.ConvertAll(candidate.PathAlone.Runs, run => new TimedRun(
                run.Track,
                run.Enter + shift,
                run.Exit + shift
            ))
        );
    }

    /// <summary>Lifts trains that run close to the path, either all along it or around one place.</summary>
    private void LiftNear(TimedPath path, int count)
    {
        int centre = rng.Next(path.Runs.Length);
        int spread = rng.Chance(0.5) ? 2 : path.Runs.Length;
        int seconds = rng.Between(NearbySeconds / 4, NearbySeconds);
        for (int attempts = 3 * count; attempts > 0 && count > 0; attempts--)
        {
            TimedRun run = path.Runs[
                rng.Between(Math.Max(0, centre - spread), Math.Min(path.Runs.Length - 1, centre + spread))
            ];
            choices.Clear();
            schedule.Traffic.FindPlannedNear(run, seconds, choices);
            choices.RemoveAll(trial.HasTouched);
            if (choices.Count > 0)
            {
                Lift(rng.Pick(choices));
                count--;
            }
        }
    }

    private void Lift(int demand)
    {
        trial.Lift(demand);
        waiting.Add(demand);
    }

    /// <summary>Places a lifted demand on a path through planned trains, and lifts those.</summary>
    private TimedPath? Displace(CandidateTrain candidate, int mostToll)
    {
        int toll = (int)(mostToll * Math.Pow(0.12, rng.NextDouble()));
        penalties.Draw(rng, toll);
        int costLimit = Math.Max(LongestAffordable(candidate), candidate.PathAlone!.Journey) + (4 * toll);
        TimedPath? path = search.DrawAtRandom(
            candidate.Routes!,
            schedule.Traffic,
            candidate.Window,
            costLimit,
            toll * rng.NextDouble(),
            rng,
            penalties
        );
        while (path is not null && !schedule.Traffic.Fits(path))
        {
            // Every train in the way on a track must go. At a full station one will do, and it may be among those.
            List<Conflict> clashes = schedule.Traffic.Conflicts(path);
            clashes.RemoveAll(conflict => !Owners.IsPlanned(conflict.Owner));
            foreach (
                Conflict conflict in clashes.TrueForAll(conflict => conflict.IsAtStation)
                    ? [rng.Pick(clashes)]
                    : clashes.FindAll(conflict => !conflict.IsAtStation)
            )
            {
                if (schedule[conflict.Owner] is not null)
                {
                    Lift(conflict.Owner);
                }
            }
        }

        trial.Place(candidate.Index, path);
        penalties.Bar(candidate.Index, true);
        return path;
    }

    /// <returns>False as soon as the move has lost too much.</returns>
    private bool PutBack()
    {
        int displacements = rng.Between(0, parameters.MostDisplacements);
        bool pushes = rng.Chance(parameters.PushShare);
        double noise = pushes || rng.Chance(0.5) ? 0 : parameters.Noise * rng.NextDouble();
        for (int next = 0; next < waiting.Count && trial.Loss <= allowedLoss; next++)
        {
            CandidateTrain candidate = demands[waiting[next]];
            int longest = LongestAffordable(candidate);
            if (pushes && displacements > 0 && trial.Before(candidate.Index) is TimedPath before)
            {
                longest = Math.Min(longest, before.Journey + rng.Between(0, MostSecondsYielded));
            }

            TimedPath? path = search.DrawAtRandom(
                candidate.Routes!,
                schedule.Traffic,
                candidate.Window,
                longest,
                noise,
                rng
            );
            if (path is null && displacements-- > 0)
            {
                Displace(candidate, longest < candidate.WindowSeconds ? TollToHurry : TollToRun);
            }
            else
            {
                trial.Place(candidate.Index, path);
            }
        }

        return trial.Loss <= allowedLoss;
    }

    private int LongestAffordable(CandidateTrain candidate) =>
        (int)Math.Clamp(candidate.PathAlone!.Journey + allowedLoss - trial.Loss, 0, candidate.WindowSeconds);

    private void OfferFreedRoom()
    {
        choices.Clear();
        foreach (int demand in trial.Touched)
        {
            if (trial.Before(demand) is TimedPath left && !TimedPath.Same(left, schedule[demand]))
            {
                TimedRun run = rng.Pick(left.Runs);
                foreach ((int rival, Interval when) in rivals.On(run.Track))
                {
                    if (
                        when.From <= run.Exit
                        && run.Enter <= when.To
                        && schedule[rival] is null
                        && !trial.HasTouched(rival)
                        && !choices.Contains(rival)
                    )
                    {
                        choices.Add(rival);
                    }
                }
            }
        }

        rng.Shuffle(CollectionsMarshal.AsSpan(choices));
        foreach (int rival in CollectionsMarshal.AsSpan(choices)[..Math.Min(choices.Count, MostRivalsTried)])
        {
            if (
                search.DrawAtRandom(
                    demands[rival].Routes!,
                    schedule.Traffic,
                    demands[rival].Window,
                    PathSearch.NoLimit,
                    0,
                    rng
                )
                is TimedPath path
            )
            {
                trial.Lift(rival);
                trial.Place(rival, path);
            }
        }
    }
}
