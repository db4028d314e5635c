using Highball.Formats;
using Highball.Model;

namespace Highball.Cli.Report;

/// <summary>A wagon group. It has rides if it is delivered, and otherwise a reason and an explanation.</summary>
internal sealed record GroupData(
    string Id,
    int Wagons,
    int From,
    int To,
    string? Reason,
    string? Explanation,
    RideData[] Rides
)
{
    public static GroupData[] AllOf(Scenario scenario, WagonsResult result)
    {
        ILookup<string, RideData> rides = result.Carriages.ToLookup(ride => ride.Group, RideData.Of);
        Dictionary<string, UndeliveredGroup> undelivered = result.Undelivered.ToDictionary(group => group.Group);
        return
        [
            .. scenario.Groups.Select(group => Of(group, undelivered.GetValueOrDefault(group.Id), rides[group.Id])),
        ];
    }

    private static GroupData Of(Group group, UndeliveredGroup? undelivered, IEnumerable<RideData> rides) =>
        new(
            group.Id,
            group.Wagons,
            group.Origin.Index,
            group.Destination.Index,
            undelivered is null ? null : EnumNames.Of(undelivered.Reason),
            undelivered?.Explanation,
            [.. rides]
        );
}

internal sealed record RideData(string Train, int From, int To, int Departure, int Arrival)
{
    public static RideData Of(Carriage ride) =>
        new(ride.Train, ride.From.Index, ride.To.Index, ride.Departure.Seconds, ride.Arrival.Seconds);
}
