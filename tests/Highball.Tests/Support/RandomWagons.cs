using Highball.Optimization;

namespace Highball.Tests.Support;

/// <summary>Small random scenarios of wagon groups, in which everything takes seconds.</summary>
internal static class RandomWagons
{
    /// <summary>
    /// Three requests that can't conflict, on a line of four stations. Groups name their trains and exchanges.
    /// </summary>
    public static Scenario Plain(int seed)
    {
        Rng rng = new(seed);
        Station[] stations =
        [
            .. Enumerable
                .Range(0, 4)
                .Select(i => new Station(i, $"S{i}")
                {
                    MostExchangeSeconds = rng.Chance(0.3) ? rng.Between(3, 8) : null,
                }),
        ];
        Section[] sections =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(i => new Section(i, stations[i], stations[i + 1], rng.Between(1, 3) / 10m)
                {
                    Tracks = 2,
                    SpeedKmh = 360,
                }),
        ];
        Service? service = rng.Chance(0.3)
            ? new("V", rng.Next(4), rng.Chance(0.5) ? rng.Between(4, 12) : Time.Horizon)
            : null;
        Request[] requests =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(i =>
                {
                    (int from, int ready) = (rng.Next(4), (4 * i) + rng.Next(5));
                    int to = (from + rng.Between(1, 3)) % 4;
                    int running = sections[Math.Min(from, to)..Math.Max(from, to)]
                        .Sum(section => (int)(10 * section.LengthKm));
                    return new Request(
                        $"F{i}",
                        stations[from],
                        stations[to],
                        new(ready),
                        new(ready + running + rng.Next(7))
                    )
                    {
                        MaxWagons = rng.Chance(0.3) ? 6 : null,
                        Service = service,
                    };
                }),
        ];
        Settings settings = new()
        {
            HeadwaySeconds = 0,
            StartSeconds = 0,
            StopSeconds = 0,
            Stretch = 1,
            LeastExchangeSeconds = rng.Next(4),
            ShuntSeconds = rng.Next(3),
        };
        (string, Station[])[] routes =
        [
            .. requests.Select(r =>
                (
                    r.Id,
                    r.Origin.Index < r.Destination.Index
                        ? stations[r.Origin.Index..(r.Destination.Index + 1)]
                        : [.. stations[r.Destination.Index..(r.Origin.Index + 1)].Reverse()]
                )
            ),
        ];
        return new(new(stations, sections), [], requests, settings)
        {
            Groups = [.. Enumerable.Range(0, 5).Select(i => Walk($"G{i}", routes, rng, 25))],
        };
    }

    /// <summary>
    /// A crowded line of every oddity, with groups whose exchanges or trains may be left out, and which may be wrong.
    /// </summary>
    public static Scenario Crowded(int seed)
    {
        Rng rng = new(seed, 2);
        Scenario plain =
            seed % 4 == 0
                ? RandomFleet.Crowded(seed)
                : RandomRailway.Make(seed, requests: 6, mostSlack: 60, horizon: 80);
        Service service = new("V", rng.Next(10), rng.Between(10, 50));
        Train[] trains = [.. plain.FixedTrains.Select(train => new Train(train.Id, TrainKind.Freight, train.Visits))];
        Request[] requests =
        [
            .. plain.Requests.Select(r =>
                r with
                {
                    MaxWagons = rng.Chance(0.3) ? 7 : null,
                    Service = rng.Chance(0.3) ? service : null,
                }
            ),
        ];
        (string, Station[])[] routes =
        [
            .. trains.Select(train => (train.Id, train.Visits.Select(visit => visit.Station).ToArray())),
            .. requests.Select(r =>
                (
                    r.Id,
                    (Station[])
                        [
                            r.Origin,
                            .. r.Via,
                            .. rng.Chance(0.5) ? [rng.Pick(plain.Network.Stations)] : Array.Empty<Station>(),
                            r.Destination,
                        ]
                )
            ),
        ];
        Settings settings = plain.Settings with
        {
            LeastExchangeSeconds = rng.Next(6),
            MostExchangeSeconds = rng.Chance(0.3) ? 20 : Time.Horizon,
            ShuntSeconds = rng.Next(4),
        };
        return new(plain.Network, trains, requests, settings)
        {
            Catalogue = plain.Catalogue,
            Groups =
            [
                .. Enumerable
                    .Range(0, 10)
                    .Select(i => Walk($"G{i}", routes, rng, 150))
                    .Select(group =>
                        group with
                        {
                            Trains = rng.Chance(0.4) ? [] : group.Trains,
                            Exchanges = rng.Chance(0.5) ? [] : group.Exchanges,
                        }
                    ),
            ],
        };
    }

    private static Group Walk(string id, (string Id, Station[] Calls)[] routes, Rng rng, int horizon)
    {
        (List<string> trains, List<Station> stops) = ([], [rng.Pick(rng.Pick(routes).Calls[..^1])]);
        for (
            int left = rng.Between(1, 3);
            left > 0
                && routes
                    .Where(r => r.Id != trains.LastOrDefault() && r.Calls.AsSpan(..^1).Contains(stops[^1]))
                    .ToArray()
                    is [_, ..] onward;
            left--
        )
        {
            (string train, Station[] calls) = rng.Pick(onward);
            trains.Add(train);
            stops.Add(rng.Pick(calls[(Array.IndexOf(calls, stops[^1]) + 1)..]));
        }

        return new(id, rng.Between(1, 5), stops[0], stops[^1])
        {
            Trains = trains,
            Exchanges = stops[1..^1],
            Ready = new(rng.Chance(0.2) ? rng.Next(horizon / 2) : 0),
            Due = new(rng.Chance(0.2) ? rng.Between(horizon / 2, horizon) : Time.Horizon),
        };
    }
}
