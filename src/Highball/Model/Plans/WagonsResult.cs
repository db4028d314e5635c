namespace Highball.Model;

/// <summary>A wagon group's change from one train to another.</summary>
public sealed class Connection
{
    internal Connection(
        string group,
        Station station,
        string fromTrain,
        string toTrain,
        Time arrival,
        Time departure
    ) =>
        (Group, Station, FromTrain, ToTrain, Arrival, Departure) = (
            group,
            station,
            fromTrain,
            toTrain,
            arrival,
            departure
        );

    /// <summary>The group's id.</summary>
    public string Group { get; }

    /// <summary>Where it changes.</summary>
    public Station Station { get; }

    /// <summary>The id of the train that sets it down.</summary>
    public string FromTrain { get; }

    /// <summary>The id of the train that picks it up.</summary>
    public string ToTrain { get; }

    /// <summary>When the first train arrives.</summary>
    public Time Arrival { get; }

    /// <summary>When the second leaves.</summary>
    public Time Departure { get; }

    internal int Seconds => Departure.Seconds - Arrival.Seconds;
}

/// <summary>A wagon group's time on one train.</summary>
internal sealed record Carriage(string Group, string Train, Station From, Station To, Time Departure, Time Arrival);

/// <summary>The figures and reasons of the wagons stage.</summary>
public sealed class WagonsResult
{
    internal WagonsResult(
        Figure delivered,
        Figure transitHours,
        Figure standingHours,
        IReadOnlyList<UndeliveredGroup> undelivered
    ) => (Delivered, TransitHours, StandingHours, Undelivered) = (delivered, transitHours, standingHours, undelivered);

    /// <summary>The wagons delivered, with an upper bound.</summary>
    public Figure Delivered { get; }

    /// <summary>Their wagon-hours from first departure to last arrival, with a lower bound.</summary>
    public Figure TransitHours { get; }

    /// <summary>The part of those that is spent at exchanges, with a lower bound.</summary>
    public Figure StandingHours { get; }

    /// <summary>Each group that is not delivered, and why.</summary>
    public IReadOnlyList<UndeliveredGroup> Undelivered { get; }

    /// <summary>Each delivered group's trains, in order.</summary>
    internal IReadOnlyList<Carriage> Carriages { get; init; } = [];

    /// <summary>A lower bound on the wagon-hours in transit of any plan with the same itineraries.</summary>
    internal decimal SameItinerariesBound { get; init; }

    internal string Method { get; init; } = "";

    internal long Iterations { get; init; }

    internal TimeSpan Elapsed { get; init; }

    internal Connection[] Connections =>
        [
            .. Carriages
                .Zip(Carriages.Skip(1))
                .Where(pair => pair.First.Group == pair.Second.Group)
                .Select(pair => new Connection(
                    pair.First.Group,
                    pair.First.To,
                    pair.First.Train,
                    pair.Second.Train,
                    pair.First.Arrival,
                    pair.Second.Departure
                )),
        ];

    /// <summary>Rounded down, so that a bound stays true, to less than a second.</summary>
    internal static decimal Hours(long seconds) => Math.Round(seconds / 3600m, 4, MidpointRounding.ToZero);
}

/// <summary>Why a wagon group is not delivered.</summary>
public enum UndeliveredReason
{
    /// <summary>Its trains can't take it where it is to go, or no trains can within its window.</summary>
    Route,

    /// <summary>One of its trains does not run.</summary>
    Rejected,

    /// <summary>One of its trains has no room for it.</summary>
    Full,

    /// <summary>Its demands on the times contradict each other, or those of the groups that are delivered.</summary>
    Contradiction,

    /// <summary>The times could hold on an empty line, but no conflict-free paths were found for them.</summary>
    Blocked,
}

/// <summary>A wagon group that is not delivered, and what a planner can do about it.</summary>
public sealed class UndeliveredGroup
{
    internal UndeliveredGroup(string group, UndeliveredReason reason, string explanation) =>
        (Group, Reason, Explanation) = (group, reason, explanation);

    /// <summary>The group's id.</summary>
    public string Group { get; }

    /// <summary>The kind of reason.</summary>
    public UndeliveredReason Reason { get; }

    /// <summary>The reason and the remedy, in sentences.</summary>
    public string Explanation { get; }

    /// <summary>The other groups that have a part in the reason.</summary>
    internal IReadOnlyList<string> Rivals { get; init; } = [];
}
