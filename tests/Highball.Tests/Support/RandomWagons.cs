using Highball.Optimization;
using Highball.Tests.Wagons;

namespace Highball.Tests.Support;

/// <summary>Small random scenarios of wagon groups, in which everything takes seconds.</summary>
internal static class RandomWagons
{
    private const int PlainStations = 4;
    private const int PlainRequests = 3;

    /// <summary>
    /// Three requests that can't conflict, on a line of four stations. Groups name their trains and exchanges. Each
    /// request is of a type of its own, whose running times differ by direction and mostly don't add up. Every other
    /// scenario also draws the operating rules that bear on a train alone.
    /// </summary>
    public static Scenario Plain(int seed)
    {
        Rng rng = new(seed);
        Network line = LineWithRoom(rng);
        Service? service = null;
        if (rng.Chance(0.3))
        {
            service = new Service("V", rng.Next(4), rng.Chance(0.5) ? rng.Between(4, 12) : Time.Horizon);
        }

        Dictionary<TypeOnSection, GivenRunningTime> runningTimes = [];
        List<Request> requests = [];
        List<TrainCalls> routes = [];
        int mostLoss = rng.Pick([0, 2, 2]);
        for (int number = 0; number < PlainRequests; number++)
        {
            string id = $"F{number}";
            DrawRunningTimes(id, line, mostLoss, rng, runningTimes);
            Station[] calls = DrawRoute(line, rng);
            int ready = (6 * number) + rng.Next(5);
            int due = ready + NonStopSeconds(id, calls, runningTimes) + rng.Next(8);
            routes.Add(new TrainCalls(id, calls));
            requests.Add(
                new Request(id, calls[0], calls[^1], new Time(ready), new Time(due))
                {
                    Type = id,
                    MaxWagons = rng.Chance(0.3) ? 6 : null,
                    Service = service,
                }
            );
        }

        Settings settings = new()
        {
            HeadwaySeconds = 0,
            Stretch = 1,
            LeastExchangeSeconds = rng.Next(4),
            ShuntSeconds = rng.Next(3),
            RunningTimesByType = runningTimes,
        };
        if (int.IsOddInteger(seed))
        {
            Rng rules = new(seed, stream: 3);
            settings = WithOperatingRules(settings, rules);
            requests = [.. requests.Zip(routes, (request, route) => WithStop(request, route.Calls, rules))];
        }

        return new Scenario(line, [], requests, settings)
        {
            Groups = [.. Enumerable.Range(0, 5).Select(number => DrawGroup($"G{number}", routes, rng, horizon: 35))],
        };
    }

    /// <summary>
    /// A crowded line of every oddity, with groups whose exchanges or trains may be left out, and which may be wrong.
    /// Half of them have operating rules, unless those are turned off.
    /// </summary>
    public static Scenario Crowded(int seed, bool operating = true)
    {
        Rng rng = new(seed, stream: 2);
        Scenario railway =
            seed % 4 == 0
                ? RandomFleet.Crowded(seed)
                : RandomRailway.Make(
                    seed,
                    requests: 6,
                    mostSlack: 60,
                    horizon: 80,
                    operating: operating && seed % 4 > 1
                );
        Service service = new("V", rng.Next(10), rng.Between(10, 50));
        Train[] fixedTrains =
        [
            .. railway.FixedTrains.Select(train => new Train(train.Id, TrainKind.Freight, train.Visits)
            {
                Type = train.Type,
                MaxWagons = rng.Chance(0.3) ? 7 : null,
            }),
        ];
        Request[] requests =
        [
            .. railway.Requests.Select(request =>
                request with
                {
                    MaxWagons = rng.Chance(0.3) ? 7 : null,
                    Service = rng.Chance(0.3) ? service : null,
                }
            ),
        ];
        List<TrainCalls> routes =
        [
            .. fixedTrains.Select(train => new TrainCalls(train.Id, [.. train.Visits.Select(visit => visit.Station)])),
            .. requests.Select(request => DrawCalls(request, railway.Network, rng)),
        ];
        Settings settings = railway.Settings with
        {
            LeastExchangeSeconds = rng.Next(6),
            MostExchangeSeconds = rng.Chance(0.3) ? 20 : Time.Horizon,
            ShuntSeconds = rng.Next(4),
        };
        List<Group> groups = [];
        for (int number = 0; number < 10; number++)
        {
            Group group = DrawGroup($"G{number}", routes, rng, horizon: 150);
            groups.Add(
                group with
                {
                    Trains = rng.Chance(0.4) ? [] : group.Trains,
                    Exchanges = rng.Chance(0.5) ? [] : group.Exchanges,
                }
            );
        }

        return new Scenario(railway.Network, fixedTrains, requests, settings)
        {
            Catalogue = railway.Catalogue,
            Groups = groups,
        };
    }

    private static Settings WithOperatingRules(Settings settings, Rng rng) =>
        settings with
        {
            MinStandSeconds = rng.Pick([1, 1, 2, 3]),
            RoundSeconds = rng.Pick([1, 1, 2, 3]),
            SupplementPercent = rng.Pick([0m, 0m, 20m]),
            ShiftCost = rng.Pick([0m, 0.25m]),
        };

    /// <summary>The request with more time for the operating rules, and often with a commercial stop.</summary>
    private static Request WithStop(Request request, Station[] calls, Rng rng)
    {
        int ready = request.Ready.Seconds;
        request = request with { Due = new Time(request.Due.Seconds + calls.Length) };
        if (calls.Length == 2 || rng.Chance(0.4))
        {
            return request;
        }

        CommercialStop stop = new(rng.Pick(calls[1..^1]), rng.Next(4))
        {
            Earliest = rng.Chance(0.3) ? new Time(ready + rng.Between(3, 8)) : null,
            Latest = rng.Chance(0.3) ? new Time(ready + rng.Between(12, 20)) : null,
        };
        return request with { Stops = [stop], Due = new Time(request.Due.Seconds + stop.StandSeconds + 2) };
    }

    /// <summary>
    /// A line with a track for each request in each direction, so that any train can overtake another.
    /// </summary>
    private static Network LineWithRoom(Rng rng)
    {
        List<Station> stations = [];
        List<Section> sections = [];
        for (int i = 0; i < PlainStations; i++)
        {
            stations.Add(new Station(i, $"S{i}") { MostExchangeSeconds = rng.Chance(0.3) ? rng.Between(3, 8) : null });
            if (i > 0)
            {
                sections.Add(new Section(i - 1, stations[i - 1], stations[i], 1) { Tracks = 2 * PlainRequests });
            }
        }

        return new Network(stations, sections);
    }

    private static void DrawRunningTimes(
        string type,
        Network network,
        int mostLoss,
        Rng rng,
        Dictionary<TypeOnSection, GivenRunningTime> runningTimes
    )
    {
        foreach (Section section in network.Sections)
        {
            foreach (Station from in (Station[])[section.From, section.To])
            {
                int passing = rng.Between(1, 4);
                runningTimes[new TypeOnSection(type, from.Id, section.Beyond(from).Id)] = new GivenRunningTime(
                    passing,
                    StartPass: passing + rng.Between(0, mostLoss),
                    PassStop: passing + rng.Between(0, mostLoss),
                    StartStop: passing + rng.Between(0, 2 * mostLoss)
                );
            }
        }
    }

    /// <summary>The stations from one station of the line to another, in either direction.</summary>
    private static Station[] DrawRoute(Network line, Rng rng)
    {
        int from = rng.Next(PlainStations);
        int to = (from + rng.Between(1, PlainStations - 1)) % PlainStations;
        int step = Math.Sign(to - from);
        return [.. Enumerable.Range(0, Math.Abs(to - from) + 1).Select(call => line.Stations[from + (step * call)])];
    }

    private static int NonStopSeconds(string type, Station[] calls, Dictionary<TypeOnSection, GivenRunningTime> times)
    {
        int seconds = 0;
        for (int call = 1; call < calls.Length; call++)
        {
            GivenRunningTime time = times[new TypeOnSection(type, calls[call - 1].Id, calls[call].Id)];
            seconds += WagonBruteForce.SecondsOf(time, starts: call == 1, stops: call == calls.Length - 1);
        }

        return seconds;
    }

    /// <summary>A request's waypoints, and half the time one more station, which may be far off its route.</summary>
    private static TrainCalls DrawCalls(Request request, Network network, Rng rng)
    {
        List<Station> calls = [request.Origin, .. request.Via];
        if (rng.Chance(0.5))
        {
            calls.Add(rng.Pick(network.Stations));
        }

        return new TrainCalls(request.Id, [.. calls, request.Destination]);
    }

    /// <summary>A group that rides up to three trains, each from the station where it left the last.</summary>
    private static Group DrawGroup(string id, List<TrainCalls> routes, Rng rng, int horizon)
    {
        List<string> trains = [];
        List<Station> stations = [rng.Pick(rng.Pick(routes).Calls[..^1])];
        int mostRides = rng.Between(1, 3);
        while (trains.Count < mostRides)
        {
            List<TrainCalls> onward = routes.FindAll(route =>
                route.Train != trains.LastOrDefault() && route.Calls.AsSpan(..^1).Contains(stations[^1])
            );
            if (onward.Count == 0)
            {
                break;
            }

            (string train, Station[] calls) = rng.Pick(onward);
            trains.Add(train);
            stations.Add(rng.Pick(calls[(Array.IndexOf(calls, stations[^1]) + 1)..]));
        }

        return new Group(id, rng.Between(1, 5), stations[0], stations[^1])
        {
            Trains = trains,
            Exchanges = stations[1..^1],
            Ready = new Time(rng.Chance(0.2) ? rng.Next(horizon / 2) : 0),
            Due = new Time(rng.Chance(0.2) ? rng.Between(horizon / 2, horizon) : Time.Horizon),
        };
    }

    /// <summary>The stations at which groups may board and leave a train, in running order.</summary>
    private sealed record TrainCalls(string Train, Station[] Calls);
}
