namespace Highball.Tests.Support;

/// <summary>
/// The best rosters of a <see cref="RandomFleet.Plain"/> scenario, from the rules alone: everything that each
/// locomotive could do, second by second, and then every way to put those together.
/// </summary>
internal sealed class ExactRosters
{
    private readonly Scenario scenario;
    private readonly Settings settings;
    private readonly List<Piece> pieces = [];
    private readonly int end;

    public ExactRosters(Scenario scenario)
    {
        (this.scenario, settings) = (scenario, scenario.Settings);
        foreach ((int index, Train train) in scenario.FixedTrains.Index())
        {
            int[] stops =
            [
                .. Enumerable
                    .Range(0, train.Visits.Count)
                    .Where(i =>
                        i == 0
                        || i == train.Visits.Count - 1
                        || (
                            train.Visits[i].Station.AllowsLocoChange
                            && train.Visits[i].Arrival != train.Visits[i].Departure
                        )
                    ),
            ];
            pieces.AddRange(
                stops.Zip(stops.Skip(1), (from, to) =>
                    new Piece(
                        index,
                        train.Visits[from],
                        train.Visits[to],
                        [
                            .. Enumerable
                                .Range(from, to - from)
                                .Select(i =>
                                    scenario.Network.SectionBetween(
                                        train.Visits[i].Station,
                                        train.Visits[i + 1].Station
                                    )!
                                ),
                        ]
                    )
                )
            );
        }

        end = pieces.Max(piece => piece.To.Arrival.Seconds);
    }

    public (int Unhauled, int Used, long Metres) Best()
    {
        int trains = scenario.FixedTrains.Count;
        return Enumerable
            .Range(0, 1 << trains)
            .GroupBy(hauled => trains - int.PopCount(hauled))
            .OrderBy(group => group.Key)
            .Select(group =>
                group
                    .Select(Cover)
                    .Where(best => best is not null)
                    .Select(best => (group.Key, best!.Value.Used, best.Value.Metres))
                    .ToList()
            )
            .First(plans => plans.Count > 0)
            .Min();
    }

    private static long Metres(IEnumerable<Section> sections) =>
        sections.Sum(section => (long)(section.LengthKm * 1000));

    /// <summary>What is still needed is kept as two bits for each piece.</summary>
    private (int Used, long Metres)? Cover(int hauled)
    {
        long needed = pieces
            .Index()
            .Sum(piece =>
                (long)((hauled >> piece.Item.Train) & 1) * scenario.FixedTrains[piece.Item.Train].Traction.Locomotives
                << (2 * piece.Index)
            );
        Dictionary<long, (int Used, long Metres)> best = new() { [needed] = (0, 0) };
        Dictionary<long, long> sized = scenario.Fleet is not null
            ? []
            : scenario
                .Hauls.DefaultIfEmpty()
                .SelectMany(_ => (string[])["a", "b"], (haul, ofClass) => Workloads(hauled, haul, ofClass, null))
                .SelectMany(loads => loads)
                .GroupBy(load => load.Key)
                .ToDictionary(loads => loads.Key, loads => loads.Min(load => load.Value));
        foreach (
            Dictionary<long, long> loads in scenario.Fleet?.Select(l => Workloads(hauled, l.Haul, l.Class, l))
                ?? Enumerable.Repeat(sized, 2 * pieces.Count).TakeWhile(_ => !best.ContainsKey(0))
        )
        {
            foreach ((long left, (int used, long metres)) in best.ToArray())
            {
                foreach ((long load, long empty) in loads.Where(load => (load.Key & ~(left | (left >> 1))) == 0))
                {
                    if (
                        !best.TryGetValue(left - load, out (int, long) known)
                        || (used + 1, metres + empty).CompareTo(known) < 0
                    )
                    {
                        best[left - load] = (used + 1, metres + empty);
                    }
                }
            }
        }

        return best.TryGetValue(0, out (int, long) done) ? done : null;
    }

    /// <summary>Each set of pieces that one locomotive can haul, with its least empty running.</summary>
    private Dictionary<long, long> Workloads(int hauled, Haul? haul, string? ofClass, Locomotive? given)
    {
        int interval = scenario.Network.HasDepot ? settings.MaintenanceIntervalSeconds : 10 * end;
        Dictionary<(Station, int, long), List<State>> seen = [];
        Queue<State> open = new(
            given is null
                ? pieces.Select(piece => new State(
                    piece.From.Station,
                    piece.From.Departure.Seconds,
                    0,
                    -1,
                    piece.From.Departure.Seconds + interval,
                    0,
                    0
                ))
                :
                [
                    new(
                        given.Station,
                        given.Available.Seconds,
                        0,
                        -1,
                        given.MaintainedAt + interval + (scenario.Network.HasDepot ? 0 : 1000),
                        0,
                        0
                    ),
                ]
        );
        while (open.TryDequeue(out State? state))
        {
            state = state with
            {
                Deadline = Math.Min(state.Deadline, end),
                Turned = Math.Max(state.Turned, state.Free),
            };
            List<State> rivals = seen[(state.At, state.Train, state.Load)] = seen.GetValueOrDefault(
                (state.At, state.Train, state.Load)
            ) ?? [];
            if (
                state.Free > end
                || rivals.Exists(r =>
                    r.Free <= state.Free
                    && r.Turned <= state.Turned
                    && r.Deadline >= state.Deadline
                    && r.Metres <= state.Metres
                )
            )
            {
                continue;
            }

            rivals.Add(state);
            foreach (State next in Onward(state, hauled, haul, ofClass, interval))
            {
                open.Enqueue(next);
            }
        }

        return seen
            .Values.SelectMany(states => states)
            .GroupBy(state => state.Load)
            .ToDictionary(states => states.Key, states => states.Min(state => state.Metres));
    }

    private IEnumerable<State> Onward(State state, int hauled, Haul? haul, string? ofClass, int interval)
    {
        foreach ((int index, Piece piece) in pieces.Index())
        {
            int arrival = piece.To.Arrival.Seconds;
            if (
                ((hauled >> piece.Train) & 1) == 1
                && piece.From.Station == state.At
                && piece.From.Departure.Seconds >= (piece.Train == state.Train ? state.Free : state.Turned)
                && arrival <= state.Deadline
                && piece.Sections.All(section => haul?.Sections.Contains(section) != false)
            )
            {
                State there = state with
                {
                    At = piece.To.Station,
                    Free = arrival,
                    Turned = arrival + settings.TurnaroundSeconds,
                    Train = piece.Train,
                };
                yield return there with
                {
                    Metres = state.Metres + Metres(piece.Sections),
                };
                if (
                    scenario.FixedTrains[piece.Train].Traction.Classes is var classes
                    && (classes.Count == 0 || classes.Contains(ofClass))
                )
                {
                    yield return there with
                    {
                        Load = state.Load | (1L << (2 * index)),
                    };
                }
            }
        }

        for (int done = state.Free + settings.MaintenanceSeconds; state.At.IsDepot && done <= end; done++)
        {
            yield return state with
            {
                Free = done,
                Train = state.Train == -2 ? -1 : state.Train,
                Deadline = done + interval,
            };
        }

        // A light engine is one train for as long as it likes, and counts as number -2.
        foreach (
            Section section in scenario
                .Network.SectionsAt(state.At)
                .Where(section => haul?.Sections.Contains(section) != false)
        )
        {
            int seconds = LightSeconds(state.At, section);
            int leaves = Enumerable
                .Range(state.Train == -2 ? state.Free : state.Turned, 1000)
                .First(time => IsFree(state.At, section, time, time + seconds));
            if (leaves + seconds <= state.Deadline)
            {
                yield return new(
                    section.Beyond(state.At),
                    leaves + seconds,
                    leaves + seconds + settings.TurnaroundSeconds,
                    -2,
                    state.Deadline,
                    state.Load,
                    state.Metres + Metres([section])
                );
            }
        }
    }

    private int LightSeconds(Station from, Section section)
    {
        TypeOnSection key = new(TypeOnSection.LightEngine, from.Id, section.Beyond(from).Id);
        return settings.RunningTimesByType.TryGetValue(key, out GivenRunningTime? given)
            ? given.PassPass
            : (int)Math.Ceiling(section.LengthKm * 3600 / section.SpeedKmh);
    }

    private bool IsFree(Station from, Section section, int enter, int exit) =>
        scenario
            .FixedTrains.SelectMany(train => train.Visits.Zip(train.Visits.Skip(1)))
            .Where(run => run.First.Station == from && run.Second.Station == section.Beyond(from))
            .All(run => (enter - run.First.Departure.Seconds) * (exit - run.Second.Arrival.Seconds) >= 0);

    private sealed record Piece(int Train, Visit From, Visit To, Section[] Sections);

    /// <summary>
    /// A locomotive is free of its last duty at one time, and may leave with another train at a later one.
    /// </summary>
    private sealed record State(Station At, int Free, int Turned, int Train, int Deadline, long Load, long Metres);
}
