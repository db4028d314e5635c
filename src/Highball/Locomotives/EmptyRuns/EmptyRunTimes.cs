using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;
using Highball.Pathfinding;

namespace Highball.Locomotives;

/// <summary>A part of an empty run: a ride on a leg or, with <see cref="Trip.None"/>, a run as a light engine.</summary>
internal readonly record struct EmptyRunPart(int Leg, int From, int To);

/// <summary>
/// How soon a locomotive can be at each yard of a territory, by running light through the traffic and by riding with
/// trains, in any mix. Backwards, with every time negated, it finds how late one can leave.
/// <para>
/// It is Dijkstra's method for the light runs, in step with a scan of the legs in order of departure. A light engine
/// may wait anywhere here, with no regard to the stations' tracks or to the time that stopping on the way costs. No
/// real run is therefore quicker, and bounds may rest on these times. One thread uses one search.
/// </para>
/// </summary>
internal sealed class EmptyRunTimes
{
    private const int Never = RosterProblem.Never;

    private readonly RosterProblem problem;
    private readonly Territory territory;
    private readonly Traffic traffic;
    private readonly bool[] runs;
    private readonly bool backwards;
    private readonly int[] order;
    private readonly int[] departures;
    private readonly ArrivalLabel[] standing;
    private readonly ArrivalLabel[] rolling;
    private readonly List<int> touched = [];
    private readonly List<(EmptyRunPart Stage, int Before)> trail = [];
    private readonly Dictionary<int, int> aboard = [];
    private readonly PriorityQueue<(int Station, LocomotiveState State), int> queue = new();

    /// <param name="problem">The legs and the settings.</param>
    /// <param name="territory">Where the locomotive may go.</param>
    /// <param name="traffic">The trains in a light engine's way.</param>
    /// <param name="runs">By train: whether it can be ridden with.</param>
    /// <param name="backwards">Whether time runs backwards.</param>
    public EmptyRunTimes(RosterProblem problem, Territory territory, Traffic traffic, bool[] runs, bool backwards)
    {
        (this.problem, this.territory, this.traffic, this.runs, this.backwards) = (
            problem,
            territory,
            traffic,
            runs,
            backwards
        );
        order = backwards
            ? [.. territory.Legs.Reverse().OrderByDescending(leg => problem.Legs[leg].Arrival)]
            : territory.Legs;
        departures = Array.ConvertAll(order, leg => Seen(leg).Departure);
        standing = [.. Enumerable.Repeat(ArrivalLabel.Unreached, territory.Links.Length)];
        rolling = [.. standing];
    }

    private enum LocomotiveState
    {
        /// <summary>It has left a train, and may start as a light engine.</summary>
        Starting,
        Rolling,
        Standing,
    }

    /// <summary>
    /// When a locomotive that left a train at the station and time arrives at each of the first so many yards.
    /// </summary>
    public int[] Table(int station, int time, int yards, bool stays)
    {
        Search(station, Signed(time), Trip.None, 0, stays ? 0 : yards, Never);
        int[] table = new int[yards];
        for (int yard = 0; yard < yards; yard++)
        {
            table[yard] = Signed(standing[territory.Yards[yard]].Time);
        }

        return table;
    }

    /// <summary>
    /// The quickest way from one station to another, in running order; null if there is none by the limit. With a
    /// <paramref name="leg"/>, the locomotive is aboard that, and may stay.
    /// </summary>
    public List<EmptyRunPart>? Quickest(int station, int time, int leg, int target, int limit)
    {
        int yard = territory.YardAt[target];
        Search(station, Signed(time), leg, yard, yard + 1, Signed(limit));
        List<EmptyRunPart> stages = [];
        for (int step = standing[target].Step; step >= 0; step = trail[step].Before)
        {
            EmptyRunPart stage = trail[step].Stage;
            stages.Insert(backwards ? stages.Count : 0, backwards ? new(stage.Leg, stage.To, stage.From) : stage);
        }

        return standing[target].Time <= Signed(limit) ? stages : null;
    }

    private int Signed(int time) => backwards ? -time : time;

    private (int From, int To, int Departure, int Arrival) Seen(int index)
    {
        ref readonly Trip leg = ref problem.Legs[index];
        return backwards
            ? (leg.To, leg.From, -leg.Arrival, -leg.Departure)
            : (leg.From, leg.To, leg.Departure, leg.Arrival);
    }

    /// <summary>Searches until the yards from the first up to the end are reached, or the limit has passed.</summary>
    private void Search(int source, int time, int leg, int firstYard, int endYard, int limit)
    {
        touched.ForEach(station => standing[station] = rolling[station] = ArrivalLabel.Unreached);
        touched.Clear();
        trail.Clear();
        aboard.Clear();
        queue.Clear();
        Alight(source, time, -1, leg);
        int next = SortedNumbers.FirstAtLeast(departures, time);
        for (int wanted = endYard - firstYard; wanted > 0; )
        {
            int departure = next < order.Length ? departures[next] : Never;
            if (!queue.TryPeek(out (int Station, LocomotiveState State) item, out int now) || now > departure)
            {
                if (departure >= Math.Min(Never, limit + 1))
                {
                    return;
                }

                // A ride that takes no time, with no turnaround, can catch a train that was passed over.
                next = Ride(order[next]) <= departure ? SortedNumbers.FirstAtLeast(departures, departure) : next + 1;
                continue;
            }

            if (now > limit)
            {
                return;
            }

            queue.Dequeue();
            ArrivalLabel label = (item.State == LocomotiveState.Rolling ? rolling : standing)[item.Station];
            if (now != label.Time + (item.State == LocomotiveState.Starting ? problem.Turnaround : 0))
            {
                continue;
            }

            if (item.State == LocomotiveState.Standing)
            {
                wanted -= territory.YardAt[item.Station] is int yard && yard >= firstYard && yard < endYard ? 1 : 0;
            }
            else if (item.State == LocomotiveState.Rolling || now < rolling[item.Station].Time)
            {
                RunOn(
                    item.Station,
                    now,
                    item.State == LocomotiveState.Rolling ? label : new(now, label.Step, item.Station),
                    item.State
                );
            }
        }
    }

    /// <summary>
    /// Rides the leg if it can be boarded. Returns when that makes the locomotive ready sooner, if it does.
    /// </summary>
    private int Ride(int index)
    {
        (int from, int to, int departure, int arrival) = Seen(index);
        bool stays = aboard.Remove(index, out int stayed);
        if (!runs[problem.Legs[index].Train] || (!stays && standing[from].Time + problem.Turnaround > departure))
        {
            return Never;
        }

        trail.Add((new(index, from, to), stays ? stayed : standing[from].Step));
        return Alight(to, arrival, trail.Count - 1, index) ? arrival + problem.Turnaround : Never;
    }

    private bool Alight(int station, int time, int step, int leg)
    {
        if (leg != Trip.None && (backwards ? problem.Legs[leg].Previous : problem.Legs[leg].Next) != Trip.None)
        {
            foreach (int onward in problem.SameTrain(leg, backwards))
            {
                aboard[onward] = step;
            }
        }

        bool isSooner = Offer(standing, station, new(time, step, station), LocomotiveState.Standing);
        if (isSooner)
        {
            queue.Enqueue((station, LocomotiveState.Starting), time + problem.Turnaround);
        }

        return isSooner;
    }

    private void RunOn(int station, int time, ArrivalLabel label, LocomotiveState state)
    {
        foreach (DirectedSection link in territory.Links[station])
        {
            // Backwards, the locomotive really runs over the section the other way, and stops where the search starts.
            DirectedSection way = backwards ? problem.Model.DirectedSections[link.Opposite] : link;
            RunningTime running = territory.LightEngine.RunningTimeOver(way.Index);
            (int start, int stop) = backwards
                ? (running.StopLoss, running.StartLoss)
                : (running.StartLoss, running.StopLoss);
            int least = running.PassPass + (state == LocomotiveState.Starting ? start : 0);
            if (
                time + least >= rolling[link.To].Time
                && (time + least + stop >= standing[link.To].Time || territory.YardAt[link.To] < 0)
            )
            {
                continue;
            }

            int most = running.Longest;
            int exit = Cross(way, time, least, most);
            Offer(rolling, link.To, label with { Time = exit }, LocomotiveState.Rolling);
            if (territory.YardAt[link.To] >= 0)
            {
                int arrival = stop == 0 ? exit : Cross(way, time, least + stop, most);
                if (Offer(standing, link.To, new(arrival, trail.Count, link.To), LocomotiveState.Standing))
                {
                    trail.Add((new(Trip.None, label.Origin, link.To), label.Step));
                }
            }
        }
    }

    private bool Offer(ArrivalLabel[] labels, int station, ArrivalLabel label, LocomotiveState state)
    {
        if (label.Time >= labels[station].Time)
        {
            return false;
        }

        labels[station] = label;
        touched.Add(station);
        queue.Enqueue((station, state), label.Time);
        return true;
    }

    private int Cross(DirectedSection way, int time, int least, int most)
    {
        if (least >= Seconds.Endless)
        {
            return Never;
        }

        return backwards
            ? -traffic.LatestEntry(way, territory.LightEngine, -time, least)
            : traffic.EarliestCrossing(way, territory.LightEngine, time, least, most).Exit;
    }

    /// <summary>
    /// When the locomotive is here, its last stage so far, and where the light run that it is on began.
    /// </summary>
    private readonly record struct ArrivalLabel(int Time, int Step, int Origin)
    {
        public static ArrivalLabel Unreached { get; } = new(Never, -1, -1);
    }
}
