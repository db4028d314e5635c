using Highball.Model;
using Highball.Optimization;

namespace Highball.Wagons;

/// <summary>A time, as so many seconds after an event. A time that can't move is after event zero.</summary>
internal readonly record struct EventTime(int Event, int Offset)
{
    public static EventTime At(int time) => new(Precedences.Zero, time);

    /// <summary>The limit that another time is at least so long after this one.</summary>
    public Precedence Before(EventTime other, int seconds) => new(Event, other.Event, seconds + Offset - other.Offset);
}

/// <summary>When carriers arrive and leave, in some model of their times.</summary>
internal interface ITrainEvents
{
    EventTime Arrival(FreightTrain carrier, int call);

    EventTime Departure(FreightTrain carrier, int call);

    /// <summary>The limits that make a request stand for shunting at a call between its ends.</summary>
    IEnumerable<Precedence> Shunting(FreightTrain carrier, int call);
}

/// <summary>A limit on times, and the demand that it comes from.</summary>
/// <param name="Limit">The limit.</param>
/// <param name="Group">The group that makes the demand, or -1.</param>
/// <param name="Demand">The demand in words; null for what goes without saying.</param>
internal readonly record struct TimeConstraint(Precedence Limit, int Group, Func<string>? Demand)
{
    /// <summary>All that a group asks of the times, if it travels by these rides.</summary>
    public static List<TimeConstraint> Of(WagonProblem problem, int index, Ride[] rides, ITrainEvents moments)
    {
        Group group = problem.Groups[index];
        List<TimeConstraint> clauses = [];
        if (group.Ready.Seconds > 0)
        {
            Add(EventTime.At(group.Ready.Seconds).Before(Departure(rides[0]), 0), () =>
                $"{group.Id} is ready{Fixed(rides[0], leaves: true)} at {group.Ready}"
            );
        }

        if (group.Due.Seconds < Time.Horizon)
        {
            Add(Arrival(rides[^1]).Before(EventTime.At(group.Due.Seconds), 0), () =>
                $"{group.Id} is due{Fixed(rides[^1], leaves: false)} at {group.Due}"
            );
        }

        foreach (
            (FreightTrain carrier, int call) in rides.SelectMany(ride =>
                ((FreightTrain, int)[])[(ride.Carrier, ride.Board), (ride.Carrier, ride.Alight)]
            )
        )
        {
            foreach (
                Precedence limit in carrier.Timed is null && !carrier.IsEnd(call) ? moments.Shunting(carrier, call) : []
            )
            {
                Add(limit, () =>
                    $"{carrier.Id} stands {Words.Duration(carrier.ShuntSeconds(call))} at {carrier.Calls[call]} for {group.Id}"
                );
            }
        }

        foreach ((Ride before, Ride after) in rides.Zip(rides.Skip(1)))
        {
            Station station = after.Carrier.Calls[after.Board];
            (int least, int most) = problem.ExchangeAt(station);
            Add(Arrival(before).Before(Departure(after), least), () =>
                $"{group.Id} needs {Words.Duration(least)} {Change()}"
            );
            if (most < Time.Horizon)
            {
                Add(Departure(after).Before(Arrival(before), -most), () =>
                    $"{group.Id} may wait only {Words.Duration(most)} {Change()}"
                );
            }

            string Change() => $"at {station} from {Named(before, leaves: false)} to {Named(after, leaves: true)}";
        }

        return clauses;

        void Add(Precedence limit, Func<string> demand) => clauses.Add(new(limit, index, demand));
        EventTime Departure(Ride ride) => moments.Departure(ride.Carrier, ride.Board);
        EventTime Arrival(Ride ride) => moments.Arrival(ride.Carrier, ride.Alight);
        string Fixed(Ride ride, bool leaves) =>
            ride.Carrier.Timed is null ? "" : $" {(leaves ? "for" : "with")} {Named(ride, leaves)}";
        string Named(Ride ride, bool leaves) =>
            ride.Carrier.Id
            + (
                ride.Carrier.Timed is null
                    ? ""
                    : $" (fixed at {(leaves ? ride.Carrier.Timed.Visits[ride.Board].Departure : ride.Carrier.Timed.Visits[ride.Alight].Arrival)})"
            );
    }

    /// <summary>What a service asks of two departures: all of it, if no other comes between them.</summary>
    public static IEnumerable<TimeConstraint> Of(
        Service service,
        FreightTrain first,
        FreightTrain second,
        bool areSuccessive,
        ITrainEvents moments
    )
    {
        (EventTime before, EventTime after) = (moments.Departure(first, 0), moments.Departure(second, 0));
        yield return new(before.Before(after, service.LeastSeconds), -1, () =>
            $"service {service.Id} has {second.Id} leave at least {Words.Duration(service.LeastSeconds)} after {first.Id}"
        );
        if (areSuccessive && service.MostSeconds < Time.Horizon)
        {
            yield return new(after.Before(before, -service.MostSeconds), -1, () =>
                $"service {service.Id} has {second.Id} leave at most {Words.Duration(service.MostSeconds)} after {first.Id}"
            );
        }
    }
}
