using Highball.Model;

namespace Highball.Wagons;

/// <summary>Works out where a group whose trains are given boards and leaves each.</summary>
internal static class GivenItinerary
{
    /// <summary>The rides, or why there are none.</summary>
    public static (Ride[]? Rides, UndeliveredGroup? Fault) Follow(
        Group group,
        Dictionary<string, FreightTrain> carriers
    )
    {
        if (group.Trains.FirstOrDefault(train => !carriers.ContainsKey(train)) is string absent)
        {
            return (null, Rejected(group, absent));
        }

        List<Ride> rides = [];
        Station at = group.Origin;
        foreach ((int i, FreightTrain carrier) in group.Trains.Select(train => carriers[train]).Index())
        {
            FreightTrain? next = i + 1 < group.Trains.Count ? carriers[group.Trains[i + 1]] : null;
            Station? to =
                next is null ? group.Destination
                : group.Exchanges.Count > 0 ? group.Exchanges[i]
                : LastCommonStation(carrier, at, next);
            Ride[] ways =
            [
                .. from alight in Enumerable.Range(0, carrier.Calls.Length)
                where carrier.Calls[alight] == to
                from board in Enumerable.Range(0, alight).Reverse()
                where carrier.Calls[board] == at
                orderby Unshunted(new(carrier, board, alight)) is not null
                select new Ride(carrier, board, alight),
            ];
            string? fault =
                !carrier.Calls.AsSpan(..^1).Contains(at)
                    ? $"{carrier.Id} does not go on from {at}. Correct the group's trains or stations."
                : to is null
                    ? $"After {at}, {carrier.Id} comes to no station where {next!.Id} calls. Correct the trains, or name the exchanges."
                : ways.Length == 0
                    ? $"{carrier.Id} does not come to {to} after {at}. Correct the group's trains or stations."
                : Unshunted(ways[0]);
            if (fault is not null)
            {
                return (null, new(group.Id, UndeliveredReason.Route, fault));
            }

            if (group.Wagons > carrier.Capacity)
            {
                return (
                    null,
                    new(
                        group.Id,
                        UndeliveredReason.Full,
                        $"{carrier.Id} takes only {Words.Count(carrier.Capacity, "wagon")}. Split the group, or raise max_wagons."
                    )
                );
            }

            rides.Add(ways[0]);
            at = to!;
        }

        foreach (
            (Ride before, Ride after) in rides
                .Zip(rides.Skip(1))
                .Where(pair => group.Exchanges.Count == 0 && pair.First.Alight < pair.First.Carrier.Last)
        )
        {
            before.Carrier.KeepsRoute = after.Carrier.KeepsRoute = true;
        }

        return ([.. rides], null);
    }

    public static UndeliveredGroup Rejected(Group group, string train) =>
        new(
            group.Id,
            UndeliveredReason.Rejected,
            $"Its train {train} does not run. See why, or leave the group's trains blank to have others chosen."
        );

    private static Station? LastCommonStation(FreightTrain carrier, Station from, FreightTrain next) =>
        carrier
            .Calls.Skip(Array.IndexOf(carrier.Calls, from) + 1)
            .LastOrDefault(station =>
                Enumerable.Range(0, next.Last).Any(call => next.Calls[call] == station && next.CallsAt(call))
            );

    private static string? Unshunted(Ride ride) =>
        ((int[])[ride.Board, ride.Alight])
            .Where(call => !ride.Carrier.CanShunt(call))
            .Select(call =>
                ride.Carrier.Timed is null
                    ? $"{ride.Carrier.Id} is too long to stand at {ride.Carrier.Calls[call]} and shunt. Shorten it, or use another station."
                    : $"{ride.Carrier.Id} does not stand at {ride.Carrier.Calls[call]} for the {Words.Duration(ride.Carrier.ShuntSeconds(call))} that shunting takes. Lengthen its stand, or use another station."
            )
            .FirstOrDefault();
}
