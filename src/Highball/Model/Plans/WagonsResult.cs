namespace Highball.Model;

/// <summary>The figures and reasons of the wagons stage.</summary>
public sealed class WagonsResult
{
    /// <summary>With this many decimals, a figure in hours is less than a second out.</summary>
    private const int HourDecimals = 4;

    internal WagonsResult(
        Figure delivered,
        Figure transitHours,
        Figure standingHours,
        IReadOnlyList<UndeliveredGroup> undelivered
    )
    {
        Delivered = delivered;
        TransitHours = transitHours;
        StandingHours = standingHours;
        Undelivered = undelivered;
    }

    /// <summary>Gets the number of wagons that are delivered, with an upper bound.</summary>
    public Figure Delivered { get; }

    /// <summary>
    /// Gets the wagon-hours of the delivered groups from first departure to last arrival, with a lower bound.
    /// </summary>
    public Figure TransitHours { get; }

    /// <summary>Gets the part of <see cref="TransitHours"/> that is spent at exchanges, with a lower bound.</summary>
    public Figure StandingHours { get; }

    /// <summary>Gets each group that is not delivered, with the reason.</summary>
    public IReadOnlyList<UndeliveredGroup> Undelivered { get; }

    /// <summary>The rides of the delivered groups. Those of one group follow each other, in running order.</summary>
    internal IReadOnlyList<Carriage> Carriages { get; init; } = [];

    /// <summary>A lower bound on the wagon-hours in transit of any plan with the same itineraries.</summary>
    internal decimal SameItinerariesBound { get; init; }

    internal string Method { get; init; } = "";

    internal long Iterations { get; init; }

    internal TimeSpan Elapsed { get; init; }

    /// <summary>A connection for each two successive rides of one group.</summary>
    internal Connection[] Connections =>
        [
            .. Carriages
                .Zip(Carriages.Skip(1))
                .Where(rides => rides.First.Group == rides.Second.Group)
                .Select(rides => ConnectionBetween(rides.First, rides.Second)),
        ];

    /// <summary>Seconds as hours. They are rounded down, so that a lower bound stays true.</summary>
    internal static decimal Hours(long seconds) =>
        Math.Round((decimal)seconds / Time.SecondsPerHour, HourDecimals, MidpointRounding.ToZero);

    private static Connection ConnectionBetween(Carriage inbound, Carriage onward) =>
        new(inbound.Group, inbound.To, inbound.Train, onward.Train, inbound.Arrival, onward.Departure);
}
