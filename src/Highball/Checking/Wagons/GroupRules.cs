using Highball.Model;

namespace Highball.Checking;

/// <summary>
/// Each wagon group rides its trains, with time to change and to be shunted, or is declared undelivered.
/// </summary>
internal sealed class GroupRules(Scenario scenario, Plan plan)
{
    private readonly Dictionary<string, Train> trains = scenario
        .FixedTrains.Concat(plan.Trains)
        .Where(train => train.Kind == TrainKind.Freight)
        .DistinctBy(train => train.Id)
        .ToDictionary(train => train.Id);
    private readonly HashSet<string> requests = [.. scenario.Requests.Select(request => request.Id)];
    private readonly ILookup<string, Connection> connections = plan
        .Connections.OrderBy(c => c.Arrival.Seconds)
        .ToLookup(c => c.Group);
    private readonly ILookup<string, Carriage> carriages = plan
        .Carriages.OrderBy(c => c.Departure.Seconds)
        .ToLookup(c => c.Group);
    private readonly List<Violation> violations = [];

    public List<Violation> Check()
    {
        HashSet<string> undelivered = [.. plan.UndeliveredGroups];
        foreach (
            string id in undelivered
                .Concat(connections.Select(rows => rows.Key))
                .Concat(carriages.Select(rows => rows.Key))
                .Except(scenario.Groups.Select(group => group.Id))
        )
        {
            violations.Add(
                new("unknown-group", [], "", default, default, $"The plan names {id}, which is not among the groups.")
                {
                    Group = id,
                }
            );
        }

        List<CheckedRide> all = [];
        foreach (Group group in scenario.Groups)
        {
            if (!undelivered.Contains(group.Id))
            {
                CheckedRide[] rides = Follow(group);
                Array.ForEach(rides, CheckShunting);
                CheckExchanges(group, rides);
                CheckWindow(group, rides);
                all.AddRange(rides);
            }
            else if (connections.Contains(group.Id) || carriages.Contains(group.Id))
            {
                Add(group, "itinerary", "is declared undelivered, but has connections or trains");
            }
        }

        CheckLoads(all);
        return violations;
    }

    private static string Chain(IEnumerable<string> trains) => string.Join('|', trains);

    private void Add(Group group, string rule, string fault, Visit? visit = null, params Train[] concerned) =>
        violations.Add(
            new(
                rule,
                [.. concerned.Select(train => train.Id)],
                (visit?.Station ?? group.Origin).Id,
                visit?.Arrival ?? group.Ready,
                visit?.Departure ?? group.Ready,
                $"{group.Id} {fault}."
            )
            {
                Group = group.Id,
            }
        );

    /// <summary>The group's rides; none, after saying why, if the plan does not take it from end to end.</summary>
    private CheckedRide[] Follow(Group group)
    {
        (Connection[] changes, Carriage[] listed) = ([.. connections[group.Id]], [.. carriages[group.Id]]);
        string[] names =
            group.Trains.Count > 0 ? [.. group.Trains]
            : listed.Length > 0 ? [.. listed.Select(row => row.Train)]
            : [.. changes.Take(1).Select(row => row.FromTrain), .. changes.Select(row => row.ToTrain)];
        string? fault =
            names.Length == 0 ? "has no trains, and is not listed in undelivered.csv"
            : Array.Find(names, name => !trains.ContainsKey(name)) is string absent
                ? $"rides {absent}, which is no freight train that runs, and is not listed in undelivered.csv"
            : !changes.Select(row => (row.FromTrain, row.ToTrain)).SequenceEqual(names.Zip(names.Skip(1)))
            || Array.Exists(changes, row => row.FromTrain == row.ToTrain)
                ? $"rides {Chain(names)}, but connections.csv does not have just those changes"
            : listed.Length > 0 && !listed.Select(row => row.Train).SequenceEqual(names)
                ? $"rides {Chain(names)}, but itineraries.csv has {Chain(listed.Select(row => row.Train))}"
            : null;
        List<CheckedRide> rides = [];
        for (int i = 0; fault is null && i < names.Length; i++)
        {
            (Station from, Time? leaves) =
                i == 0
                    ? (group.Origin, listed.FirstOrDefault()?.Departure)
                    : (changes[i - 1].Station, changes[i - 1].Departure);
            (Station to, Time? arrives) =
                i == changes.Length
                    ? (group.Destination, listed.LastOrDefault()?.Arrival)
                    : (changes[i].Station, changes[i].Arrival);
            CheckedRide? ride = Find(group, trains[names[i]], from, leaves, to, arrives);
            rides.AddRange(ride is null ? [] : [ride]);
            fault =
                ride is null
                    ? $"rides {names[i]} from {from} {leaves} to {to} {arrives}, but the timetable does not have it so"
                : listed.Length > 0
                && listed[i] != new Carriage(group.Id, names[i], from, to, ride.Boards.Departure, ride.Alights.Arrival)
                    ? $"has another ride on {names[i]} in itineraries.csv"
                : null;
        }

        if (fault is not null)
        {
            Add(group, "itinerary", fault);
        }

        return fault is null ? [.. rides] : [];
    }

    /// <summary>
    /// Where a time is not given and the train comes twice, the earliest and then shortest ride is meant.
    /// </summary>
    private CheckedRide? Find(Group rider, Train train, Station start, Time? leaves, Station end, Time? arrives) =>
        (
            from last in Enumerable.Range(0, train.Visits.Count)
            where
                train.Visits[last].Station == end
                && train.Visits[last].Arrival == (arrives ?? train.Visits[last].Arrival)
            from first in Enumerable.Range(0, last).Reverse()
            where
                train.Visits[first].Station == start
                && train.Visits[first].Departure == (leaves ?? train.Visits[first].Departure)
            orderby !(CanShunt(train, first) && CanShunt(train, last))
            select new CheckedRide(rider, train, first, last)
        ).FirstOrDefault();

    private bool CanShunt(Train train, int visit) =>
        visit == 0
        || visit == train.Visits.Count - 1
        || train.Visits[visit].Departure.Seconds - train.Visits[visit].Arrival.Seconds
            >= scenario.Settings.ShuntSeconds;

    private void CheckShunting(CheckedRide ride)
    {
        foreach (
            Visit visit in ((int[])[ride.First, ride.Last])
                .Where(visit => !CanShunt(ride.Train, visit))
                .Select(visit => ride.Train.Visits[visit])
        )
        {
            Add(
                ride.Group,
                "shunt",
                $"is shunted at {visit.Station}, where {ride.Train} stands from {visit.Arrival} to {visit.Departure}; that takes {Words.Duration(scenario.Settings.ShuntSeconds)}",
                visit,
                ride.Train
            );
        }
    }

    private void CheckExchanges(Group group, CheckedRide[] rides)
    {
        if (
            rides.Length > 0
            && group.Exchanges.Count > 0
            && !rides.Skip(1).Select(ride => ride.Boards.Station).SequenceEqual(group.Exchanges)
        )
        {
            Add(
                group,
                "exchange",
                $"does not change at {Words.List(group.Exchanges.Select(station => station.Id))}, as it was asked to"
            );
        }

        foreach ((CheckedRide before, CheckedRide after) in rides.Zip(rides.Skip(1)))
        {
            Station station = after.Boards.Station;
            Visit wait = new(station, before.Alights.Arrival, after.Boards.Departure);
            string change = $"changes from {before.Train} to {after.Train} at {station}";
            if (
                group is { Trains.Count: > 0, Exchanges.Count: 0 }
                && LastCommonStation(before, after.Train) is var usual
                && usual != station
            )
            {
                Add(
                    group,
                    "exchange",
                    $"{change}, but with no exchanges given it changes at {usual?.Id ?? "a station where both call"}",
                    wait,
                    before.Train,
                    after.Train
                );
            }

            int least = station.LeastExchangeSeconds ?? scenario.Settings.LeastExchangeSeconds;
            int most = station.MostExchangeSeconds ?? scenario.Settings.MostExchangeSeconds;
            int seconds = wait.Departure.Seconds - wait.Arrival.Seconds;
            if (seconds < least || seconds > most)
            {
                string limit =
                    seconds < least ? $"at least {Words.Duration(least)}" : $"at most {Words.Duration(most)}";
                Add(
                    group,
                    "exchange-time",
                    $"{change}, from {wait.Arrival} to {wait.Departure}; that takes {limit}",
                    wait,
                    before.Train,
                    after.Train
                );
            }
        }
    }

    /// <summary>
    /// A request calls at every station that it goes on from, and another train where it starts or stands.
    /// </summary>
    private Station? LastCommonStation(CheckedRide before, Train next)
    {
        IEnumerable<Visit> calls = next
            .Visits.SkipLast(1)
            .Where((visit, i) => i == 0 || visit.Arrival != visit.Departure || requests.Contains(next.Id));
        return before
            .Train.Visits.Skip(before.First + 1)
            .Select(visit => visit.Station)
            .LastOrDefault(station => calls.Any(call => call.Station == station));
    }

    private void CheckWindow(Group group, CheckedRide[] rides)
    {
        if (rides is [CheckedRide first, ..] && first.Boards.Departure.Seconds < group.Ready.Seconds)
        {
            Add(
                group,
                "group-ready",
                $"leaves {group.Origin} at {first.Boards.Departure}, before it is ready at {group.Ready}",
                first.Boards,
                first.Train
            );
        }

        if (rides is [.., CheckedRide last] && last.Alights.Arrival.Seconds > group.Due.Seconds)
        {
            Add(
                group,
                "group-due",
                $"reaches {group.Destination} at {last.Alights.Arrival}, after it is due at {group.Due}",
                last.Alights,
                last.Train
            );
        }
    }

    private void CheckLoads(List<CheckedRide> rides)
    {
        ILookup<string, CheckedRide> byTrain = rides.ToLookup(ride => ride.Train.Id);
        foreach (
            Request request in scenario.Requests.Where(request =>
                request.MaxWagons is not null && byTrain.Contains(request.Id)
            )
        )
        {
            if (
                CheckedRun.Of(trains[request.Id], scenario.Network).FirstOrDefault(run => Load(run) > request.MaxWagons)
                is CheckedRun full
            )
            {
                violations.Add(
                    full.Breaks("max-wagons", $"{full} has {Load(full)} wagons, but takes {request.MaxWagons}.")
                );
            }
        }

        int Load(CheckedRun run) =>
            byTrain[run.Train.Id]
                .Where(ride => ride.First <= run.Step && run.Step < ride.Last)
                .Sum(ride => ride.Group.Wagons);
    }

    /// <summary>
    /// A group on a train, from its visit number <paramref name="First"/> to <paramref name="Last"/>.
    /// </summary>
    private sealed record CheckedRide(Group Group, Train Train, int First, int Last)
    {
        public Visit Boards => Train.Visits[First];

        public Visit Alights => Train.Visits[Last];
    }
}
