using System.Text.Json;
using Highball.Cli.Output;
using Highball.Formats;
using Highball.Model;
using Highball.Planning;

namespace Highball.Cli.Report;

/// <summary>
/// What the report shows, in the shape that <c>web/src/data.ts</c> declares. Stations go by their position.
/// </summary>
internal static class ReportData
{
    // A national catalogue would make a page too large to open. unchosen.csv has every path.
    private const int MostUnchosen = 5000;

    public static OutputFile Page(PlanResult result, Background background, string title) =>
        new(PlanFolder.ReportName, stream =>
            Pages.Write(stream, "report", json => Write(json, result, background, title))
        );

    private static void Write(Utf8JsonWriter json, PlanResult result, Background background, string title)
    {
        Scenario scenario = result.Scenario;
        Dictionary<string, Request> requests = scenario.Wanted.ToDictionary(request => request.Id);
        json.WriteString("title", title);
        json.WriteStartObject("summary");
        PlanSummary.WriteProperties(json, result);
        json.WriteEndObject();
        WriteNetwork(json, scenario.Network, scenario.Settings);
        Train[] trains = [.. scenario.FixedTrains, .. result.Plan.Trains];
        WriteWagons(json, result.Wagons, scenario);
        WriteLocomotives(json, result.Locomotives, trains);
        json.WriteObjects("layouts", background.Surveys.Zip(result.Stations?.Work ?? []), site =>
            StationData.Write(json, site.First, result.Stations, site.Second.Station)
        );
        new CapacityData(
            json,
            scenario,
            CapacityPlanner.With(background.Capacity, scenario, result.Plan)
        ).WriteForPage();
        json.WriteObjects("trains", trains, train =>
        {
            json.WriteString("id", train.Id);
            json.WriteString("kind", Names.Of(train.Kind));
            WriteVisits(json, "visits", train);
            if (requests.TryGetValue(train.Id, out Request? request))
            {
                WriteRequest(json, request);
            }
        });
        json.WriteObjects("closures", scenario.Closures, closure =>
        {
            json.WriteString("id", closure.Track is int track ? $"{closure.Id}, track {track}" : closure.Id);
            json.WriteNumber("from", closure.Section.From.Index);
            json.WriteNumber("to", closure.Section.To.Index);
            json.WriteNumber("start", closure.Start.Seconds);
            json.WriteNumber("end", closure.End.Seconds);
        });
        json.WriteObjects("changes", result.Changes ?? [], change =>
        {
            json.WriteString("kind", change.Kind);
            json.WriteString("id", change.Id);
            json.WriteString("what", change.What);
            json.WriteString("before", change.Before);
            json.WriteString("after", change.After);
            json.WriteString("why", change.Why);
        });
        json.WriteObjects("rejections", result.Paths.Rejections, rejection =>
            WriteRejection(json, rejection, requests[rejection.Request])
        );
        json.WriteObjects(
            "unchosen",
            result.Paths.Unchosen.OrderByDescending(path => requests[path.Request].Weight).Take(MostUnchosen),
            path => WriteRejection(json, path, requests[path.Request])
        );
    }

    public static void WriteNetwork(Utf8JsonWriter json, Network network, Settings settings)
    {
        json.WriteObjects("stations", network.Stations, station =>
        {
            json.WriteString("id", station.Id);
            json.WriteString("name", station.Name ?? station.Id);
            json.WriteDecimal("lat", station.Latitude);
            json.WriteDecimal("lon", station.Longitude);
            json.WriteDecimal("tracks", station.Tracks);
            json.WriteDecimal("loop", station.LoopLengthM);
            json.WriteNumber("exchange", station.LeastExchangeSeconds ?? settings.LeastExchangeSeconds);
        });
        json.WriteObjects("sections", network.Sections, section =>
        {
            json.WriteNumber("from", section.From.Index);
            json.WriteNumber("to", section.To.Index);
            json.WriteNumber("km", section.LengthKm);
            json.WriteNumber("tracks", section.Tracks);
        });
    }

    /// <summary>
    /// Seven numbers for each duty: the activity, the train's position or -1, the two stations, the time since the last
    /// duty, its own time, and its metres.
    /// </summary>
    private static void WriteLocomotives(Utf8JsonWriter json, LocomotivesResult? result, Train[] trains)
    {
        Dictionary<string, int> positions = trains.Index().ToDictionary(train => train.Item.Id, train => train.Index);
        json.WriteObjects("rosters", result?.Rosters ?? [], roster =>
        {
            json.WriteString("id", roster.Locomotive);
            json.WriteString("type", string.Join(", ", new[] { roster.Type.Class, roster.Type.Haul }.OfType<string>()));
            json.WriteStartArray("duties");
            int clock = 0;
            foreach (Duty d in roster.Duties)
            {
                long[] numbers =
                [
                    (int)d.Activity,
                    d.Train is null ? -1 : positions[d.Train],
                    d.From.Index,
                    d.To.Index,
                    d.Start.Seconds - clock,
                    d.Seconds,
                    d.Metres,
                ];
                Array.ForEach(numbers, json.WriteNumberValue);
                clock = d.End.Seconds;
            }

            json.WriteEndArray();
        });
        json.WriteObjects("unhauled", result?.Unhauled ?? [], train =>
        {
            json.WriteString("train", train.Train);
            json.WriteString("reason", Names.Of(train.Reason));
            json.WriteString("explanation", train.Explanation);
        });
    }

    private static void WriteWagons(Utf8JsonWriter json, WagonsResult? result, Scenario scenario)
    {
        ILookup<string, Carriage> rides = (result?.Carriages ?? []).ToLookup(ride => ride.Group);
        Dictionary<string, UndeliveredGroup> undelivered = (result?.Undelivered ?? []).ToDictionary(group =>
            group.Group
        );
        json.WriteObjects("groups", result is null ? [] : scenario.Groups, group =>
        {
            json.WriteString("id", group.Id);
            json.WriteNumber("wagons", group.Wagons);
            json.WriteNumber("from", group.Origin.Index);
            json.WriteNumber("to", group.Destination.Index);
            json.WriteString(
                "reason",
                undelivered.TryGetValue(group.Id, out UndeliveredGroup? left) ? Names.Of(left.Reason) : null
            );
            json.WriteString("explanation", left?.Explanation);
            json.WriteObjects("rides", rides[group.Id], ride =>
            {
                json.WriteString("train", ride.Train);
                json.WriteNumber("from", ride.From.Index);
                json.WriteNumber("to", ride.To.Index);
                json.WriteNumber("departure", ride.Departure.Seconds);
                json.WriteNumber("arrival", ride.Arrival.Seconds);
            });
        });
    }

    private static void WriteRequest(Utf8JsonWriter json, Request request)
    {
        json.WriteStartObject("request");
        json.WriteNumber("origin", request.Origin.Index);
        json.WriteNumber("destination", request.Destination.Index);
        json.WriteNumber("ready", request.Ready.Seconds);
        json.WriteNumber("due", request.Due.Seconds);
        json.WriteNumber("weight", request.Weight);
        json.WriteEndObject();
    }

    private static void WriteRejection(Utf8JsonWriter json, Rejection rejection, Request request)
    {
        json.WriteString("id", rejection.Request);
        json.WriteString("reason", Names.Of(rejection.Reason));
        json.WriteString("explanation", rejection.Explanation);
        WriteRequest(json, request);
        WriteVisits(json, "wanted", rejection.WantedPath);
        WriteVisits(json, "nearest", rejection.NearestPath);
        json.WriteObjects("obstacles", rejection.Obstacles, obstacle =>
        {
            json.WriteString("train", obstacle.Train);
            json.WriteNumber("from", obstacle.From.Index);
            json.WriteNumber("to", obstacle.To.Index);
            json.WriteNumber("at", obstacle.At.Seconds);
        });
    }

    /// <summary>
    /// Three numbers for each visit, kept short: the station, the time since the last departure, and the stand.
    /// </summary>
    private static void WriteVisits(Utf8JsonWriter json, string name, Train? train)
    {
        json.WriteStartArray(name);
        int clock = 0;
        foreach (Visit visit in train?.Visits ?? [])
        {
            json.WriteNumberValue(visit.Station.Index);
            json.WriteNumberValue(visit.Arrival.Seconds - clock);
            json.WriteNumberValue(visit.Departure.Seconds - visit.Arrival.Seconds);
            clock = visit.Departure.Seconds;
        }

        json.WriteEndArray();
    }
}
