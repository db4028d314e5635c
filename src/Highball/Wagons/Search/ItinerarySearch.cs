using Highball.Model;
using Highball.Occupation;
using Highball.Operations;

namespace Highball.Wagons;

/// <summary>How far an itinerary may count on requests moving from where they are.</summary>
/// <param name="Seconds">Either way, within their windows. With any, they may also make new stands.</param>
/// <param name="NewStop">The seconds that a new stand counts for, since it holds up all other wagons.</param>
internal readonly record struct Leeway(int Seconds, int NewStop)
{
    public static Leeway None => default;

    /// <summary>
    /// All that any plan could do, whatever the loads and the longest waits, so that the result is a bound.
    /// </summary>
    public static Leeway Any => new(Time.Horizon + 1, 0);

    public bool IsAny => Seconds > Time.Horizon;
}

/// <summary>
/// Finds a group's itinerary with the least time in transit, by A* over the places where it could leave a train. A
/// label has the earliest that the group can be there, and its least time so far as a function of the time: flat while
/// the first departure can be put off to match, and then rising. One thread uses one search.
/// </summary>
internal sealed class ItinerarySearch(WagonProblem problem, BoardingPoints boardings)
{
    private readonly PriorityQueue<ItineraryLabel, (int, int)> queue = new();
    private readonly Dictionary<(int Station, int Changes), List<ItineraryLabel>> settled = [];
    private Group group = null!;
    private WagonSolution loading = null!;
    private Leeway leeway;
    private int[] toGo = [];
    private int limit;

    /// <summary>The rides and their least seconds in transit; null if there are none within the limit.</summary>
    public (Ride[] Rides, int Seconds)? Find(int index, WagonSolution state, Leeway freedom, int mostSeconds)
    {
        (group, loading, leeway, limit) = (problem.Groups[index], state, freedom, mostSeconds);
        toGo = boardings.SecondsTo(group.Destination);
        queue.Clear();
        settled.Clear();
        Board(group.Origin, null);
        while (queue.TryDequeue(out ItineraryLabel? label, out _))
        {
            if (IsEnd(label.Station, label.Rides))
            {
                Ride[] rides = new Ride[label.Rides];
                for (ItineraryLabel? at = label; at is not null; at = at.Before)
                {
                    rides[at.Rides - 1] = at.Ride;
                }

                return (rides, label.Flat);
            }

            if (!IsBeaten(label.Station, label.Rides, label.Arrival, label.Flat, label.Origin))
            {
                (
                    settled[Key(label.Station, label.Rides)] = settled.GetValueOrDefault(
                        Key(label.Station, label.Rides)
                    ) ?? []
                ).Add(label);
                Board(label.Station, label);
            }
        }

        return null;
    }

    private (int, int) Key(Station station, int rides) => (station.Index, group.Exchanges.Count > 0 ? rides : 0);

    private bool IsEnd(Station station, int rides) =>
        station == group.Destination && (group.Exchanges.Count == 0 || rides == group.Exchanges.Count + 1);

    /// <summary>Where waits are limited, a later arrival can make trains that an earlier one can't.</summary>
    private bool IsBeaten(Station station, int rides, Interval arrival, int flat, int origin)
    {
        bool mayWait = leeway.IsAny || problem.ExchangeAt(station).To >= Time.Horizon;
        foreach (
            ItineraryLabel other in settled.GetValueOrDefault(Key(station, rides)) ?? Enumerable.Empty<ItineraryLabel>()
        )
        {
            if (
                other.Arrival.From <= arrival.From
                && other.Flat <= flat
                && other.Origin >= origin
                && (mayWait || other.Arrival.To >= arrival.To)
            )
            {
                return true;
            }
        }

        return false;
    }

    private void Board(Station station, ItineraryLabel? before)
    {
        Interval wait = problem.ExchangeAt(station);
        Interval ready = before is null
            ? new(group.Ready.Seconds, Time.Horizon)
            : new(before.Arrival.From + wait.From, leeway.IsAny ? Time.Horizon : before.Arrival.To + wait.To);
        foreach ((FreightTrain carrier, int call) in boardings.At[station.Index])
        {
            if (
                (carrier == before?.Ride.Carrier && !leeway.IsAny)
                || !loading.Runs(carrier)
                || carrier.Capacity < group.Wagons
                || When(carrier, call, leaves: true) is not Interval times
            )
            {
                continue;
            }

            Interval leaves = new(
                Math.Max(ready.From, times.From),
                Math.Min(Math.Min(ready.To, times.To), group.Due.Seconds - toGo[station.Index])
            );
            int penalty = (before?.Penalty ?? 0) + (loading.Serves(carrier, call) ? 0 : leeway.NewStop);
            int flat = before is null ? 0 : Math.Max(before.Flat + wait.From, leaves.From - before.Origin);
            if (leaves.From <= leaves.To && flat + penalty + toGo[station.Index] <= limit)
            {
                RideOn(
                    before,
                    carrier,
                    call,
                    leaves,
                    flat,
                    Math.Min(before?.Origin ?? int.MaxValue, leaves.To - flat),
                    penalty
                );
            }
        }
    }

    private void RideOn(
        ItineraryLabel? before,
        FreightTrain carrier,
        int board,
        Interval leaves,
        int flat,
        int origin,
        int penalty
    )
    {
        int rides = (before?.Rides ?? 0) + 1;
        for (
            int call = board + 1;
            call <= carrier.Last
                && (leeway.IsAny || loading.Load(carrier, call - 1) <= carrier.Capacity - group.Wagons);
            call++
        )
        {
            Station station = carrier.Calls[call];
            bool isEnd = IsEnd(station, rides);
            if (
                !(isEnd || group.Exchanges.Count == 0 || group.Exchanges.ElementAtOrDefault(rides - 1) == station)
                || When(carrier, call, leaves: false) is not Interval times
            )
            {
                continue;
            }

            int running = Math.Max(
                0,
                carrier.Running(board, call) - (leeway.IsAny || leeway.Seconds == 0 ? carrier.Detour : 0)
            );
            Interval arrival = new(
                Math.Max(leaves.From + running, times.From),
                Math.Min(times.To, group.Due.Seconds - toGo[station.Index])
            );
            (int least, int own) = (
                Math.Max(flat + running, arrival.From - origin),
                penalty + (loading.Serves(carrier, call) ? 0 : leeway.NewStop)
            );
            int estimate = least + own + (isEnd ? 0 : problem.ExchangeAt(station).From + toGo[station.Index]);
            int start = Math.Min(origin, arrival.To - least);
            if (
                arrival.From <= arrival.To
                && estimate <= limit
                && (isEnd || !IsBeaten(station, rides, arrival, least, start))
            )
            {
                queue.Enqueue(
                    new(new(carrier, board, call), before, rides, arrival, least, start, own),
                    (estimate, rides)
                );
                limit = isEnd ? estimate : limit;
            }
        }
    }

    /// <summary>
    /// When a carrier that runs could leave or reach a call with the group; null if it can't shunt there.
    /// </summary>
    private Interval? When(FreightTrain carrier, int call, bool leaves)
    {
        bool isAsItIs = carrier.Timed is not null || leeway.Seconds == 0;
        if (isAsItIs ? !loading.Serves(carrier, call) : !carrier.CanShunt(call))
        {
            return null;
        }

        if (isAsItIs)
        {
            int time = leaves ? loading.Departure(carrier, call) : loading.Arrival(carrier, call);
            return new(time, time);
        }

        Interval window = carrier.Demand!.Window;
        (int before, int after) = (
            Math.Max(0, carrier.Running(0, call) - carrier.Detour),
            Math.Max(0, carrier.Running(call, carrier.Last) - carrier.Detour)
        );
        int stand = carrier.IsEnd(call) ? 0 : carrier.ShuntSeconds(call);
        int about = loading.Serves(carrier, call)
            ? (leaves ? loading.Departure(carrier, call) : loading.Arrival(carrier, call))
            : loading.Schedule[carrier.Demand.Index]!.Departure + before;
        return new(
            Math.Max(window.From + before + (leaves ? stand : 0), about - leeway.Seconds),
            Math.Min(window.To - after - (leaves ? 0 : stand), about + leeway.Seconds)
        );
    }

    /// <summary>
    /// Being at the station at time t means max(<c>Flat</c>, t − <c>Origin</c>) seconds in transit so far.
    /// </summary>
    private sealed record ItineraryLabel(
        Ride Ride,
        ItineraryLabel? Before,
        int Rides,
        Interval Arrival,
        int Flat,
        int Origin,
        int Penalty
    )
    {
        public Station Station => Ride.Carrier.Calls[Ride.Alight];
    }
}
