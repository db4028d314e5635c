using Highball.Model;
using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;

namespace Highball.Paths;

/// <summary>
/// Moves some planned trains in time, all at once and as well as can be, while each keeps its route, its stands and its
/// place in the order of the trains. The times at which they enter and leave sections are then events, and every rule is
/// a limit on the difference of two events. The caller adds its own limits and prices.
/// </summary>
internal sealed class Retiming
{
    private const int Zero = Precedences.Zero;

    /// <summary>A stay is kept within the station's free period, which is looked for this far on either side.</summary>
    private const int RoomSearchSeconds = Seconds.PerDay;

    private readonly OperatingModel model;
    private readonly Traffic traffic;
    private readonly Dictionary<int, MovingTrain> trains = [];

    // By event: its time before the retiming.
    private readonly List<int> times = [0];

    /// <param name="problem">The rules and the candidates.</param>
    /// <param name="schedule">The paths. Trains can't be retimed on catalogue legs.</param>
    /// <param name="requests">The requests to move, all of which run.</param>
    public Retiming(PathProblem problem, Schedule schedule, IEnumerable<int> requests)
    {
        model = problem.Model;
        traffic = schedule.Traffic;
        foreach (int request in requests)
        {
            AddTrain(problem.Candidates[request], schedule[request]!);
        }

        Prices = new long[times.Count];
    }

    /// <summary>Limits that hold now, and must still hold afterwards.</summary>
    public List<Precedence> Limits { get; } = [];

    /// <summary>Further sets of limits, which don't hold now. Each set is kept if it can be, in order.</summary>
    public List<Precedence[]> Wishes { get; } = [];

    /// <summary>By event: what each second later costs.</summary>
    public long[] Prices { get; }

    public bool Moves(int request) => trains.ContainsKey(request);

    /// <summary>The event of a moving train's departure from its visit of this number.</summary>
    public int Departure(int request, int visit) => trains[request].Enters[visit];

    /// <summary>The event of a moving train's arrival at its visit of this number.</summary>
    public int Arrival(int request, int visit) => trains[request].Exits[visit - 1];

    /// <summary>The new paths, which fit together; null if none were found. The schedule is left as it was.</summary>
    public Dictionary<int, TimedPath>? Solve(Deadline deadline)
    {
        Dictionary<int, TimedPath> oldPaths = trains.ToDictionary(train => train.Key, train => train.Value.Path);
        SetAll(oldPaths, present: false);
        KeepOrderOnTracks();
        KeepStaysWithinRoom();
        Dictionary<int, TimedPath>? paths = SolveUntilStationsHold(deadline);
        SetAll(oldPaths, present: true);
        return paths;
    }

    /// <summary>Stations seldom bind, so the trains keep their order only at those that a solution overfills.</summary>
    private Dictionary<int, TimedPath>? SolveUntilStationsHold(Deadline deadline)
    {
        HashSet<int> orderedStations = [];
        while (true)
        {
            Dictionary<int, TimedPath> paths = CheapestPaths(deadline);
            List<int> stations = StationsBeforeConflicts(paths);
            if (stations.Count == 0)
            {
                return paths;
            }

            int orderedBefore = orderedStations.Count;
            foreach (int station in stations)
            {
                if (traffic.Stations[station] is not null && orderedStations.Add(station))
                {
                    KeepOrderAt(station);
                }
            }

            if (orderedStations.Count == orderedBefore)
            {
                return null;
            }
        }
    }

    private Dictionary<int, TimedPath> CheapestPaths(Deadline deadline)
    {
        int[] newTimes = [.. times];
        List<Precedence> limits = [.. Limits];
        Precedences.Extend(limits, newTimes, Wishes.TakeWhile(_ => !deadline.HasPassed));
        TimeSimplex.Improve(limits, Prices, newTimes, deadline);
        return trains.ToDictionary(train => train.Key, train => train.Value.PathAt(newTimes));
    }

    /// <summary>For each conflict of these paths, the station where it lies or where its section starts.</summary>
    private List<int> StationsBeforeConflicts(Dictionary<int, TimedPath> paths)
    {
        List<int> stations = [];
        foreach ((int request, TimedPath path) in paths)
        {
            if (!traffic.Fits(path))
            {
                stations.AddRange(traffic.Conflicts(path).Select(conflict => StationBefore(path.Runs[conflict.Run])));
            }

            traffic.Set(path, request, present: true);
        }

        SetAll(paths, present: false);
        return stations;
    }

    private int StationBefore(TimedRun run) => model.Tracks[run.Track].From.Index;

    private void SetAll(Dictionary<int, TimedPath> paths, bool present)
    {
        foreach ((int request, TimedPath path) in paths)
        {
            traffic.Set(path, request, present);
        }
    }

    private int NewEvent(int time)
    {
        times.Add(time);
        return times.Count - 1;
    }

    private void KeepNoEarlier(int moving, int time)
    {
        if (time > 0)
        {
            Limits.Add(new Precedence(Zero, moving, time));
        }
    }

    private void KeepNoLater(int moving, int time)
    {
        if (time < Time.Horizon)
        {
            Limits.Add(new Precedence(moving, Zero, -time));
        }
    }

    /// <summary>Adds a train's events, and the limits of its stands, its running times and its window.</summary>
    private void AddTrain(CandidateTrain request, TimedPath path)
    {
        TimedRun[] runs = path.Runs;
        int[] enters = new int[runs.Length];
        int[] exits = new int[runs.Length];
        for (int i = 0; i < runs.Length; i++)
        {
            bool starts = i == 0 || runs[i].Enter > runs[i - 1].Exit;
            bool stops = i == runs.Length - 1 || runs[i + 1].Enter > runs[i].Exit;
            DirectedTrack track = model.Tracks[runs[i].Track];
            enters[i] = starts ? NewEvent(runs[i].Enter) : exits[i - 1];
            exits[i] = NewEvent(runs[i].Exit);
            if (starts && i > 0)
            {
                Stand turn = path.Rules.Turn(model.Tracks[runs[i - 1].Track].DirectedSection, track.DirectedSection);
                int leastStand = Math.Max(turn.LeastSeconds, path.Rules.ShortestStandAt(track.From));
                Limits.Add(new Precedence(exits[i - 1], enters[i], leastStand));
            }

            // Under the distance rule, a slower run would need a wider gap.
            RunningTime time = path.Rules.RunningTimeOver(track.DirectedSection);
            int most = track.Separation.HasDistanceRule ? runs[i].RunningTime : time.Most(starts, stops);
            Limits.Add(new Precedence(enters[i], exits[i], time.Least(starts, stops)));
            Limits.Add(new Precedence(exits[i], enters[i], -most));
        }

        Limits.Add(new Precedence(Zero, enters[0], request.Window.From));
        Limits.Add(new Precedence(exits[^1], Zero, -request.Window.To));
        trains[request.Index] = new MovingTrain(request.Index, path, enters, exits);
    }

    /// <summary>
    /// Each run stays in its gap among the trains that don't move, and behind the last moving train in each direction.
    /// That is enough for the moving trains further ahead: a headway belongs to the first train of two, so it holds
    /// against all later ones once it holds against the next. A train that comes back is not in its own way.
    /// </summary>
    private void KeepOrderOnTracks()
    {
        IEnumerable<MovingRun> inOrder = trains
            .Values.SelectMany(train => train.Runs())
            .OrderBy(moving => (moving.Run.Enter, moving.Run.Exit))
            .ThenBy(moving => traffic.Tracks[moving.Run.Track].HeadwayBehind(moving.Rules));
        Dictionary<int, MovingRun> lastOnTrack = [];
        foreach (MovingRun moving in inOrder)
        {
            DirectedTrack track = model.Tracks[moving.Run.Track];
            Gap gap = traffic.Tracks[track.Index].GapAround(moving.Run, moving.Rules);
            KeepNoEarlier(moving.Enter, gap.EnterFrom);
            KeepNoLater(moving.Enter, gap.EnterBy);
            KeepNoEarlier(moving.Exit, gap.ExitFrom);
            KeepNoLater(moving.Exit, gap.ExitBy);
            if (lastOnTrack.TryGetValue(track.Index, out MovingRun ahead) && ahead.Request != moving.Request)
            {
                int betweenEntries = track.Separation.BetweenEntries(ahead.Rules, ahead.Run.RunningTime);
                int betweenExits = track.Separation.BetweenExits(ahead.Rules, moving.Run.RunningTime);
                Limits.Add(new Precedence(ahead.Enter, moving.Enter, betweenEntries));
                Limits.Add(new Precedence(ahead.Exit, moving.Exit, betweenExits));
            }

            if (lastOnTrack.TryGetValue(track.Opposite, out MovingRun opposing) && opposing.Request != moving.Request)
            {
                Limits.Add(new Precedence(opposing.Exit, moving.Enter, track.Separation.Clearance));
            }

            lastOnTrack[track.Index] = moving;
        }
    }

    /// <summary>Each stay keeps to the period in which the trains that don't move leave room at its station.</summary>
    private void KeepStaysWithinRoom()
    {
        List<Interval> room = [];
        foreach (MovingStay stay in Stays())
        {
            if (traffic.Stations[stay.Station] is StationOccupation station)
            {
                Interval around = new(
                    times[stay.Arrival] - RoomSearchSeconds,
                    times[stay.Departure] + RoomSearchSeconds
                );
                station.FindRoom(around, room);
                Interval period = room.Find(free => free.To >= times[stay.Departure]);
                KeepNoEarlier(stay.Arrival, period.From);
                KeepNoLater(stay.Departure, period.To);
            }
        }
    }

    /// <summary>Keeps trains that don't meet at the station now from ever meeting there, so it gets no fuller.</summary>
    private void KeepOrderAt(int station)
    {
        MovingStay[] stays = [.. Stays().Where(stay => stay.Station == station).OrderBy(stay => times[stay.Arrival])];
        Interval[] others = [.. traffic.Stations[station]!.Stays.Select(other => other.Stay)];
        foreach (MovingStay stay in stays)
        {
            int arrival = times[stay.Arrival];
            int departure = times[stay.Departure];
            IEnumerable<int> afterEarlier = others.Where(other => other.To < arrival).Select(other => other.To + 1);
            IEnumerable<int> beforeLater = others
                .Where(other => other.From > departure)
                .Select(other => other.From - 1);
            KeepNoEarlier(stay.Arrival, afterEarlier.DefaultIfEmpty(0).Max());
            KeepNoLater(stay.Departure, beforeLater.DefaultIfEmpty(Time.Horizon).Min());

            // A train that arrives after one of the later trains has left again is kept in order by that one.
            int firstLaterDeparture = int.MaxValue;
            foreach (MovingStay later in stays.Where(later => times[later.Arrival] > departure))
            {
                if (times[later.Arrival] > firstLaterDeparture)
                {
                    break;
                }

                Limits.Add(new Precedence(stay.Departure, later.Arrival, 1));
                firstLaterDeparture = Math.Min(firstLaterDeparture, times[later.Departure]);
            }
        }
    }

    private IEnumerable<MovingStay> Stays()
    {
        foreach (MovingTrain train in trains.Values)
        {
            for (int run = 1; run < train.Enters.Length; run++)
            {
                yield return new MovingStay(
                    StationBefore(train.Path.Runs[run]),
                    train.Exits[run - 1],
                    train.Enters[run]
                );
            }
        }
    }

    /// <summary>A train's path as it was, and by run the events at which it enters and leaves.</summary>
    private sealed record MovingTrain(int Request, TimedPath Path, int[] Enters, int[] Exits)
    {
        public IEnumerable<MovingRun> Runs() =>
            Path.Runs.Select((run, i) => new MovingRun(Request, Path.Rules, run, Enters[i], Exits[i]));

        public TimedPath PathAt(int[] times) =>
            new(
                Path.Rules,
                [.. Path.Runs.Select((run, i) => new TimedRun(run.Track, times[Enters[i]], times[Exits[i]]))]
            );
    }

    /// <summary>A run as it was, and the events at which it enters and leaves.</summary>
    private readonly record struct MovingRun(int Request, TrainRules Rules, TimedRun Run, int Enter, int Exit);

    /// <summary>The events at which a train arrives at a station between its ends, and leaves it.</summary>
    private readonly record struct MovingStay(int Station, int Arrival, int Departure);
}
