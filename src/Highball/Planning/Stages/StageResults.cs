using Highball.Model;

namespace Highball.Planning;

/// <summary>What each stage of a run has reached. A stage that did not run is null.</summary>
internal sealed record StageResults(
    PathsResult Paths,
    WagonsResult? Wagons,
    LocomotivesResult? Locomotives,
    StationsResult? Stations
)
{
    /// <summary>The planned freight trains, and then the light engines.</summary>
    public static Train[] PlannedTrains(PathsResult paths, LocomotivesResult? locomotives) =>
        [.. paths.Trains, .. locomotives?.LightEngines ?? []];

    /// <summary>The stages' decisions without their figures and reasons, which is all that the checker sees.</summary>
    public Plan ToPlan(string inputsHash) =>
        new(PlannedTrains(Paths, Locomotives), [.. Paths.Rejections.Select(rejection => rejection.Request)])
        {
            InputsHash = inputsHash,

            HoldsWagons = Wagons is not null,
            Connections = Wagons?.Connections ?? [],
            Carriages = Wagons?.Carriages ?? [],
            UndeliveredGroups = [.. Wagons?.Undelivered.Select(group => group.Group) ?? []],

            HoldsLocomotives = Locomotives is not null,
            Rosters = Locomotives?.Rosters ?? [],
            UnhauledTrains = [.. Locomotives?.Unhauled.Select(train => train.Train) ?? []],

            HoldsStations = Stations is not null,
            StationRoutes = [.. Stations?.Movements.Select(movement => movement.Route) ?? []],
            UnroutedCalls = [.. Stations?.UnroutedCalls.Select(call => call.Name) ?? []],
        };
}
