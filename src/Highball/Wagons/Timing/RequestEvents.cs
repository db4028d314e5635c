using Highball.Model;
using Highball.Operations;
using Highball.Optimization;
using Highball.Pathfinding;
using Highball.Paths;

namespace Highball.Wagons;

/// <summary>
/// One request's events in an <see cref="EventActivityNetwork"/>, and the limits that its own running puts on them.
/// <para>
/// The events are the times at which the train would pass its calls at speed, so the running between them does not
/// depend on where it stands. A real arrival is later by the loss for stopping, and a real departure earlier by the
/// loss for starting.
/// </para>
/// </summary>
internal sealed class RequestEvents
{
    private readonly FreightTrain train;
    private readonly CandidateTrain candidate;
    private readonly RouteTimes route;
    private readonly NetworkPurpose purpose;
    private readonly Lazy<QuickestTimes> quickest;
    private readonly bool hasWorkOnTheWay;
    private readonly bool takesAnyRoute;
    private readonly Dictionary<int, EventTime> arrivals = [];
    private readonly Dictionary<int, EventTime> departures = [];

    /// <param name="train">The request.</param>
    /// <param name="usedCalls">The calls that groups might use.</param>
    /// <param name="purpose">What the network is for.</param>
    /// <param name="times">The network's events, to which the request's are added.</param>
    /// <param name="quickest">Measures the quickest routes.</param>
    public RequestEvents(
        FreightTrain train,
        IEnumerable<int> usedCalls,
        NetworkPurpose purpose,
        Precedences times,
        Lazy<QuickestTimes> quickest
    )
    {
        this.train = train;
        this.purpose = purpose;
        this.quickest = quickest;
        candidate = train.Candidate!;
        route = train.RouteTimes!;
        Calls = [.. usedCalls.Concat([0, train.Last, .. train.CommercialStops]).Distinct().Order()];
        hasWorkOnTheWay = usedCalls.Any(call => !train.IsEnd(call));
        takesAnyRoute = purpose == NetworkPurpose.Bounding || !(hasWorkOnTheWay || train.KeepsRoute);
        foreach (int call in Calls)
        {
            if (call > 0)
            {
                arrivals[call] = new EventTime(times.NewEvent(), StopLoss(call));
            }

            if (call < train.Last)
            {
                departures[call] = new EventTime(times.NewEvent(), -StartLoss(call));
            }
        }
    }

    /// <summary>The calls that have events, in order.</summary>
    public int[] Calls { get; }

    /// <summary>The numbers of its events.</summary>
    public IEnumerable<int> Events => arrivals.Values.Concat(departures.Values).Select(time => time.Event);

    private RelaxedRunningTimes Relaxed => candidate.FreeRun!.Rules.Relaxed;

    public EventTime Arrival(int call) => arrivals[call];

    public EventTime Departure(int call) => departures[call];

    /// <summary>The times of the events, in the order of their numbers, if the train made no needless stand.</summary>
    public IEnumerable<int> NonStopTimes(int departure) =>
        Calls.SelectMany(call =>
            Enumerable.Repeat(
                departure + StartLoss(0) + train.Running(0, call) + train.Stopping(0, call),
                train.IsEnd(call) ? 1 : 2
            )
        );

    /// <summary>The limits of the train's stands, its stops, its runs and its window.</summary>
    public List<TimeConstraint> Constraints()
    {
        List<TimeConstraint> all = [.. Calls[1..^1].Select(StandAt), .. train.CommercialStops.SelectMany(TimesOfStop)];
        foreach ((int from, int to) in Calls.Zip(Calls.Skip(1)))
        {
            all.AddRange(RunBetween(from, to));
        }

        Request request = candidate.Request;
        int firstDeparture = Rounding.Up(candidate.Window.From, train.Route!.Rules.RoundSeconds);
        string rounded =
            firstDeparture == candidate.Window.From ? "" : $", and leaves at {new Time(firstDeparture)} at best";
        Precedence ready = EventTime.At(firstDeparture).Before(Departure(0), 0);
        Precedence due = Arrival(train.Last).Before(EventTime.At(candidate.Window.To), 0);
        all.Add(new TimeConstraint(ready, () => $"{train.Id} is ready at {request.Ready}{rounded}"));
        all.Add(new TimeConstraint(due, () => $"{train.Id} is due at {request.Due}"));
        return all;
    }

    /// <summary>
    /// The limit on its journey, if turns or the fixed trains make that longer than its runs and stops.
    /// </summary>
    public IEnumerable<TimeConstraint> WholeJourney()
    {
        int running = StartLoss(0) + train.LeastRunning(0, train.Last) + StopLoss(train.Last);
        if (candidate.LeastJourney > running + train.Stopping(0, train.Last))
        {
            yield return new TimeConstraint(Departure(0).Before(Arrival(train.Last), candidate.LeastJourney), () =>
                $"{train.Id} needs {Words.Duration(candidate.LeastJourney)} for its whole journey"
            );
        }
    }

    /// <summary>
    /// The limits on the runs to and from a call at which the train is to shunt. They are tighter than the others
    /// where the losses for starting and stopping don't simply add up.
    /// </summary>
    public IEnumerable<TimeConstraint> RunsToAndFrom(int call, Func<int, bool> shuntsAt)
    {
        int position = Array.IndexOf(Calls, call);
        return [Run(Calls[position - 1], call), Run(call, Calls[position + 1])];

        TimeConstraint Run(int from, int to)
        {
            int least = route.Least(from, to, StartLoss(from), StopLoss(to), Stands(from), Stands(to));
            return new TimeConstraint(new Precedence(Departure(from).Event, Arrival(to).Event, least), Describe: null);
        }

        bool Stands(int at) => shuntsAt(at) && train.ShuntSeconds(at) > 0;
    }

    private TimeConstraint StandAt(int call)
    {
        int stand = NeededStand(call);
        if (stand == 0)
        {
            return new TimeConstraint(new Precedence(Arrival(call).Event, Departure(call).Event, 0), Describe: null);
        }

        string reason = stand == train.Route!.Nodes[call].Stop?.LeastStand ? "for its stop" : "to reverse";
        return new TimeConstraint(Arrival(call).Before(Departure(call), stand), () =>
            $"{train.Id} stands {Words.Duration(stand)} at {train.Calls[call]} {reason}"
        );
    }

    private IEnumerable<TimeConstraint> TimesOfStop(int call)
    {
        CallConstraint stop = train.Route!.Nodes[call].Stop!;
        if (stop.Arrival.From > 0)
        {
            yield return new TimeConstraint(EventTime.At(stop.Arrival.From).Before(Arrival(call), 0), () =>
                $"{train.Id} may reach its stop at {train.Calls[call]} no earlier than {new Time(stop.Arrival.From)}"
            );
        }

        if (stop.Departure.To < Time.Horizon)
        {
            yield return new TimeConstraint(Departure(call).Before(EventTime.At(stop.Departure.To), 0), () =>
                $"{train.Id} must leave its stop at {train.Calls[call]} by {new Time(stop.Departure.To)}"
            );
        }
    }

    private IEnumerable<TimeConstraint> RunBetween(int from, int to)
    {
        int start = Departure(from).Event;
        int end = Arrival(to).Event;
        int least = takesAnyRoute ? LeastOnAnyRoute(from, to) : route.Least(from, to, StartLoss(from), StopLoss(to));
        int stated = least + (from == 0 ? StartLoss(from) : 0) + (to == train.Last ? StopLoss(to) : 0);
        yield return new TimeConstraint(new Precedence(start, end, least), () =>
            $"{train.Id} runs {Words.Duration(stated)} {Between()}"
        );

        // Over one section there is nowhere to wait, so the run has a longest time too.
        if (purpose != NetworkPurpose.Bounding && to == from + 1)
        {
            int most = route.Most(from, MayStand(from) ? StartLoss(from) : null, MayStand(to) ? StopLoss(to) : null);
            yield return new TimeConstraint(new Precedence(end, start, -most), () =>
                $"{train.Id} can lose only {Words.Duration(most - least)} {Between()}"
            );
        }

        string Between() => $"from {train.Calls[from]} to {train.Calls[to]}";
    }

    /// <summary>
    /// A train with work on the way passes its via stations where its own route does, and any other anywhere.
    /// </summary>
    private int LeastOnAnyRoute(int from, int to)
    {
        if (Calls.Length == 2 || (train.Detour == 0 && hasWorkOnTheWay))
        {
            return train.LeastRunning(from, to);
        }

        int seconds = 0;
        int previous = from;
        for (int call = from + 1; call <= to; call++)
        {
            if (call == to || (hasWorkOnTheWay && train.IsWaypoint[call]))
            {
                seconds += quickest.Value.Between(train.Calls[previous].Index, train.Calls[call].Index, Relaxed);
                previous = call;
            }
        }

        return seconds;
    }

    private int StartLoss(int call)
    {
        if (!HasLosses(call))
        {
            return 0;
        }

        return takesAnyRoute ? Relaxed.StartLoss(train.Calls[call].Index) : route.After(call).StartLoss;
    }

    private int StopLoss(int call)
    {
        if (!HasLosses(call))
        {
            return 0;
        }

        return takesAnyRoute ? Relaxed.StopLoss(train.Calls[call].Index) : route.After(call - 1).StopLoss;
    }

    /// <summary>On another route the train need not turn at the call, but it must still make its stop there.</summary>
    private int NeededStand(int call)
    {
        if (!takesAnyRoute)
        {
            return route.NeededStand(call);
        }

        return train.CommercialStops.Contains(call) ? train.Route!.Nodes[call].Stop!.LeastStand : 0;
    }

    /// <summary>Whether the train stands at the call whenever a group uses it.</summary>
    private bool HasLosses(int call) => train.IsEnd(call) || train.ShuntSeconds(call) > 0 || NeededStand(call) > 0;

    private bool MayStand(int call) => purpose == NetworkPurpose.Explaining || HasLosses(call);
}
