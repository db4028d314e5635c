using Highball.Model;
using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;
using Highball.Paths;

namespace Highball.Wagons;

/// <summary>
/// Proposes the moves of the search. Each starts from something that could be better: a train that does not run, a
/// group that is not delivered, or one that loses time. It replans the trains concerned, with some that they exchange
/// wagons with and some that run close to them. One thread uses one of these.
/// </summary>
internal sealed class Neighbourhoods(WagonProblem problem, WagonSolution loading, BoardingPoints boardings, Rng rng)
{
    private const int MostReplanned = 14;
    private const int MostInCascade = 80;

    private readonly FreightTrain[] requests = Array.FindAll(problem.Carriers, carrier => carrier.Timed is null);
    private readonly ItinerarySearch itineraries = new(problem, boardings);
    private readonly List<int> near = [];
    private RepairMove? replanning;

    /// <summary>A change that makes the plan no worse. The loading is left as it was.</summary>
    public WagonMove? Propose(Deadline deadline)
    {
        (List<FreightTrain> chosen, (int Group, Ride[] Rides)[] wishes) = Seed();
        if (chosen.Count == 0)
        {
            return null;
        }

        if (wishes is [(int group, Ride[] rides)] && !loading.IsDelivered(group) && rng.Chance(0.4))
        {
            chosen = [.. chosen.Union(Cascade(rides, isLater: rng.Chance(0.5)))];
        }

        int size = chosen.Count + (int)Math.Pow(MostReplanned, rng.NextDouble()) - 1;
        double linked = rng.NextDouble();
        for (int tries = 0; chosen.Count < size && tries < 3 * size; tries++)
        {
            FreightTrain from = rng.Chance(0.4) ? chosen[0] : rng.Pick(chosen);
            FreightTrain? next = rng.Chance(linked) ? Partner(from) : Neighbour(from);
            chosen.AddRange(next is { Timed: null } && !chosen.Contains(next) ? [next] : []);
        }

        replanning ??= new(problem, loading, itineraries, rng);
        replanning.Replan(
            [.. chosen],
            wishes,
            rng.Chance(0.6) ? chosen[0] : rng.Pick(chosen),
            rng.Chance(0.7) ? 0 : rng.Next(1800),
            deadline
        );
        WagonMove? change = loading.KeptScore.IsBetterThan(loading.Score) ? null : loading.Changes();
        loading.GoBack();
        return change;
    }

    private (List<FreightTrain>, (int, Ride[])[]) Seed()
    {
        if (
            requests.Length > 0
            && rng.Chance(0.3)
            && Array.FindAll(requests, carrier => !loading.Runs(carrier)) is [_, ..] idle
        )
        {
            return ([rng.Pick(idle)], []);
        }

        int[] left = rng.Chance(0.35)
            ?
            [
                .. Enumerable
                    .Range(0, problem.Groups.Count)
                    .Where(group => !loading.IsDelivered(group) && problem.Faults[group] is null),
            ]
            : [];
        if (left.Length == 0 && (problem.Groups.Count == 0 || rng.Chance(0.2)))
        {
            return (requests.Length > 0 ? [rng.Pick(requests)] : [], []);
        }

        int index =
            left.Length > 0
                ? rng.Pick(left)
                : Enumerable.Range(0, 3).Select(_ => rng.Next(problem.Groups.Count)).MaxBy(Loss);
        Ride[]? rides = loading.Itinerary(index);
        if (problem.Groups[index].Trains.Count == 0 && (rides is null || rng.Chance(0.7)))
        {
            // A full train may be worth it, if smaller groups give way.
            Leeway leeway =
                !loading.IsDelivered(index) && rng.Chance(0.3)
                    ? Leeway.Any
                    : new(
                        (int)(900 * Math.Pow(40, rng.NextDouble())),
                        rng.Next(4 * problem.Model.LeastStand(StandPurpose.Shunting))
                    );
            int limit = loading.IsDelivered(index) ? loading.Transit(index) : Time.Horizon;
            loading.Withdraw(index);
            rides = itineraries.Find(index, loading, leeway, limit)?.Rides ?? rides;
            loading.GoBack();
        }

        FreightTrain[] own =
        [
            .. (rides ?? []).Select(ride => ride.Carrier).Where(carrier => carrier.Timed is null).Distinct(),
        ];
        rng.Shuffle(own.AsSpan());
        return rides is null || rides.Zip(rides.Skip(1)).Any(pair => pair.First.Carrier == pair.Second.Carrier)
            ? ([], [])
            : ([.. own], [(index, rides)]);
    }

    /// <summary>
    /// The requests that would have to move later, or earlier, for an itinerary's missed connections to hold: each
    /// passes on to its own connections what their slack does not take up, with a margin for conflicts.
    /// </summary>
    private List<FreightTrain> Cascade(Ride[] rides, bool isLater)
    {
        int margin = rng.Next(2400);
        Dictionary<FreightTrain, int> shifts = [];
        Queue<FreightTrain> open = [];
        Pass(rides, null, 0);
        while (shifts.Count < MostInCascade && open.TryDequeue(out FreightTrain? carrier))
        {
            foreach (int group in loading.Riders(carrier).Where(loading.IsDelivered))
            {
                Pass(loading.Itinerary(group)!, carrier, shifts[carrier]);
            }
        }

        return [.. shifts.Keys];

        void Pass(Ride[] itinerary, FreightTrain? moved, int shift)
        {
            foreach ((Ride before, Ride after) in itinerary.Zip(itinerary.Skip(1)))
            {
                (FreightTrain from, FreightTrain to) = isLater
                    ? (before.Carrier, after.Carrier)
                    : (after.Carrier, before.Carrier);
                if (
                    from != (moved ?? from)
                    || to.Timed is not null
                    || !loading.Serves(before.Carrier, before.Alight)
                    || !loading.Serves(after.Carrier, after.Board)
                )
                {
                    continue;
                }

                int slack =
                    loading.Departure(after.Carrier, after.Board)
                    - loading.Arrival(before.Carrier, before.Alight)
                    - problem.ExchangeAt(after.Carrier.Calls[after.Board]).From;
                if (
                    shift + (moved is null ? margin : 0) > slack
                    && shifts.TryAdd(to, shift - slack + (moved is null ? margin : 0))
                )
                {
                    open.Enqueue(to);
                }
            }
        }
    }

    /// <summary>The wagon-seconds that a group takes beyond its trains' running and its least exchanges.</summary>
    private long Loss(int group) =>
        loading.IsDelivered(group) && loading.Itinerary(group) is Ride[] rides
            ? (long)problem.Groups[group].Wagons
                * (
                    loading.Transit(group)
                    - rides.Sum(ride => ride.Carrier.Running(ride.Board, ride.Alight))
                    - rides.Skip(1).Sum(ride => problem.ExchangeAt(ride.Carrier.Calls[ride.Board]).From)
                )
            : -1;

    /// <summary>A train of the same service, or one that shares a group.</summary>
    private FreightTrain? Partner(FreightTrain carrier)
    {
        SortedSet<int> riders = loading.Riders(carrier);
        return carrier.Demand!.Request.Service is Service service && (riders.Count == 0 || rng.Chance(0.4))
                ? rng.Pick(problem.Services[service])
            : riders.Count > 0 ? rng.Pick(loading.Itinerary(riders.ElementAt(rng.Next(riders.Count)))!).Carrier
            : null;
    }

    /// <summary>A train that runs close to this one, or to somewhere that it could run.</summary>
    private FreightTrain? Neighbour(FreightTrain carrier)
    {
        CandidateTrain candidate = carrier.Demand!;
        TimedPath path = loading.Schedule[candidate.Index] ?? candidate.PathAlone!;
        int shift = loading.Runs(carrier)
            ? 0
            : rng.Between(candidate.Window.From - path.Departure, candidate.Window.To - path.Arrival);
        TimedRun run = rng.Pick(path.Runs);
        near.Clear();
        loading.Schedule.Traffic.FindPlannedNear(
            new(run.Track, run.Enter + shift, run.Exit + shift),
            rng.Between(300, 2400),
            near
        );
        return near.Count > 0 ? problem.OfDemand[rng.Pick(near)] : null;
    }
}
