using Highball.Model;

namespace Highball.Operations;

/// <summary>
/// Makes a scenario that differs from another in one of its rules. A variant holds only what paths depend on, and keeps
/// the order of the stations, the sections, the trains and the closures.
/// </summary>
internal static class ScenarioVariants
{
    public static Scenario WithSettings(this Scenario scenario, Settings settings) =>
        Variant(scenario, scenario.Network, scenario.Requests, settings);

    public static Scenario WithRequests(this Scenario scenario, Func<Request, Request> change) =>
        Variant(scenario, scenario.Network, [.. scenario.Requests.Select(change)], scenario.Settings);

    public static Scenario WithSections(this Scenario scenario, Func<Section, Section> change)
    {
        Network network = new(scenario.Network.Stations, [.. scenario.Network.Sections.Select(change)]);
        return Variant(scenario, network, scenario.Requests, scenario.Settings);
    }

    /// <summary>The scenario with no limit on the loops, or none on reversing, at any station.</summary>
    public static Scenario WithStations(this Scenario scenario, bool liftsLoops, bool liftsReversing)
    {
        Station[] stations = [.. scenario.Network.Stations.Select(Lift)];
        Network network = new(stations, [.. scenario.Network.Sections.Select(MoveSection)]);
        return Variant(scenario, network, [.. scenario.Requests.Select(MoveRequest)], scenario.Settings);

        Station Lift(Station station) =>
            new(station.Index, station.Id)
            {
                Tracks = station.Tracks,
                LoopLengthM = liftsLoops ? null : station.LoopLengthM,
                LoopLengthsM = liftsLoops ? [] : station.LoopLengthsM,
                AllowsReversing = liftsReversing || station.AllowsReversing,
            };

        Section MoveSection(Section section) =>
            section with
            {
                From = stations[section.From.Index],
                To = stations[section.To.Index],
            };

        Request MoveRequest(Request request) =>
            request with
            {
                Origin = stations[request.Origin.Index],
                Destination = stations[request.Destination.Index],
                Via = [.. request.Via.Select(station => stations[station.Index])],
                Stops = [.. request.Stops.Select(stop => stop with { Station = stations[stop.Station.Index] })],
            };
    }

    /// <summary>The same train at the stations of a variant's network, or of the original's.</summary>
    public static Train On(this Train train, Network network)
    {
        Station first = train.Visits[0].Station;
        if (network.Stations[first.Index] == first)
        {
            return train;
        }

        IEnumerable<Visit> visits = train.Visits.Select(visit => new Visit(
            network.Stations[visit.Station.Index],
            visit.Arrival,
            visit.Departure,
            visit.Track
        ));
        return new Train(train.Id, train.Kind, [.. visits]) { Type = train.Type, ContinuesAs = train.ContinuesAs };
    }

    private static Scenario Variant(
        Scenario scenario,
        Network network,
        IReadOnlyList<Request> requests,
        Settings settings
    ) =>
        new(network, [.. scenario.FixedTrains.Select(train => train.On(network))], requests, settings)
        {
            Catalogue = [.. scenario.Catalogue.Select(path => path with { Train = path.Train.On(network) })],
            Closures =
            [
                .. scenario.Closures.Select(closure =>
                    closure with
                    {
                        Section = network.Sections[closure.Section.Index],
                    }
                ),
            ],
        };
}
