using Highball.Model;
using Highball.Operations;

namespace Highball.Wagons;

/// <summary>
/// Finds a group's itinerary with the least time in transit, by A* over the places where it could leave a train. A
/// label has the earliest that the group can be there, and its least time so far as a function of the time: flat while
/// the first departure can be put off to match, and then rising. One thread uses one search.
/// </summary>
internal sealed class ItinerarySearch(WagonProblem problem)
{
    private readonly PriorityQueue<ItineraryLabel, (int Estimate, int Rides)> queue = new();
    private readonly Dictionary<(int Station, int Rides), List<ItineraryLabel>> settled = [];
    private Group group = null!;
    private WagonSolution solution = null!;
    private Leeway leeway;
    private int[] toGo = [];
    private int limit;

    /// <summary>The rides and their least seconds in transit; null if there are none within the limit.</summary>
    public (Ride[] Rides, int Seconds)? Find(
        Group traveller,
        WagonSolution trains,
        Leeway freedom,
        int mostSeconds = Time.Horizon
    )
    {
        group = traveller;
        solution = trains;
        leeway = freedom;
        limit = mostSeconds;
        toGo = problem.Boardings.SecondsTo(group.Destination);
        queue.Clear();
        settled.Clear();
        BoardTrainsAt(group.Origin, before: null);
        while (queue.TryDequeue(out ItineraryLabel? label, out _))
        {
            if (IsEnd(label.Ride.To, label.Rides))
            {
                return (label.TraceRides(), label.Transit.Flat);
            }

            if (!IsDominated(label.Ride.To, label.Rides, label.Arrival, label.Transit))
            {
                Settle(label);
                BoardTrainsAt(label.Ride.To, label);
            }
        }

        return null;
    }

    /// <summary>Where the exchanges are given, labels compare only after the same number of rides.</summary>
    private (int Station, int Rides) Key(Station station, int rides) =>
        (station.Index, group.Exchanges.Count > 0 ? rides : 0);

    private bool IsEnd(Station station, int rides) =>
        station == group.Destination && (group.Exchanges.Count == 0 || rides == group.Exchanges.Count + 1);

    private bool MayChangeAt(Station station, int rides) =>
        group.Exchanges.Count == 0 || group.Exchanges.ElementAtOrDefault(rides - 1) == station;

    private void Settle(ItineraryLabel label)
    {
        (int, int) key = Key(label.Ride.To, label.Rides);
        if (!settled.TryGetValue(key, out List<ItineraryLabel>? labels))
        {
            labels = [];
            settled[key] = labels;
        }

        labels.Add(label);
    }

    /// <summary>Where waits are limited, a later arrival can make trains that an earlier one can't.</summary>
    private bool IsDominated(Station station, int rides, Interval arrival, TransitSoFar transit)
    {
        if (!settled.TryGetValue(Key(station, rides), out List<ItineraryLabel>? labels))
        {
            return false;
        }

        bool mayWait = leeway.IsAny || problem.ExchangeAt(station).To >= Time.Horizon;
        foreach (ItineraryLabel other in labels)
        {
            bool isAsQuick = other.Transit.Flat <= transit.Flat && other.Transit.Start >= transit.Start;
            if (isAsQuick && other.Arrival.From <= arrival.From && (mayWait || other.Arrival.To >= arrival.To))
            {
                return true;
            }
        }

        return false;
    }

    private void BoardTrainsAt(Station station, ItineraryLabel? before)
    {
        Interval wait = problem.ExchangeAt(station);
        Interval ready = new(group.Ready.Seconds, Time.Horizon);
        if (before is not null)
        {
            int latest = leeway.IsAny ? Time.Horizon : before.Arrival.To + wait.To;
            ready = new Interval(before.Arrival.From + wait.From, latest);
        }

        int lastUseful = Math.Min(ready.To, group.Due.Seconds - toGo[station.Index]);
        foreach ((FreightTrain train, int call) in problem.Boardings.At(station))
        {
            if (!MayBoard(train, before) || PossibleTimes(train, call, leaves: true) is not Interval times)
            {
                continue;
            }

            Interval leaves = new(Math.Max(ready.From, times.From), Math.Min(lastUseful, times.To));
            int penalty = (before?.Penalty ?? 0) + PenaltyAt(train, call);
            int flat = before is null ? 0 : Math.Max(before.Transit.Flat + wait.From, before.Transit.At(leaves.From));
            if (leaves.From <= leaves.To && flat + penalty + toGo[station.Index] <= limit)
            {
                int start = Math.Min(before?.Transit.Start ?? int.MaxValue, leaves.To - flat);
                RideOn(before, train, call, leaves, new TransitSoFar(flat, start), penalty);
            }
        }
    }

    private bool MayBoard(FreightTrain train, ItineraryLabel? before) =>
        (train != before?.Ride.Train || leeway.IsAny)
        && (solution.Carries(train) || leeway.TakesIdleTrains)
        && train.MaxWagons >= group.Wagons;

    /// <summary>Makes a label for each later call at which the group could leave the train.</summary>
    private void RideOn(
        ItineraryLabel? before,
        FreightTrain train,
        int board,
        Interval leaves,
        TransitSoFar boarding,
        int boardingPenalty
    )
    {
        int rides = (before?.Rides ?? 0) + 1;
        for (int call = board + 1; call <= train.Last; call++)
        {
            if (!leeway.IsAny && solution.Load(train, call - 1) > train.MaxWagons - group.Wagons)
            {
                return;
            }

            Station station = train.Calls[call];
            bool isEnd = IsEnd(station, rides);
            if (
                !(isEnd || MayChangeAt(station, rides))
                || PossibleTimes(train, call, leaves: false) is not Interval times
            )
            {
                continue;
            }

            bool isOnAnyRoute = leeway.IsAny || leeway.Seconds == 0;
            int running = isOnAnyRoute ? train.LeastRunning(board, call) : train.Running(board, call);
            running += train.Stopping(board, call);
            Interval arrival = new(
                Math.Max(leaves.From + running, times.From),
                Math.Min(times.To, group.Due.Seconds - toGo[station.Index])
            );
            int flat = Math.Max(boarding.Flat + running, boarding.At(arrival.From));
            TransitSoFar transit = new(flat, Math.Min(boarding.Start, arrival.To - flat));
            int penalty = boardingPenalty + PenaltyAt(train, call);
            int estimate = flat + penalty + (isEnd ? 0 : problem.ExchangeAt(station).From + toGo[station.Index]);
            if (
                arrival.From > arrival.To
                || estimate > limit
                || (!isEnd && IsDominated(station, rides, arrival, transit))
            )
            {
                continue;
            }

            ItineraryLabel label = new(new Ride(train, board, call), before, rides, arrival, transit, penalty);
            queue.Enqueue(label, (estimate, rides));
            if (isEnd)
            {
                limit = estimate;
            }
        }
    }

    private int PenaltyAt(FreightTrain train, int call) => solution.Serves(train, call) ? 0 : leeway.NewStand;

    /// <summary>When a train could leave or reach a call with the group; null if it can't shunt there.</summary>
    private Interval? PossibleTimes(FreightTrain train, int call, bool leaves)
    {
        bool serves = solution.Serves(train, call);
        bool mayMove = train.IsRequest && leeway.Seconds > 0;
        if (train.IsRequest && !mayMove ? !serves : !train.CanShunt(call))
        {
            return null;
        }

        if (!mayMove)
        {
            return new Interval(PresentTime(), PresentTime());
        }

        Interval possible = train.PossibleShunting(call, leaves);
        if (!solution.Runs(train))
        {
            return possible;
        }

        int sinceDeparture = train.LeastRunning(0, call) + train.Stopping(0, call);
        int about = serves ? PresentTime() : solution.Departure(train, 0) + sinceDeparture;
        return new Interval(
            Math.Max(possible.From, about - leeway.Seconds),
            Math.Min(possible.To, about + leeway.Seconds)
        );

        int PresentTime() => leaves ? solution.Departure(train, call) : solution.Arrival(train, call);
    }

    /// <summary>A group's least seconds in transit so far, as a function of the time.</summary>
    /// <param name="Flat">The least seconds at any time.</param>
    /// <param name="Start">The latest that the group can have left its origin.</param>
    private readonly record struct TransitSoFar(int Flat, int Start)
    {
        public int At(int time) => Math.Max(Flat, time - Start);
    }

    /// <summary>The group at the end of a ride.</summary>
    /// <param name="Ride">The ride.</param>
    /// <param name="Before">The label of the ride before; null for the first.</param>
    /// <param name="Rides">The number of rides so far.</param>
    /// <param name="Arrival">When the group can arrive.</param>
    /// <param name="Transit">Its time in transit.</param>
    /// <param name="Penalty">The seconds that its new stands count for.</param>
    private sealed record ItineraryLabel(
        Ride Ride,
        ItineraryLabel? Before,
        int Rides,
        Interval Arrival,
        TransitSoFar Transit,
        int Penalty
    )
    {
        public Ride[] TraceRides()
        {
            Ride[] rides = new Ride[Rides];
            for (ItineraryLabel? label = this; label is not null; label = label.Before)
            {
                rides[label.Rides - 1] = label.Ride;
            }

            return rides;
        }
    }
}
