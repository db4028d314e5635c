using Highball.Model;
using Highball.Optimization;

namespace Highball.Wagons;

/// <summary>Says why a group is not delivered, and what would change that.</summary>
internal sealed class UndeliveredReasons
{
    private readonly WagonProblem problem;
    private readonly WagonSolution loading;
    private readonly Dictionary<int, Ride[]?> wanted = [];
    private readonly HashSet<int> unsearched = [];
    private readonly Lazy<EventActivityNetwork> sketch;

    private UndeliveredReasons(WagonProblem problem, WagonSolution loading, BoardingPoints boardings, Deadline deadline)
    {
        (this.problem, this.loading) = (problem, loading);
        ItinerarySearch search = new(problem, boardings);
        foreach (int group in Enumerable.Range(0, problem.Groups.Count).Where(group => !loading.IsDelivered(group)))
        {
            bool searches = problem.Groups[group].Trains.Count == 0 && (!deadline.HasPassed || !unsearched.Add(group));
            wanted[group] = searches
                ? search.Find(group, loading, Leeway.Any, Time.Horizon)?.Rides
                : problem.Given[group];
        }

        sketch = new(SketchPlan);
    }

    /// <summary>Those that the deadline leaves out get less of a reason.</summary>
    public static UndeliveredGroup[] Explain(
        WagonProblem problem,
        WagonSolution loading,
        BoardingPoints boardings,
        Deadline deadline
    )
    {
        UndeliveredReasons undelivered = new(problem, loading, boardings, deadline.Share(0.5));
        return
        [
            .. undelivered.wanted.Select(own =>
                problem.Faults[own.Key] ?? undelivered.Explain(own.Key, own.Value, deadline)
            ),
        ];
    }

    private UndeliveredGroup Explain(int index, Ride[]? rides, Deadline deadline)
    {
        Group group = problem.Groups[index];
        if (rides is null && !unsearched.Contains(index))
        {
            string window = group.Ready.Seconds > 0 || group.Due.Seconds < Time.Horizon ? " within its window" : "";
            return new(
                group.Id,
                UndeliveredReason.Route,
                $"No trains that run and have room can take it from {group.Origin} to {group.Destination}{window}, however they are timed. Add a train, or widen the windows."
            );
        }

        if (rides?.FirstOrDefault(ride => !loading.Runs(ride.Carrier)).Carrier is FreightTrain absent)
        {
            return GivenItinerary.Rejected(group, absent.Id);
        }

        string lead =
            rides is null || group.Trains.Count > 0
                ? ""
                : $"Its best itinerary would be {string.Join('|', rides.Select(ride => ride.Carrier.Id))}. ";
        return (
            rides is null
                ? null
                : Full(group, rides, lead) ?? (deadline.HasPassed ? null : Contradicted(index, rides, lead))
        )
            ?? new(
                group.Id,
                UndeliveredReason.Blocked,
                rides is null || deadline.HasPassed
                    ? "No plan was found that delivers it too. Plan again with a longer time limit to learn more."
                    : $"{lead}Its times could hold on an empty line, but no conflict-free paths that keep them were found for {Words.List(rides.Where(ride => ride.Carrier.Timed is null).Select(ride => ride.Carrier.Id).Distinct())}. Widen their windows, or plan for longer."
            );
    }

    private UndeliveredGroup? Full(Group left, Ride[] rides, string lead) =>
        (
            from ride in rides
            from call in Enumerable.Range(ride.Board, ride.Alight - ride.Board)
            let carrier = ride.Carrier
            where loading.Load(carrier, call) > carrier.Capacity - left.Wagons
            select new UndeliveredGroup(
                left.Id,
                UndeliveredReason.Full,
                $"{lead}{carrier.Id} takes {Words.Count(carrier.Capacity, "wagon")}, and leaves {carrier.Calls[call]} with {loading.Load(carrier, call)}; it would need room for {loading.Load(carrier, call) + left.Wagons}."
            )
            {
                Rivals =
                [
                    .. loading
                        .Riders(carrier)
                        .Where(other =>
                            loading.IsDelivered(other)
                            && loading
                                .Itinerary(other)!
                                .Any(own => own.Carrier == carrier && own.Board <= call && call < own.Alight)
                        )
                        .Select(other => problem.Groups[other].Id),
                ],
            }
        ).FirstOrDefault();

    private UndeliveredGroup? Contradicted(int index, Ride[] rides, string lead)
    {
        List<TimeConstraint> clauses = TimeConstraint.Of(problem, index, rides, sketch.Value);
        return
            sketch.Value.Times.Admits([.. clauses.Select(clause => clause.Limit)])
            || ConflictingConstraints.Smallest(sketch.Value, clauses) is not ConflictingConstraints found
            ? null
            : new(
                problem.Groups[index].Id,
                UndeliveredReason.Contradiction,
                $"{lead}These miss each other by {Words.Duration(found.Seconds)}: {string.Join("; ", found.Clauses.Select(clause => clause.Demand!()))}. Ease them by that much between them."
            )
            {
                Rivals = [.. found.Groups.Where(other => other != index).Select(other => problem.Groups[other].Id)],
            };
    }

    /// <summary>The demands that the plan meets.</summary>
    private EventActivityNetwork SketchPlan()
    {
        (int Group, Ride[] Rides)[] deliveries = loading.Deliveries;
        IEnumerable<FreightTrain> running = problem.Carriers.Where(carrier =>
            carrier.Timed is null && loading.Runs(carrier)
        );
        EventActivityNetwork all = new(
            problem,
            loading,
            running,
            deliveries.Select(own => own.Rides).Concat(wanted.Values.OfType<Ride[]>()),
            NetworkPurpose.Explaining
        );
        foreach (Service service in problem.Services.Keys)
        {
            ServiceIntervals.AddInOrder(all, service, ServiceIntervals.Running(problem, loading, service));
        }

        Array.ForEach(deliveries, own => all.TryAdd(own.Group, own.Rides));
        return all;
    }
}
