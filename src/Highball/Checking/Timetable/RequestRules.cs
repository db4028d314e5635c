using Highball.Model;

namespace Highball.Checking;

/// <summary>
/// Each request runs as it was asked for or is declared rejected, and nothing else runs but catalogue paths and light
/// engines.
/// </summary>
internal static class RequestRules
{
    public static IEnumerable<Violation> Check(Scenario scenario, Plan plan)
    {
        Dictionary<string, Request> requests = scenario.Requests.ToDictionary(request => request.Id);
        HashSet<string> fixedTrains = [.. scenario.FixedTrains.Select(train => train.Id)];
        Dictionary<string, CataloguePath> offered = scenario.PathsOnOffer.ToDictionary(path => path.Train.Id);
        List<(Train, CataloguePath)> chosen = [];
        List<Violation> violations =
        [
            .. CheckAccounts(scenario, plan),
            .. scenario.Settings.RunsOnLegs ? CatalogueRules.CheckLegs(plan.Trains, scenario) : [],
        ];
        foreach (Train train in plan.Trains)
        {
            Visit start = train.Visits[0];
            string leaving = $"{train}, leaving {start.Station} at {start.Departure},";
            if (train.Kind == TrainKind.Freight && requests.TryGetValue(train.Id, out Request? request))
            {
                violations.AddRange(CheckWaypoints(train, request));
                violations.AddRange(CheckWindow(train, request));
                violations.AddRange(RunningRules.CheckRunningTimes(train, request, scenario));
                violations.AddRange(RunningRules.CheckReversals(train, scenario.Settings));
                violations.AddRange(StationRules.CheckLoops(train, request.LengthM ?? 0));
            }
            else if (train.Kind == TrainKind.Freight && offered.TryGetValue(train.Id, out CataloguePath? path))
            {
                chosen.Add((train, path));
            }
            else if (train.Kind != TrainKind.Light)
            {
                violations.Add(
                    Violation.At("unknown-train", train, start, $"{leaving} is neither a request nor a path on offer.")
                );
            }
            else if (requests.ContainsKey(train.Id) || offered.ContainsKey(train.Id) || fixedTrains.Contains(train.Id))
            {
                violations.Add(
                    Violation.At(
                        "unknown-train",
                        train,
                        start,
                        $"{leaving} is a light engine with another train's name."
                    )
                );
            }
            else
            {
                violations.AddRange(RunningRules.CheckRunningTimes(train, request: null, scenario));
                violations.AddRange(RunningRules.CheckReversals(train, scenario.Settings));
            }
        }

        return [.. violations, .. CatalogueRules.CheckChosen(chosen, scenario.Network)];
    }

    private static IEnumerable<Violation> CheckAccounts(Scenario scenario, Plan plan)
    {
        ILookup<string, string> mentions = plan
            .Trains.Select(train => train.Id)
            .Concat(plan.RejectedRequests)
            .ToLookup(id => id);
        foreach (Request request in scenario.Requests.Where(request => mentions[request.Id].Count() != 1))
        {
            string what = mentions.Contains(request.Id)
                ? "is run or rejected more than once"
                : "neither runs nor is listed in rejected.csv";
            yield return new(
                "unaccounted",
                [request.Id],
                request.Origin.Id,
                request.Ready,
                request.Due,
                $"{request.Id}, wanted from {request.Origin} at {request.Ready} to {request.Destination} by {request.Due}, {what}."
            );
        }

        foreach (string id in plan.RejectedRequests.Except(scenario.Requests.Select(request => request.Id)))
        {
            yield return new(
                "unknown-train",
                [id],
                "",
                default,
                default,
                $"{id} is listed in rejected.csv, but is not among the requests."
            );
        }
    }

    private static IEnumerable<Violation> CheckWaypoints(Train train, Request request)
    {
        (Visit start, Visit end) = (train.Visits[0], train.Visits[^1]);
        if (start.Station != request.Origin)
        {
            yield return Violation.At(
                "origin",
                train,
                start,
                $"{train} starts from {start.Station} at {start.Departure}, not from {request.Origin}."
            );
        }

        if (end.Station != request.Destination)
        {
            yield return Violation.At(
                "destination",
                train,
                end,
                $"{train} ends at {end.Station} at {end.Arrival}, not at {request.Destination}."
            );
        }

        if (request.Origin == request.Destination && request.Via.All(via => via == request.Origin))
        {
            yield return Violation.At(
                "route",
                train,
                start,
                $"{train} leaves {start.Station} at {start.Departure}, but its request goes nowhere."
            );
        }

        // One visit serves a station that the list names twice in succession.
        int reached = 0;
        foreach (Station via in request.Via)
        {
            while (reached < train.Visits.Count && train.Visits[reached].Station != via)
            {
                reached++;
            }

            if (reached == train.Visits.Count)
            {
                yield return new(
                    "via",
                    [train.Id],
                    via.Id,
                    start.Departure,
                    end.Arrival,
                    $"{train} does not pass {via} in the order asked for, between {start.Departure} and {end.Arrival}."
                );
                break;
            }
        }
    }

    private static IEnumerable<Violation> CheckWindow(Train train, Request request)
    {
        (Visit start, Visit end) = (train.Visits[0], train.Visits[^1]);
        if (start.Departure.Seconds < request.Ready.Seconds)
        {
            yield return Violation.At(
                "ready",
                train,
                start,
                $"{train} leaves {start.Station} at {start.Departure}, before it is ready at {request.Ready}."
            );
        }

        if (end.Arrival.Seconds > request.Due.Seconds)
        {
            yield return Violation.At(
                "due",
                train,
                end,
                $"{train} reaches {end.Station} at {end.Arrival}, after it is due at {request.Due}."
            );
        }
    }
}
