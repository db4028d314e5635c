namespace Highball.Model;

/// <summary>The trains that are added to a scenario, and the requests that are declared not to run.</summary>
public sealed class Plan
{
    internal Plan(IReadOnlyList<Train> trains, IReadOnlyList<string> rejectedRequests)
    {
        Trains = trains;
        RejectedRequests = rejectedRequests;
    }

    /// <summary>
    /// Gets the planned trains, light engines included. In a plan that was read from files, the trains may break any
    /// rule.
    /// </summary>
    public IReadOnlyList<Train> Trains { get; }

    /// <summary>Gets the ids of the requests that do not run.</summary>
    public IReadOnlyList<string> RejectedRequests { get; }

    /// <summary>
    /// Gets each change of a wagon group between trains. The list is empty unless the plan holds the wagons stage.
    /// </summary>
    public IReadOnlyList<Connection> Connections { get; internal init; } = [];

    /// <summary>Gets the ids of the wagon groups that are declared not to be delivered.</summary>
    public IReadOnlyList<string> UndeliveredGroups { get; internal init; } = [];

    /// <summary>The rides of each wagon group's itinerary, if the plan lists them.</summary>
    internal IReadOnlyList<Carriage> Carriages { get; init; } = [];

    /// <summary>Whether the plan holds the wagons stage, so that the rules for groups and for services apply.</summary>
    internal bool HoldsWagons { get; init; }

    /// <summary>
    /// Gets the roster of each locomotive. The list is empty unless the plan holds the locomotives stage.
    /// </summary>
    public IReadOnlyList<Roster> Rosters { get; internal init; } = [];

    /// <summary>Gets the ids of the freight trains that are declared to lack their locomotives.</summary>
    public IReadOnlyList<string> UnhauledTrains { get; internal init; } = [];

    /// <summary>Whether the plan holds the locomotives stage, so that its rules apply.</summary>
    internal bool HoldsLocomotives { get; init; }

    /// <summary>The route of each movement through a station that has a layout.</summary>
    internal IReadOnlyList<StationRoute> StationRoutes { get; init; } = [];

    /// <summary>The calls at stations that are declared to have no route.</summary>
    internal IReadOnlyList<CallName> UnroutedCalls { get; init; } = [];

    /// <summary>Whether the plan holds the stations stage, so that its rules apply.</summary>
    internal bool HoldsStations { get; init; }

    /// <summary>The hash of the tables that the plan was made from; null if the plan does not say.</summary>
    internal string? InputsHash { get; init; }

    /// <summary>What looked wrong in the plan's files, but did not stop them being read.</summary>
    internal IReadOnlyList<InputFault> Warnings { get; init; } = [];
}
