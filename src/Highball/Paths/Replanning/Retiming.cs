using Highball.Model;
using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;

namespace Highball.Paths;

/// <summary>
/// Moves some planned trains in time, all at once and as well as can be, while each keeps its route, its stands and its
/// place among the others. Every rule is then a limit on a difference of two times. The caller adds its own limits and
/// prices.
/// </summary>
internal sealed class Retiming
{
    private const int Zero = Precedences.Zero;

    private readonly PathProblem problem;
    private readonly Schedule schedule;
    private readonly Dictionary<int, (TimedPath Path, int[] Enters, int[] Exits)> trains = [];
    private readonly List<int> times = [0];

    /// <param name="problem">The railway and the demands.</param>
    /// <param name="schedule">The paths. Trains can't be retimed on catalogue legs.</param>
    /// <param name="demands">Requests that run.</param>
    public Retiming(PathProblem problem, Schedule schedule, IEnumerable<int> demands)
    {
        (this.problem, this.schedule) = (problem, schedule);
        foreach (int demand in demands)
        {
            AddTrain(problem.Trains[demand], schedule[demand]!);
        }

        Prices = new long[times.Count];
    }

    public List<Precedence> Limits { get; } = [];

    /// <summary>Further sets of limits, which don't hold now. Each is kept if it can be, in order.</summary>
    public List<Precedence[]> Wishes { get; } = [];

    /// <summary>By event: what each second later costs.</summary>
    public long[] Prices { get; }

    public bool Moves(int demand) => trains.ContainsKey(demand);

    /// <summary>The event of a moving train's departure from its visit of this number.</summary>
    public int Departure(int demand, int visit) => trains[demand].Enters[visit];

    public int Arrival(int demand, int visit) => trains[demand].Exits[visit - 1];

    /// <summary>The new paths, which fit together; null if none were found. The schedule is left as it was.</summary>
    public Dictionary<int, TimedPath>? Solve(Deadline deadline)
    {
        Traffic traffic = schedule.Traffic;
        Dictionary<int, TimedPath> old = trains.ToDictionary(train => train.Key, train => train.Value.Path);
        SetAll(old, present: false);
        KeepOrderOnTracks();
        Dictionary<int, TimedPath>? paths = null;

        // Stations seldom bind, so the trains keep their order only at those that turn out to.
        HashSet<int> ordered = [];
        for (bool goesOn = true; goesOn; )
        {
            int[] best = [.. times];
            List<Precedence> limits = [.. Limits];
            Precedences.Extend(limits, best, Wishes.TakeWhile(_ => !deadline.HasPassed));
            TimeSimplex.Improve(limits, Prices, best, deadline);
            paths = trains.ToDictionary(
                train => train.Key,
                train => new TimedPath([
                    .. train.Value.Path.Runs.Select(
                        (run, i) => new TimedRun(run.Track, best[train.Value.Enters[i]], best[train.Value.Exits[i]])
                    ),
                ])
            );
            List<DirectedTrack> clashes = [];
            foreach ((int demand, TimedPath path) in paths)
            {
                clashes.AddRange(
                    traffic.Fits(path)
                        ? []
                        : traffic
                            .Conflicts(path)
                            .Select(conflict => problem.Model.Tracks[path.Runs[conflict.Run].Track])
                );
                traffic.Set(path, demand, present: true);
            }

            SetAll(paths, present: false);
            int[] stations =
            [
                .. clashes
                    .Select(track => track.From.Index)
                    .Where(station => traffic.Stations[station] is not null && ordered.Add(station)),
            ];
            Array.ForEach(stations, KeepOrderAt);
            (paths, goesOn) = (clashes.Count == 0 ? paths : null, stations.Length > 0);
        }

        SetAll(old, present: true);
        return paths;
    }

    private IEnumerable<(TimedRun Hop, int Enter, int Exit, int Demand)> Runs() =>
        trains.SelectMany(train =>
            train.Value.Path.Runs.Select((run, i) => (run, train.Value.Enters[i], train.Value.Exits[i], train.Key))
        );

    private IEnumerable<(int Station, int Arrival, int Departure)> Stays() =>
        trains.Values.SelectMany(train =>
            train
                .Path.Runs.Skip(1)
                .Select((run, i) => (problem.Model.Tracks[run.Track].From.Index, train.Exits[i], train.Enters[i + 1]))
        );

    private void SetAll(Dictionary<int, TimedPath> paths, bool present)
    {
        foreach ((int demand, TimedPath path) in paths)
        {
            schedule.Traffic.Set(path, demand, present);
        }
    }

    private int NewEvent(int time)
    {
        times.Add(time);
        return times.Count - 1;
    }

    private void Within(int node, int from, int to)
    {
        Limits.AddRange(from > 0 ? [new(Zero, node, from)] : []);
        Limits.AddRange(to < Time.Horizon ? [new(node, Zero, -to)] : []);
    }

    private void AddTrain(CandidateTrain candidate, TimedPath path)
    {
        (TimedRun[] hops, Settings settings, RunningTimes running) = (
            path.Runs,
            problem.Model.Settings,
            candidate.FreeRun!.Times
        );
        (int[] enters, int[] exits) = (new int[hops.Length], new int[hops.Length]);
        for (int i = 0; i < hops.Length; i++)
        {
            bool starts = i == 0 || hops[i].Enter > hops[i - 1].Exit;
            bool stops = i == hops.Length - 1 || hops[i + 1].Enter > hops[i].Exit;
            DirectedTrack track = problem.Model.Tracks[hops[i].Track];
            int extra = (starts ? settings.StartSeconds : 0) + (stops ? settings.StopSeconds : 0);
            (enters[i], exits[i]) = (starts ? NewEvent(hops[i].Enter) : exits[i - 1], NewEvent(hops[i].Exit));

            // A stand may shrink to nothing only where it costs nothing. Under the distance rule, a slower run needs
            // more room.
            Limits.AddRange(
                starts && i > 0
                    ? [new(exits[i - 1], enters[i], Math.Sign(settings.StartSeconds + settings.StopSeconds))]
                    : []
            );
            Limits.Add(new(enters[i], exits[i], running.Least(track.Section.Index) + extra));
            Limits.Add(
                new(
                    exits[i],
                    enters[i],
                    track.Separation.HasDistanceRule
                        ? hops[i].Enter - hops[i].Exit
                        : -running.Most(track.Section.Index) - extra
                )
            );
        }

        Limits.Add(new(Zero, enters[0], candidate.Window.From));
        Limits.Add(new(exits[^1], Zero, -candidate.Window.To));
        trains[candidate.Index] = (path, enters, exits);
    }

    /// <summary>
    /// Each run stays in its gap among the other trains, and behind the last moving train in each direction. A train
    /// that comes back is not in its own way.
    /// </summary>
    private void KeepOrderOnTracks()
    {
        Dictionary<int, (TimedRun Hop, int Enter, int Exit, int Demand)> last = [];
        foreach (
            (TimedRun run, int enter, int exit, int demand) in Runs().OrderBy(run => (run.Hop.Enter, run.Hop.Exit))
        )
        {
            DirectedTrack track = problem.Model.Tracks[run.Track];
            (Interval entries, Interval exits) = schedule.Traffic.Tracks[run.Track].GapAround(run);
            Within(enter, entries.From, entries.To);
            Within(exit, exits.From, exits.To);
            if (
                last.TryGetValue(run.Track, out (TimedRun Hop, int Enter, int Exit, int Demand) ahead)
                && ahead.Demand != demand
            )
            {
                Limits.Add(new(ahead.Enter, enter, track.Separation.Margin(ahead.Hop.Exit - ahead.Hop.Enter)));
                Limits.Add(new(ahead.Exit, exit, track.Separation.Margin(run.Exit - run.Enter)));
            }

            Limits.AddRange(
                last.TryGetValue(track.Opposite, out ahead) && ahead.Demand != demand
                    ? [new(ahead.Exit, enter, track.Separation.Clearance)]
                    : []
            );
            last[run.Track] = (run, enter, exit, demand);
        }

        List<Interval> room = [];
        foreach (
            (int station, int arrival, int departure) in Stays()
                .Where(stay => schedule.Traffic.Stations[stay.Station] is not null)
        )
        {
            schedule.Traffic.Stations[station]!.FindRoom(new(times[arrival] - 86_400, times[departure] + 86_400), room);
            Interval own = room.Find(free => free.To >= times[departure]);
            Within(arrival, own.From, Time.Horizon);
            Within(departure, 0, own.To);
        }
    }

    /// <summary>Trains that don't meet at the station now never will, so it gets no fuller.</summary>
    private void KeepOrderAt(int station)
    {
        (int Station, int Arrival, int Departure)[] stays =
        [
            .. Stays().Where(stay => stay.Station == station).OrderBy(stay => times[stay.Arrival]),
        ];
        IReadOnlyList<(Interval Stay, int Owner)> others = schedule.Traffic.Stations[station]!.Stays;
        foreach ((_, int arrival, int departure) in stays)
        {
            Within(
                arrival,
                others.Select(other => other.Stay.To + 1).Where(time => time <= times[arrival]).DefaultIfEmpty().Max(),
                Time.Horizon
            );
            Within(
                departure,
                0,
                others
                    .Select(other => other.Stay.From - 1)
                    .Where(time => time >= times[departure])
                    .DefaultIfEmpty(Time.Horizon)
                    .Min()
            );

            // Those that come after another has come and gone follow from that one.
            int gone = int.MaxValue;
            foreach (
                (_, int later, int leaves) in stays
                    .Where(stay => times[stay.Arrival] > times[departure])
                    .TakeWhile(stay => times[stay.Arrival] <= gone)
            )
            {
                Limits.Add(new(departure, later, 1));
                gone = Math.Min(gone, times[leaves]);
            }
        }
    }
}
