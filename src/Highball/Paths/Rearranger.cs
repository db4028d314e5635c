using System.Runtime.InteropServices;
using Highball.Optimization;

namespace Highball.Paths;

/// <summary>
/// Proposes the moves of the search. Each starts from one demand, which is rejected or delayed, and makes room for it:
/// it either lifts the trains around its path, or takes the path that displaces the fewest. The lifted trains are put
/// back one by one, and one that finds no room may displace others in turn. Rejected demands then try the room that
/// was freed.
/// </summary>
internal sealed class Rearranger(PathProblem problem, Schedule schedule, Rivals rivals, Tactics tactics, Rng rng)
{
    private const int MostLifted = 14;
    private const int MostRivalsTried = 3;
    private const int MostSecondsYielded = 200;
    private const int NearbySeconds = 3000;

    // The price in seconds of displacing a train on one section: to run at all, and merely to run quicker.
    private const int TollToRun = 5000;
    private const int TollToHurry = 800;

    private readonly Demand[] demands = problem.Demands;
    private readonly List<Demand> candidates = problem.Candidates();
    private readonly PathSearch search = new(problem.Railway);
    private readonly Tolls tolls = new(problem.FixedTraffic, problem.Demands.Length);
    private readonly Trial trial = new(problem.Demands, schedule, tactics.Worth);
    private readonly List<int> waiting = [];
    private readonly List<int> choices = [];
    private double allowedLoss;

    /// <summary>
    /// Tries a move that loses at most <paramref name="mostLoss"/>, and leaves the schedule as it was.
    /// </summary>
    public Move? Propose(List<int> rejected, double mostLoss)
    {
        allowedLoss = mostLoss;
        waiting.Clear();
        MakeRoomFor(
            rejected.Count > 0 && rng.Chance(tactics.RejectedShare) ? demands[rng.Pick(rejected)] : PickMuchDelayed()
        );
        bool accepted = PutBack();
        if (accepted && rejected.Count > 0)
        {
            OfferFreedRoom();
        }

        trial.Touched.ForEach(demand => tolls.Bar(demand, false));
        return trial.End(accepted && trial.Loss <= allowedLoss);
    }

    /// <summary>The most delayed of a few, where there is the most to gain.</summary>
    private Demand PickMuchDelayed()
    {
        Demand pick = PickDelayed();
        for (int drawn = 1; drawn < 3; drawn++)
        {
            Demand other = PickDelayed();
            pick = Delay(other) > Delay(pick) ? other : pick;
        }

        return pick;
    }

    private int? Delay(Demand demand) => schedule[demand.Index]?.Journey - demand.Alone!.Journey;

    private Demand PickDelayed()
    {
        Demand pick = rng.Pick(candidates);
        for (int tries = 1; tries < 10 && Delay(pick) == 0; tries++)
        {
            pick = rng.Pick(candidates);
        }

        return pick;
    }

    private void MakeRoomFor(Demand demand)
    {
        TimedPath? own = schedule[demand.Index];
        trial.Lift(demand.Index);
        bool displaces = rng.Chance(0.4);
        if (!displaces)
        {
            LiftNear(own ?? AnywhereInWindow(demand), rng.Between(1, MostLifted));
        }
        else if (Displace(demand, own is null ? TollToRun : TollToHurry) is TimedPath taken)
        {
            LiftNear(taken, rng.Between(0, 2));
        }

        rng.Shuffle(CollectionsMarshal.AsSpan(waiting));
        if (!displaces)
        {
            waiting.Insert(own is null ? 0 : rng.Between(0, waiting.Count), demand.Index);
        }
    }

    private TimedPath AnywhereInWindow(Demand demand)
    {
        int shift = rng.Between(demand.Window.From - demand.Alone!.Departure, demand.Window.To - demand.Alone.Arrival);
        return new(Array.ConvertAll(demand.Alone.Hops, hop => new Hop(hop.Lane, hop.Enter + shift, hop.Exit + shift)));
    }

    /// <summary>Lifts trains that run close to the path, either all along it or around one place.</summary>
    private void LiftNear(TimedPath path, int count)
    {
        int centre = rng.Next(path.Hops.Length);
        int spread = rng.Chance(0.5) ? 2 : path.Hops.Length;
        int seconds = rng.Between(NearbySeconds / 4, NearbySeconds);
        for (int attempts = 3 * count; attempts > 0 && count > 0; attempts--)
        {
            Hop hop = path.Hops[
                rng.Between(Math.Max(0, centre - spread), Math.Min(path.Hops.Length - 1, centre + spread))
            ];
            choices.Clear();
            schedule.Traffic.FindPlannedNear(hop, seconds, choices);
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
    private TimedPath? Displace(Demand demand, int mostToll)
    {
        int toll = (int)(mostToll * Math.Pow(0.12, rng.NextDouble()));
        tolls.Draw(rng, toll);
        int costLimit = Math.Max(LongestAffordable(demand), demand.Alone!.Journey) + (4 * toll);
        TimedPath? path = search.Draw(
            demand.Routes!,
            schedule.Traffic,
            demand.Window,
            costLimit,
            toll * rng.NextDouble(),
            rng,
            tolls
        );
        while (path is not null && !schedule.Traffic.Fits(path))
        {
            // Every train in the way on a track must go. At a full station one will do, and it may be among those.
            List<Clash> clashes = schedule.Traffic.Clashes(path);
            clashes.RemoveAll(clash => !Owners.IsPlanned(clash.Owner));
            foreach (
                Clash clash in clashes.TrueForAll(clash => clash.IsAtStation)
                    ? [rng.Pick(clashes)]
                    : clashes.FindAll(clash => !clash.IsAtStation)
            )
            {
                if (schedule[clash.Owner] is not null)
                {
                    Lift(clash.Owner);
                }
            }
        }

        trial.Place(demand.Index, path);
        tolls.Bar(demand.Index, true);
        return path;
    }

    /// <returns>False as soon as the move has lost too much.</returns>
    private bool PutBack()
    {
        int displacements = rng.Between(0, tactics.MostDisplacements);
        bool pushes = rng.Chance(tactics.PushShare);
        double noise = pushes || rng.Chance(0.5) ? 0 : tactics.Noise * rng.NextDouble();
        for (int next = 0; next < waiting.Count && trial.Loss <= allowedLoss; next++)
        {
            Demand demand = demands[waiting[next]];
            int longest = LongestAffordable(demand);
            if (pushes && displacements > 0 && trial.Before(demand.Index) is TimedPath before)
            {
                longest = Math.Min(longest, before.Journey + rng.Between(0, MostSecondsYielded));
            }

            TimedPath? path = search.Draw(demand.Routes!, schedule.Traffic, demand.Window, longest, noise, rng);
            if (path is null && displacements-- > 0)
            {
                Displace(demand, longest < demand.WindowSeconds ? TollToHurry : TollToRun);
            }
            else
            {
                trial.Place(demand.Index, path);
            }
        }

        return trial.Loss <= allowedLoss;
    }

    private int LongestAffordable(Demand demand) =>
        (int)Math.Clamp(demand.Alone!.Journey + allowedLoss - trial.Loss, 0, demand.WindowSeconds);

    private void OfferFreedRoom()
    {
        choices.Clear();
        foreach (int demand in trial.Touched)
        {
            if (trial.Before(demand) is TimedPath left && !TimedPath.Same(left, schedule[demand]))
            {
                Hop hop = rng.Pick(left.Hops);
                foreach ((int rival, Interval when) in rivals.On(hop.Lane))
                {
                    if (
                        when.From <= hop.Exit
                        && hop.Enter <= when.To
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
                search.Draw(demands[rival].Routes!, schedule.Traffic, demands[rival].Window, PathSearch.NoLimit, 0, rng)
                is TimedPath path
            )
            {
                trial.Lift(rival);
                trial.Place(rival, path);
            }
        }
    }
}
