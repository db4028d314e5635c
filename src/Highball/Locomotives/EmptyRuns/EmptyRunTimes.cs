using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>
/// How soon a locomotive can be at each terminal of a territory, by running light through the traffic and by riding
/// with trains, in any mix. Backwards, with every time negated, it finds how late a locomotive can leave.
/// <para>
/// It is Dijkstra's algorithm for the light runs, in step with a scan of the trips in order of departure. A light
/// engine may wait and reverse anywhere here, with no regard to the stations' tracks or to the time that a stand on the
/// way costs. At its ends it loses only the relaxed times for starting and stopping. No real run is therefore quicker,
/// and bounds may rest on these times. One thread uses one search.
/// </para>
/// </summary>
internal sealed class EmptyRunTimes
{
    private const int Never = RosterProblem.Never;
    private const int NoPart = -1;

    private readonly RosterProblem problem;
    private readonly Territory territory;
    private readonly Traffic traffic;
    private readonly bool[] mayRide;
    private readonly bool backwards;

    // The territory's trips in the order of the scan, and their departures in the search's direction of time.
    private readonly int[] scanOrder;
    private readonly int[] departures;

    // By station: the earliest arrival that ends in a stand, and the earliest as a light engine that need not stop.
    private readonly ArrivalLabel[] standing;
    private readonly ArrivalLabel[] passing;
    private readonly List<int> touched = [];

    // The parts of all the runs that were found, each with the position of the part before it.
    private readonly List<(EmptyRunPart Part, int Previous)> parts = [];

    // By trip that the locomotive can stay aboard for: the part that brings it there.
    private readonly Dictionary<int, int> aboard = [];
    private readonly PriorityQueue<(int Station, LocomotiveState State), int> queue = new();

    /// <param name="problem">The problem.</param>
    /// <param name="territory">Where the locomotive may go.</param>
    /// <param name="traffic">The trains in a light engine's way.</param>
    /// <param name="mayRide">By train: whether a locomotive can ride with it.</param>
    /// <param name="backwards">Whether time runs backwards.</param>
    public EmptyRunTimes(RosterProblem problem, Territory territory, Traffic traffic, bool[] mayRide, bool backwards)
    {
        this.problem = problem;
        this.territory = territory;
        this.traffic = traffic;
        this.mayRide = mayRide;
        this.backwards = backwards;
        scanOrder = backwards
            ? [.. territory.Trips.Reverse().OrderByDescending(trip => problem.Trips[trip].Arrival)]
            : territory.Trips;
        departures = Array.ConvertAll(scanOrder, trip => Oriented(trip).Departure);
        standing = [.. Enumerable.Repeat(ArrivalLabel.Unreached, territory.SectionsFrom.Length)];
        passing = [.. standing];
    }

    private enum LocomotiveState
    {
        /// <summary>The locomotive has left a train and turned round, and may start as a light engine.</summary>
        Starting,

        /// <summary>The locomotive passes the station as a light engine.</summary>
        Passing,

        /// <summary>The locomotive has arrived and stands at the station.</summary>
        Standing,
    }

    /// <summary>
    /// When a locomotive that leaves a train at a station and time arrives at each of the first terminals.
    /// </summary>
    /// <param name="station">The station.</param>
    /// <param name="time">The time at which the train arrives there.</param>
    /// <param name="terminalCount">The number of terminals.</param>
    /// <param name="mayMove">
    /// If this is false, nothing is searched, and the locomotive reaches no other station.
    /// </param>
    public int[] TimesAtTerminals(int station, int time, int terminalCount, bool mayMove)
    {
        Search(station, Signed(time), Trip.None, firstTerminal: 0, endTerminal: mayMove ? terminalCount : 0, Never);
        int[] times = new int[terminalCount];
        for (int terminal = 0; terminal < terminalCount; terminal++)
        {
            times[terminal] = Signed(standing[territory.Terminals[terminal]].Time);
        }

        return times;
    }

    /// <summary>The quickest run between two stations, in running order; null if none keeps to the limit.</summary>
    /// <param name="station">The station where the locomotive leaves a train.</param>
    /// <param name="time">The time at which the train arrives there.</param>
    /// <param name="trip">The trip that the locomotive is aboard, and whose train it may stay with; or none.</param>
    /// <param name="target">The station to reach, which must be a terminal.</param>
    /// <param name="limit">The time by which to reach it.</param>
    public List<EmptyRunPart>? Quickest(int station, int time, int trip, int target, int limit)
    {
        int terminal = territory.TerminalAt[target];
        Search(station, Signed(time), trip, terminal, terminal + 1, Signed(limit));
        if (standing[target].Time > Signed(limit))
        {
            return null;
        }

        List<EmptyRunPart> run = [];
        for (int index = standing[target].LastPart; index != NoPart; index = parts[index].Previous)
        {
            run.Add(backwards ? parts[index].Part.Reversed() : parts[index].Part);
        }

        if (!backwards)
        {
            run.Reverse();
        }

        return run;
    }

    /// <summary>Turns a real time into the search's time, and back.</summary>
    private int Signed(int time) => backwards ? -time : time;

    /// <summary>A trip's stations and times as the search sees them.</summary>
    private (int From, int To, int Departure, int Arrival) Oriented(int index)
    {
        ref readonly Trip trip = ref problem.Trips[index];
        return backwards
            ? (trip.To, trip.From, -trip.Arrival, -trip.Departure)
            : (trip.From, trip.To, trip.Departure, trip.Arrival);
    }

    /// <summary>
    /// Searches until the terminals from the first up to the end are settled, or the limit has passed.
    /// </summary>
    private void Search(int source, int time, int trip, int firstTerminal, int endTerminal, int limit)
    {
        Clear();
        Alight(source, time, NoPart, trip);
        int nextTrip = SortedNumbers.FirstAtLeast(departures, time);
        int unsettled = endTerminal - firstTerminal;
        while (unsettled > 0)
        {
            int departure = nextTrip < scanOrder.Length ? departures[nextTrip] : Never;
            bool isQueueFirst = queue.TryPeek(out _, out int now) && now <= departure;
            if (isQueueFirst && now <= limit)
            {
                int terminal = SettleNext(now);
                if (terminal >= firstTerminal && terminal < endTerminal)
                {
                    unsettled--;
                }
            }
            else if (!isQueueFirst && departure < Never && departure <= limit)
            {
                // A ride that takes no time, with no turnaround, can catch a train that the scan has passed over.
                int ready = Ride(scanOrder[nextTrip]);
                nextTrip = ready <= departure ? SortedNumbers.FirstAtLeast(departures, departure) : nextTrip + 1;
            }
            else
            {
                return;
            }
        }
    }

    private void Clear()
    {
        foreach (int station in touched)
        {
            standing[station] = ArrivalLabel.Unreached;
            passing[station] = ArrivalLabel.Unreached;
        }

        touched.Clear();
        parts.Clear();
        aboard.Clear();
        queue.Clear();
    }

    /// <summary>
    /// Deals with the queue's first entry, unless a better label has made it out of date. Returns the terminal whose
    /// arrival that makes final, if any.
    /// </summary>
    private int SettleNext(int now)
    {
        (int station, LocomotiveState state) = queue.Dequeue();
        switch (state)
        {
            case LocomotiveState.Standing when now == standing[station].Time:
                return territory.TerminalAt[station];
            case LocomotiveState.Passing when now == passing[station].Time:
                RunLightFrom(station, passing[station], isStarting: false);
                break;

            // A light engine that has passed by now may wait at no cost, and so does as well as one that starts here.
            case LocomotiveState.Starting
                when now == standing[station].Time + problem.Turnaround && now < passing[station].Time:
                RunLightFrom(station, new ArrivalLabel(now, standing[station].LastPart, station), isStarting: true);
                break;
        }

        return Territory.NoTerminal;
    }

    /// <summary>
    /// Rides with a trip if the locomotive can board it. If that improves the arrival at the trip's end, returns when
    /// the locomotive is ready to leave there.
    /// </summary>
    private int Ride(int trip)
    {
        (int from, int to, int departure, int arrival) = Oriented(trip);
        bool isAboard = aboard.Remove(trip, out int partAboard);
        bool canBoard = isAboard || standing[from].Time + problem.Turnaround <= departure;
        if (!canBoard || !mayRide[problem.Trips[trip].Train])
        {
            return Never;
        }

        parts.Add((new EmptyRunPart(trip, from, to), isAboard ? partAboard : standing[from].LastPart));
        return Alight(to, arrival, parts.Count - 1, trip) ? arrival + problem.Turnaround : Never;
    }

    /// <summary>
    /// Lets the locomotive leave a trip's train or stay aboard. Returns whether the arrival is the best.
    /// </summary>
    private bool Alight(int station, int time, int part, int trip)
    {
        if (trip != Trip.None && problem.AdjacentTrip(trip, backwards) != Trip.None)
        {
            foreach (int onward in problem.ThroughTrips(trip, backwards))
            {
                aboard[onward] = part;
            }
        }

        bool isBest = Offer(standing, station, new ArrivalLabel(time, part, station), LocomotiveState.Standing);
        if (isBest)
        {
            queue.Enqueue((station, LocomotiveState.Starting), time + problem.Turnaround);
        }

        return isBest;
    }

    private void RunLightFrom(int station, ArrivalLabel label, bool isStarting)
    {
        foreach (DirectedSection searched in territory.SectionsFrom[station])
        {
            // Backwards, the engine really runs over the section the other way, and stops where the search starts.
            DirectedSection driven = backwards ? problem.Model.DirectedSections[searched.Opposite] : searched;
            RunningTime running = territory.LightEngine.RunningTimeOver(driven.Index);
            int lossAtFirstEnd = backwards ? running.StopLoss : running.StartLoss;
            int lossAtLastEnd = backwards ? running.StartLoss : running.StopLoss;
            int least = running.PassPass + (isStarting ? lossAtFirstEnd : 0);

            // The traffic can only delay the engine, so it need not be consulted if a free run would gain nothing.
            int next = searched.To;
            bool isTerminal = territory.TerminalAt[next] != Territory.NoTerminal;
            bool mayPassSooner = label.Time + least < passing[next].Time;
            bool mayStandSooner = isTerminal && label.Time + least + lossAtLastEnd < standing[next].Time;
            if (!mayPassSooner && !mayStandSooner)
            {
                continue;
            }

            int exit = Cross(driven, label.Time, least, running.Longest);
            Offer(passing, next, label with { Time = exit }, LocomotiveState.Passing);
            if (isTerminal)
            {
                int arrival =
                    lossAtLastEnd == 0 ? exit : Cross(driven, label.Time, least + lossAtLastEnd, running.Longest);
                if (Offer(standing, next, new ArrivalLabel(arrival, parts.Count, next), LocomotiveState.Standing))
                {
                    parts.Add((new EmptyRunPart(Trip.None, label.LightRunOrigin, next), label.LastPart));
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

    /// <summary>
    /// When a light engine that is ready at a time is across a section, in the search's direction of time.
    /// </summary>
    private int Cross(DirectedSection section, int time, int least, int most)
    {
        if (least >= Seconds.Endless)
        {
            return Never;
        }

        return backwards
            ? -traffic.LatestEntry(section, territory.LightEngine, -time, least)
            : traffic.EarliestCrossing(section, territory.LightEngine, time, least, most).Exit;
    }

    /// <param name="Time">When the locomotive is at the station.</param>
    /// <param name="LastPart">The position of the last part that it has completed.</param>
    /// <param name="LightRunOrigin">The station where the light run that it is on began.</param>
    private readonly record struct ArrivalLabel(int Time, int LastPart, int LightRunOrigin)
    {
        public static ArrivalLabel Unreached { get; } = new(Never, NoPart, LightRunOrigin: 0);
    }
}
