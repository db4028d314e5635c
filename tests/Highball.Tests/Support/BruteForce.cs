using Highball.Checking;

namespace Highball.Tests.Support;

/// <summary>Plans by trying every second on every track, and asking the checker's rules about each step.</summary>
internal sealed class BruteForce(Scenario scenario, Request request)
{
    private readonly List<Station> waypoints = request.Waypoints();
    private readonly ILookup<Section, CheckedRun> fixedRuns = scenario
        .FixedTrains.SelectMany(train => CheckedRun.Of(train, scenario.Network))
        .ToLookup(run => run.Section);
    private readonly Dictionary<State, List<(Visit Leaving, State Next)>> steps = [];
    private readonly Dictionary<State, int?> soonest = [];

    /// <summary>The least journey time among the fixed trains, or null if there is no path.</summary>
    public int? LeastJourney() => Starts().Min(start => SoonestArrival(start) - start.Time);

    /// <summary>Every path among the fixed trains.</summary>
    public IEnumerable<Train> AllPaths() =>
        Starts()
            .SelectMany(start => PathsFrom(start, []))
            .Select(visits => new Train(request.Id, TrainKind.Freight, visits) { Type = request.Type });

    /// <summary>The best weight and, for it, the least journey time; null if there are too many paths to try.</summary>
    public static (decimal Weight, long Journey)? Optimum(Scenario scenario, int mostPaths)
    {
        Train[][] options =
        [
            .. scenario.Requests.Select(r =>
                new BruteForce(scenario, r)
                    .AllPaths()
                    .Take(mostPaths + 1)
                    .OrderBy(path => path.JourneySeconds)
                    .ToArray()
            ),
        ];
        (decimal Weight, long Saved) best = (0, 0);
        if (options.Any(paths => paths.Length > mostPaths))
        {
            return null;
        }

        Choose(0, [], 0, 0);
        return (best.Weight, -best.Saved);

        void Choose(int next, Train[] chosen, decimal weight, long journey)
        {
            decimal possible = scenario.Requests.Where((_, i) => i >= next && options[i].Length > 0).Sum(r => r.Weight);
            if ((weight + possible, -journey).CompareTo(best) <= 0)
            {
                return;
            }

            if (next == options.Length)
            {
                best = (weight, -journey);
                return;
            }

            foreach (Train[] more in options[next].Select(path => (Train[])[.. chosen, path]))
            {
                PlannedTrains planned = new(scenario, more);
                if (
                    !ConflictRules
                        .Check(
                            more.SelectMany(train => CheckedRun.Of(train, scenario.Network)),
                            scenario.Settings,
                            planned,
                            _ => true
                        )
                        .Any()
                    && !StationRules
                        .Check([.. scenario.FixedTrains, .. more], scenario.Settings, planned, more.Contains)
                        .Any()
                )
                {
                    Choose(next + 1, more, weight + scenario.Requests[next].Weight, journey + more[^1].JourneySeconds);
                }
            }

            Choose(next + 1, chosen, weight, journey);
        }
    }

    private IEnumerable<State> Starts() =>
        Enumerable
            .Range(request.Ready.Seconds, waypoints.Count < 2 ? 0 : request.Due.Seconds - request.Ready.Seconds + 1)
            .Select(time => new State(request.Origin, 1, time, Stops: true, CameBy: null));

    private bool IsEnd(State state) =>
        state.Reached == waypoints.Count && state.Station == request.Destination && state.Stops;

    private int? SoonestArrival(State state)
    {
        if (!soonest.TryGetValue(state, out int? arrival))
        {
            soonest[state] = arrival = IsEnd(state) ? state.Time : Steps(state).Min(step => SoonestArrival(step.Next));
        }

        return arrival;
    }

    private IEnumerable<Visit[]> PathsFrom(State state, Visit[] before)
    {
        IEnumerable<Visit[]> onward = Steps(state)
            .Where(step => SoonestArrival(step.Next) is not null)
            .SelectMany(step => PathsFrom(step.Next, [.. before, step.Leaving]));
        return IsEnd(state)
            ? onward.Prepend([.. before, new(state.Station, new(state.Time), new(state.Time))])
            : onward;
    }

    private List<(Visit Leaving, State Next)> Steps(State state)
    {
        if (!steps.TryGetValue(state, out var found))
        {
            steps[state] = found = [.. Departures(state).SelectMany(departure => RunsFrom(state, departure))];
        }

        return found;
    }

    private IEnumerable<int> Departures(State state)
    {
        if (state.IsStart || !state.Stops)
        {
            return state.IsStart || HasRoom(state.Station, state.Time) ? [state.Time] : [];
        }

        return request.LengthM > state.Station.LoopLengthM
            ? []
            : Enumerable
                .Range(state.Time, request.Due.Seconds - state.Time + 1)
                .TakeWhile(time => HasRoom(state.Station, time))
                .Skip(1);
    }

    private IEnumerable<(Visit, State)> RunsFrom(State state, int departure) =>
        from section in scenario.Network.SectionsAt(state.Station)
        where section != state.CameBy || MayReverse(state, departure)
        from track in Enumerable.Range(1, section.Tracks)
        where section.Tracks == 1 || track % 2 == (state.Station == section.From ? 1 : 0)
        from stops in (bool[])[false, true]
        let next = section.Beyond(state.Station)
        from seconds in RunningTimes(section, state.Station, starts: state.Stops, stops)
        let arrival = departure + seconds
        where arrival <= request.Due.Seconds
        let leaving = new Visit(state.Station, new Time(state.Time), new Time(departure), track)
        where IsFree(section, leaving, new Visit(next, new Time(arrival), new Time(arrival)))
        let reached = state.Reached + (waypoints.ElementAtOrDefault(state.Reached) == next ? 1 : 0)
        select (leaving, new State(next, reached, arrival, stops, CameBy: section));

    private bool MayReverse(State state, int departure) =>
        state.Station.AllowsReversing && departure - state.Time >= scenario.Settings.RunRoundSeconds;

    private IEnumerable<int> RunningTimes(Section section, Station from, bool starts, bool stops)
    {
        Settings settings = scenario.Settings;
        int passing = (int)Math.Ceiling(3600 * section.LengthKm / Math.Min(section.SpeedKmh, request.SpeedKmh ?? 1000));
        int least = passing + (starts ? settings.StartSeconds : 0) + (stops ? settings.StopSeconds : 0);
        TypeOnSection key = new(request.Type ?? "", from.Id, section.Beyond(from).Id);
        if (settings.RunningTimesByType.TryGetValue(key, out GivenRunningTime? given))
        {
            int[] byStands = [given.PassPass, given.PassStop, given.StartPass, given.StartStop];
            passing = given.PassPass;
            least = byStands[(starts ? 2 : 0) + (stops ? 1 : 0)];
        }

        return Enumerable.Range(least, (int)Math.Ceiling(passing * settings.Stretch) - passing + 1);
    }

    private bool IsFree(Section section, Visit leaving, Visit arriving)
    {
        Train train = new(request.Id, TrainKind.Freight, [leaving, arriving]) { Type = request.Type };
        CheckedRun run = new(train, 0, section);
        return !ConflictRules
                .Check(fixedRuns[section].Append(run), scenario.Settings, new PlannedTrains(scenario, [train]), other =>
                    other == train
                )
                .Any() && !ClosureRules.Check([run], scenario.Closures).Any();
    }

    private bool HasRoom(Station station, int time) =>
        !(
            station.Tracks
            <= scenario.FixedTrains.Count(train =>
                train
                    .Visits.Skip(1)
                    .SkipLast(1)
                    .Any(visit =>
                        visit.Station == station && visit.Arrival.Seconds <= time && time <= visit.Departure.Seconds
                    )
            )
        );

    /// <summary>
    /// An arrival: where, how many waypoints are behind, when, whether it ends in a stand, and by which section.
    /// </summary>
    private sealed record State(Station Station, int Reached, int Time, bool Stops, Section? CameBy)
    {
        public bool IsStart => CameBy is null;
    }
}
