using Highball.Model;
using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;
using Highball.Pathfinding;
using Highball.Paths;

namespace Highball.Wagons;

/// <summary>
/// The times of some requests on an empty line, with the other trains where they are. A request has events only at its
/// ends and at the calls that groups might use. They are the times at which it would pass at speed, so the running
/// between them does not depend on where it stands; a real arrival is later by the stop, and a departure earlier by the
/// start.
/// </summary>
internal sealed class EventActivityNetwork : ITrainEvents
{
    private readonly WagonProblem problem;
    private readonly WagonSolution loading;
    private readonly NetworkPurpose purpose;
    private readonly Dictionary<FreightTrain, SortedDictionary<int, (EventTime Arrival, EventTime Departure)>> events =
    [];
    private readonly List<TimeConstraint> clauses = [];
    private readonly HashSet<(FreightTrain, int)> stops = [];
    private readonly List<int> wished = [0];
    private QuickestTimes? distances;

    /// <param name="problem">The groups.</param>
    /// <param name="loading">The times of the trains that don't move.</param>
    /// <param name="moving">The requests.</param>
    /// <param name="itineraries">All that may be added.</param>
    /// <param name="purpose">What the network is for.</param>
    public EventActivityNetwork(
        WagonProblem problem,
        WagonSolution loading,
        IEnumerable<FreightTrain> moving,
        IEnumerable<Ride[]> itineraries,
        NetworkPurpose purpose
    )
    {
        (this.problem, this.loading, this.purpose) = (problem, loading, purpose);
        ILookup<FreightTrain, int> calls = itineraries
            .SelectMany(rides => rides)
            .SelectMany(ride => ((FreightTrain, int)[])[(ride.Carrier, ride.Board), (ride.Carrier, ride.Alight)])
            .ToLookup(call => call.Item1, call => call.Item2);
        foreach (FreightTrain carrier in moving)
        {
            AddTrain(carrier, [.. calls[carrier].Append(0).Append(carrier.Last).Distinct().Order()]);
        }
    }

    public Precedences Times { get; } = new(2 * Time.Horizon);

    /// <summary>One for each of the limits on <see cref="Times"/>, until a path is pinned.</summary>
    public IReadOnlyList<TimeConstraint> Clauses => clauses;

    /// <summary>The groups that have been added, in order.</summary>
    public List<(int Group, Ride[] Rides)> Added { get; } = [];

    public bool Moves(FreightTrain carrier) => events.ContainsKey(carrier);

    /// <summary>The calls at which a request has events, in order.</summary>
    public IEnumerable<int> Calls(FreightTrain carrier) => events[carrier].Keys;

    /// <summary>The calls between a request's ends at which it must shunt, in order.</summary>
    public IEnumerable<int> Stops(FreightTrain carrier) =>
        events[carrier].Keys.Where(call => stops.Contains((carrier, call)));

    public EventTime Arrival(FreightTrain carrier, int call) =>
        events.TryGetValue(carrier, out var own) ? own[call].Arrival : EventTime.At(loading.Arrival(carrier, call));

    public EventTime Departure(FreightTrain carrier, int call) =>
        events.TryGetValue(carrier, out var own) ? own[call].Departure : EventTime.At(loading.Departure(carrier, call));

    public IEnumerable<Precedence> Shunting(FreightTrain carrier, int call) =>
        Moves(carrier) ? [Arrival(carrier, call).Before(Departure(carrier, call), carrier.ShuntSeconds(call))] : [];

    public Interval Range(EventTime moment) =>
        new(Times.Earliest(moment.Event) + moment.Offset, Times.Latest(moment.Event) + moment.Offset);

    /// <summary>Whether each train of the itinerary moves, or else makes its calls as it is.</summary>
    public bool Knows(Ride[] rides) =>
        Array.TrueForAll(rides, ride =>
            Moves(ride.Carrier)
            || (loading.Serves(ride.Carrier, ride.Board) && loading.Serves(ride.Carrier, ride.Alight))
        );

    public bool TryAdd(IEnumerable<TimeConstraint> more)
    {
        TimeConstraint[] all = [.. more];
        bool holds = Times.TryAdd(Array.ConvertAll(all, clause => clause.Limit));
        clauses.AddRange(holds ? all : []);
        return holds;
    }

    /// <summary>Adds a group's demands, if they can hold with all so far.</summary>
    public bool TryAdd(int group, Ride[] rides)
    {
        if (!Knows(rides) || !TryAdd(TimeConstraint.Of(problem, group, rides, this)))
        {
            return false;
        }

        Added.Add((group, rides));
        stops.UnionWith(
            rides
                .SelectMany(ride => ((FreightTrain, int)[])[(ride.Carrier, ride.Board), (ride.Carrier, ride.Alight)])
                .Where(call => !call.Item1.IsEnd(call.Item2))
        );
        return true;
    }

    /// <summary>
    /// The best times by event, at a price for each wagon-second in transit, each at exchanges, and each second of
    /// journey; and what they cost, unless time ran out first. Where it makes no difference, a train stays where it
    /// was. With a buffer, each exchange that can gets so many seconds more than it needs.
    /// </summary>
    public (int[] Times, Int128? Cost) Best(
        (long Transit, long Standing, long Journey) prices,
        Deadline deadline,
        int buffer = 0
    )
    {
        (EventTime From, EventTime To, long Price)[] spans =
        [
            .. events.Keys.Select(carrier => (Departure(carrier, 0), Arrival(carrier, carrier.Last), prices.Journey)),
            .. Added.Select(own =>
                (
                    Departure(own.Rides[0].Carrier, own.Rides[0].Board),
                    Arrival(own.Rides[^1].Carrier, own.Rides[^1].Alight),
                    prices.Transit * problem.Groups[own.Group].Wagons
                )
            ),
            .. Added.SelectMany(own =>
                own.Rides.Zip(own.Rides.Skip(1), (a, b) =>
                    (
                        Arrival(a.Carrier, a.Alight),
                        Departure(b.Carrier, b.Board),
                        prices.Standing * problem.Groups[own.Group].Wagons
                    )
                )
            ),
        ];
        long[] byEvent = new long[Times.Count];
        foreach ((EventTime from, EventTime to, long price) in spans)
        {
            byEvent[from.Event] -= price;
            byEvent[to.Event] += price;
        }

        int[] best = Times.Near(wished);
        List<Precedence> limits = [.. Times.Limits];
        Precedences.Extend(
            limits,
            best,
            Added
                .Where(_ => buffer > 0 && !deadline.HasPassed)
                .SelectMany(own => own.Rides.Zip(own.Rides.Skip(1)))
                .Select(pair =>
                    (Precedence[])
                        [
                            Arrival(pair.First.Carrier, pair.First.Alight)
                                .Before(
                                    Departure(pair.Second.Carrier, pair.Second.Board),
                                    buffer + problem.ExchangeAt(pair.Second.Carrier.Calls[pair.Second.Board]).From
                                ),
                        ]
                )
        );
        return TimeSimplex.Improve(limits, byEvent, best, deadline)
            ? (
                best,
                spans.Aggregate(Int128.Zero, (sum, span) =>
                    sum
                    + (
                        (Int128)span.Price
                        * (best[span.To.Event] + span.To.Offset - best[span.From.Event] - span.From.Offset)
                    )
                )
            )
            : (best, null);
    }

    /// <summary>Holds a request to the times that it has been given, as far as the demands allow.</summary>
    public void Pin(FreightTrain carrier)
    {
        foreach (
            int call in Stops(carrier).Prepend(0).Append(carrier.Last).Where(call => loading.Serves(carrier, call))
        )
        {
            Pin(call > 0 ? [(Arrival(carrier, call), loading.Arrival(carrier, call))] : []);
            Pin(call < carrier.Last ? [(Departure(carrier, call), loading.Departure(carrier, call))] : []);
        }

        void Pin((EventTime Moment, int Time)[] times) =>
            Array.ForEach(times, own =>
                Times.TryAdd(own.Moment.Before(EventTime.At(own.Time), 0), EventTime.At(own.Time).Before(own.Moment, 0))
            );
    }

    private void AddTrain(FreightTrain carrier, int[] calls)
    {
        CandidateTrain candidate = carrier.Demand!;
        SortedDictionary<int, (EventTime Arrival, EventTime Departure)> own = events[carrier] = [];
        List<TimeConstraint> all = [];
        RouteTimes route = carrier.RouteTimes!;
        RelaxedRunningTimes relaxed = candidate.FreeRun!.Rules.Relaxed;

        // A request that has no work on the way may take any route.
        bool isAnyRoute = purpose == NetworkPurpose.Bounding || (calls.Length == 2 && !carrier.KeepsRoute);
        foreach (int call in calls)
        {
            int station = carrier.Calls[call].Index;
            EventTime arrival = default;
            EventTime departure = default;
            if (call > 0)
            {
                int loss = isAnyRoute ? relaxed.StopLoss(station) : route.After(call - 1).StopLoss;
                arrival = new EventTime(Times.NewEvent(), HasLosses(call) ? loss : 0);
            }

            if (call < carrier.Last)
            {
                int loss = isAnyRoute ? relaxed.StartLoss(station) : route.After(call).StartLoss;
                departure = new EventTime(Times.NewEvent(), HasLosses(call) ? -loss : 0);
            }

            own[call] = (arrival, departure);
            int leaving = loading.Schedule[candidate.Index]?.Departure ?? candidate.PathAlone!.Departure;
            wished.AddRange(
                Enumerable.Repeat(
                    leaving - own[0].Departure.Offset + carrier.Running(0, call),
                    Times.Count - wished.Count
                )
            );
            int turn = TurnSeconds(call);
            if (turn > 0)
            {
                all.Add(
                    new(arrival.Before(departure, turn), -1, () =>
                        $"{carrier.Id} stands {Words.Duration(turn)} at {carrier.Calls[call]} to reverse"
                    )
                );
            }
            else if (!carrier.IsEnd(call))
            {
                all.Add(new(new(arrival.Event, departure.Event, 0), -1, null));
            }
        }

        foreach ((int from, int to) in calls.Zip(calls.Skip(1)))
        {
            int startLoss = -own[from].Departure.Offset;
            int stopLoss = own[to].Arrival.Offset;
            int least = isAnyRoute
                ? Running(carrier, from, to, calls.Length == 2)
                : route.Least(from, to, startLoss, stopLoss);
            int told = least + (from == 0 ? startLoss : 0) + (to == carrier.Last ? stopLoss : 0);
            all.Add(
                new(new(own[from].Departure.Event, own[to].Arrival.Event, least), -1, () =>
                    $"{carrier.Id} runs {Words.Duration(told)} from {carrier.Calls[from]} to {carrier.Calls[to]}"
                )
            );
            if (purpose != NetworkPurpose.Bounding && to == from + 1)
            {
                int most = route.Most(from, MayStand(from) ? startLoss : null, MayStand(to) ? stopLoss : null);
                all.Add(
                    new(new(own[to].Arrival.Event, own[from].Departure.Event, -most), -1, () =>
                        $"{carrier.Id} can lose only {Words.Duration(most - least)} from {carrier.Calls[from]} to {carrier.Calls[to]}"
                    )
                );
            }
        }

        int TurnSeconds(int call) => isAnyRoute ? 0 : route.TurnSeconds(call);
        bool HasLosses(int call) => carrier.IsEnd(call) || carrier.ShuntSeconds(call) > 0 || TurnSeconds(call) > 0;
        bool MayStand(int call) => purpose == NetworkPurpose.Explaining || HasLosses(call);

        (EventTime leaves, EventTime arrives) = (Departure(carrier, 0), Arrival(carrier, carrier.Last));
        all.Add(
            new(EventTime.At(candidate.Window.From).Before(leaves, 0), -1, () =>
                $"{carrier.Id} is ready at {candidate.Request.Ready}"
            )
        );
        all.Add(
            new(arrives.Before(EventTime.At(candidate.Window.To), 0), -1, () =>
                $"{carrier.Id} is due at {candidate.Request.Due}"
            )
        );
        if (!TryAdd(all))
        {
            throw new InvalidOperationException($"{carrier.Id} does not fit its window on its route.");
        }

        if (candidate.LeastJourney > candidate.FreeRun!.LeastJourney)
        {
            TryAdd([
                new(leaves.Before(arrives, candidate.LeastJourney), -1, () =>
                    $"{carrier.Id} needs {Words.Duration(candidate.LeastJourney)} among the fixed trains"
                ),
            ]);
        }
    }

    /// <summary>The least running time between two calls on any route.</summary>
    private int Running(FreightTrain carrier, int from, int to, bool isWhole)
    {
        if (isWhole)
        {
            return carrier.Running(from, to) - carrier.Detour;
        }

        if (carrier.Detour == 0)
        {
            return carrier.Running(from, to);
        }

        distances ??= new(problem.Paths.Model);
        int[] anchors =
        [
            .. Enumerable
                .Range(from, to - from + 1)
                .Where(call => call == from || call == to || carrier.IsWaypoint[call])
                .Select(call => carrier.Calls[call].Index),
        ];
        return anchors
            .Zip(anchors.Skip(1))
            .Sum(leg => distances.Between(leg.First, leg.Second, carrier.Demand!.FreeRun!.Rules.Relaxed));
    }
}
