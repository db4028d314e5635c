using Highball.Model;
using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;
using Highball.Pathfinding;

namespace Highball.Wagons;

/// <summary>
/// The times of some requests on an empty line, with the other trains where they are. A request has events only at its
/// ends and at the calls that groups might use; see <see cref="RequestEvents"/>. Every demand on the times is a limit
/// on the difference of two events.
/// </summary>
internal sealed class EventActivityNetwork : ITrainEvents
{
    /// <summary>An event may lie beyond the plan's horizon by a loss for starting.</summary>
    private const int Horizon = 2 * Time.Horizon;

    private readonly WagonProblem problem;
    private readonly WagonSolution solution;
    private readonly NetworkPurpose purpose;
    private readonly Dictionary<FreightTrain, RequestEvents> requests = [];
    private readonly List<TimeConstraint> constraints = [];
    private readonly HashSet<(FreightTrain Train, int Call)> stops = [];

    // By event: its time if the train left as it does now, and ran without a stand.
    private readonly List<int> presentTimes = [0];

    /// <param name="problem">The groups.</param>
    /// <param name="solution">The times of the trains that don't move.</param>
    /// <param name="moving">The requests.</param>
    /// <param name="itineraries">All that may be added.</param>
    /// <param name="purpose">What the network is for.</param>
    public EventActivityNetwork(
        WagonProblem problem,
        WagonSolution solution,
        IEnumerable<FreightTrain> moving,
        IEnumerable<Itinerary> itineraries,
        NetworkPurpose purpose
    )
    {
        this.problem = problem;
        this.solution = solution;
        this.purpose = purpose;
        ILookup<FreightTrain, int> calls = itineraries
            .SelectMany(itinerary => itinerary.Calls)
            .ToLookup(call => call.Train, call => call.Call);
        Lazy<QuickestTimes> quickest = new(() => new QuickestTimes(problem.Model));
        foreach (FreightTrain train in moving)
        {
            Add(train, new RequestEvents(train, calls[train], purpose, Times, quickest));
        }
    }

    public Precedences Times { get; private set; } = new(Horizon);

    /// <summary>One for each of the limits on <see cref="Times"/>, until a path is pinned.</summary>
    public IReadOnlyList<TimeConstraint> Constraints => constraints;

    /// <summary>The groups that have been added, in order.</summary>
    public List<Itinerary> Added { get; } = [];

    public bool Moves(FreightTrain train) => requests.ContainsKey(train);

    /// <summary>The calls at which a request has events, in order.</summary>
    public int[] Calls(FreightTrain train) => requests[train].Calls;

    /// <summary>The calls between a request's ends at which it must shunt, in order.</summary>
    public IEnumerable<int> Stops(FreightTrain train) => Calls(train).Where(call => stops.Contains((train, call)));

    public EventTime Arrival(FreightTrain train, int call) =>
        requests.GetValueOrDefault(train)?.Arrival(call) ?? EventTime.At(solution.Arrival(train, call));

    public EventTime Departure(FreightTrain train, int call) =>
        requests.GetValueOrDefault(train)?.Departure(call) ?? EventTime.At(solution.Departure(train, call));

    public Interval Range(EventTime moment) =>
        new(Times.Earliest(moment.Event) + moment.Offset, Times.Latest(moment.Event) + moment.Offset);

    /// <summary>Adds all the constraints, or none if they can't hold with those so far.</summary>
    public bool TryAdd(IEnumerable<TimeConstraint> more)
    {
        TimeConstraint[] all = [.. more];
        if (!Times.TryAdd(Array.ConvertAll(all, constraint => constraint.Limit)))
        {
            return false;
        }

        constraints.AddRange(all);
        return true;
    }

    /// <summary>Adds a group's demands, if they can hold with all so far.</summary>
    public bool TryAdd(Itinerary itinerary)
    {
        if (!itinerary.Calls.All(call => Moves(call.Train) || solution.Serves(call.Train, call.Call)))
        {
            return false;
        }

        (FreightTrain Train, int Call)[] newStops =
        [
            .. itinerary.Calls.Where(call =>
                Moves(call.Train) && !call.Train.IsEnd(call.Call) && !stops.Contains(call)
            ),
        ];
        List<TimeConstraint> demands = TimeConstraint.Of(problem, itinerary, this);
        stops.UnionWith(newStops);
        if (purpose == NetworkPurpose.Planning)
        {
            foreach ((FreightTrain train, int call) in newStops)
            {
                demands.AddRange(requests[train].RunsToAndFrom(call, other => stops.Contains((train, other))));
            }
        }

        if (!TryAdd(demands))
        {
            stops.ExceptWith(newStops);
            return false;
        }

        Added.Add(itinerary);
        return true;
    }

    /// <summary>
    /// The best times by event, and what they cost, unless time ran out first. Where it makes no difference, a train
    /// stays where it was. Each exchange that can gets so many spare seconds more than it needs.
    /// </summary>
    public (int[] Times, Int128? Cost) Best(TimePrices prices, Deadline deadline, int spareSeconds = 0)
    {
        long[] priceByEvent = new long[Times.Count];
        Int128 costOfOffsets = 0;
        foreach ((EventTime from, EventTime to, long price) in PricedSpans(prices))
        {
            priceByEvent[from.Event] -= price;
            priceByEvent[to.Event] += price;
            costOfOffsets += (Int128)price * (to.Offset - from.Offset);
        }

        int[] best = Times.Near(presentTimes);
        List<Precedence> limits = [.. Times.Limits];
        if (spareSeconds > 0)
        {
            Precedences.Extend(limits, best, SpareTimeAtExchanges(spareSeconds).TakeWhile(_ => !deadline.HasPassed));
        }

        if (!TimeSimplex.Improve(limits, priceByEvent, best, deadline))
        {
            return (best, null);
        }

        Int128 cost = costOfOffsets;
        for (int node = 0; node < best.Length; node++)
        {
            cost += (Int128)priceByEvent[node] * best[node];
        }

        return (best, cost);
    }

    /// <summary>
    /// Times by event that keep the demands, at whatever cost. All trains are as early as they can be, or all as late,
    /// or each is somewhere between.
    /// </summary>
    public int[] Draw(Rng rng)
    {
        double? commonLateness = rng.Pick<double?>([0, 1, null]);
        int[] wished = new int[Times.Count];
        foreach (RequestEvents request in requests.Values)
        {
            double lateness = commonLateness ?? rng.Pick<double>([0, 1, rng.NextDouble()]);
            foreach (int node in request.Events)
            {
                wished[node] = Times.Earliest(node) + (int)(lateness * (Times.Latest(node) - Times.Earliest(node)));
            }
        }

        return Times.Near(wished);
    }

    /// <summary>
    /// Holds a request to the times of a path, as far as the demands allow. Returns whether they allowed all.
    /// </summary>
    public bool Pin(FreightTrain train, TimedPath path)
    {
        bool isOnRoute = train.IsRouteOf(path);
        if (!isOnRoute && train.KeepsRoute)
        {
            return false;
        }

        bool holds = TryPin(Departure(train, 0), path.Departure);
        foreach (int call in Stops(train))
        {
            if (isOnRoute && path.StayBefore(call).Length >= train.ShuntSeconds(call))
            {
                holds &= TryPin(Arrival(train, call), path.StayBefore(call).From);
                holds &= TryPin(Departure(train, call), path.StayBefore(call).To);
            }
            else
            {
                holds = false;
            }
        }

        return TryPin(Arrival(train, train.Last), path.Arrival) && holds;
    }

    /// <summary>Frees all requests from the paths that they were held to.</summary>
    public void Unpin()
    {
        int events = Times.Count;
        Times = new Precedences(Horizon);
        while (Times.Count < events)
        {
            Times.NewEvent();
        }

        Times.TryAdd([.. constraints.Select(constraint => constraint.Limit)]);
    }

    private bool TryPin(EventTime moment, int time) =>
        Times.TryAdd(moment.Before(EventTime.At(time), 0), EventTime.At(time).Before(moment, 0));

    private void Add(FreightTrain train, RequestEvents events)
    {
        requests[train] = events;
        int departure = (solution.PathOf(train) ?? train.Candidate!.PathAlone!).Departure;
        presentTimes.AddRange(events.NonStopTimes(departure));
        if (!TryAdd(events.Constraints()))
        {
            throw new InvalidOperationException($"{train.Id} does not fit its window on its route.");
        }

        TryAdd(events.WholeJourney());
    }

    private IEnumerable<(EventTime From, EventTime To, long Price)> PricedSpans(TimePrices prices)
    {
        foreach (FreightTrain train in requests.Keys)
        {
            yield return (Departure(train, 0), Arrival(train, train.Last), prices.Journey);
        }

        foreach (Itinerary itinerary in Added)
        {
            long wagons = problem.WagonsOf(itinerary.Group);
            yield return (this.StartOf(itinerary.Rides[0]), this.EndOf(itinerary.Rides[^1]), prices.Transit * wagons);
            foreach ((Ride inbound, Ride onward) in itinerary.Exchanges)
            {
                yield return (this.EndOf(inbound), this.StartOf(onward), prices.Standing * wagons);
            }
        }
    }

    private IEnumerable<Precedence[]> SpareTimeAtExchanges(int spareSeconds)
    {
        foreach ((Ride inbound, Ride onward) in Added.SelectMany(itinerary => itinerary.Exchanges))
        {
            int seconds = problem.ExchangeAt(onward.From).From + spareSeconds;
            yield return [this.EndOf(inbound).Before(this.StartOf(onward), seconds)];
        }
    }
}
