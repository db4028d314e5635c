using Highball.Optimization;

namespace Highball.Tests.Support;

/// <summary>
/// Small random scenarios in which everything takes seconds, so that every boundary is met often and brute force can
/// keep up. Fixed trains overtake, reverse, take no time and run on the wrong track.
/// </summary>
internal static class RandomRailway
{
    public static Scenario Make(
        int seed,
        int requests,
        int mostSlack = 25,
        int mostStations = 5,
        int horizon = 40,
        int mostFixed = 6
    )
    {
        Rng rng = new(seed);
        Station[] stations =
        [
            .. Enumerable
                .Range(0, rng.Between(2, mostStations))
                .Select(i => new Station(i, $"S{i}")
                {
                    Tracks = rng.Chance(0.6) ? rng.Between(1, 2) : null,
                    LoopLengthM = rng.Chance(0.4) ? 500 : null,
                }),
        ];
        IEnumerable<(int, int)> tree = Enumerable
            .Range(1, stations.Length - 1)
            .Select(i => (rng.Chance(0.7) ? i - 1 : rng.Next(i), i));
        IEnumerable<(int, int)> chords = Enumerable
            .Range(0, rng.Next(3))
            .Select(_ => rng.Between(1, stations.Length - 1))
            .Select(i => (rng.Next(i), i));
        Section[] sections =
        [
            .. tree.Concat(chords)
                .Distinct()
                .Select(
                    (ends, i) =>
                        new Section(i, stations[ends.Item1], stations[ends.Item2], rng.Between(10, 80) / 100m)
                        {
                            Tracks = rng.Pick([1, 1, 1, 2, 3]),
                            SpeedKmh = 360,
                            HeadwaySeconds = rng.Chance(0.2) ? rng.Next(12) : null,
                        }
                ),
        ];
        Network network = new(stations, sections);
        bool standsAreFree = rng.Chance(0.4);
        Settings settings = new()
        {
            HeadwaySeconds = rng.Next(6),
            ClearanceSeconds = rng.Next(4),
            StartSeconds = standsAreFree ? 0 : rng.Next(3),
            StopSeconds = standsAreFree ? 0 : rng.Next(3),
            Stretch = rng.Pick([1m, 1.25m, 1.5m, 2m]),
            MinDistanceKm = rng.Chance(0.3) ? rng.Between(0, 50) / 100m : null,
        };
        return new(
            network,
            [.. Enumerable.Range(0, rng.Between(0, mostFixed)).Select(i => FixedTrain($"P{i}", network, rng, horizon))],
            [.. Enumerable.Range(0, requests).Select(i => NewRequest($"F{i}", stations, rng, mostSlack, horizon))],
            settings
        );
    }

    private static Train FixedTrain(string id, Network network, Rng rng, int horizon)
    {
        List<Visit> visits = [];
        Station here = rng.Pick(network.Stations);
        int time = rng.Next(horizon);
        for (int steps = rng.Between(1, 4); steps > 0; steps--)
        {
            Section section = rng.Pick(network.SectionsAt(here));
            int stand = rng.Chance(0.4) ? rng.Next(12) : 0;
            visits.Add(
                new(here, new(time), new(time + stand), rng.Chance(0.2) ? rng.Between(1, section.Tracks) : null)
            );
            (here, time) = (section.Beyond(here), time + stand + (rng.Chance(0.1) ? 0 : rng.Between(1, 10)));
        }

        return new(id, TrainKind.Passenger, [.. visits, new(here, new(time), new(time))]);
    }

    private static Request NewRequest(string id, Station[] stations, Rng rng, int mostSlack, int horizon)
    {
        int ready = rng.Next(horizon / 2);
        int origin = rng.Next(stations.Length);
        int destination = rng.Chance(0.05) ? origin : (origin + rng.Between(1, stations.Length - 1)) % stations.Length;
        return new(id, stations[origin], stations[destination], new(ready), new(ready + 8 + rng.Next(mostSlack)))
        {
            Weight = rng.Pick([1m, 1m, 2m, 2.5m]),
            SpeedKmh = rng.Chance(0.3) ? 290 : null,
            LengthM = rng.Pick([500m, 501m]),
            Via = [.. Enumerable.Range(0, rng.Chance(0.25) ? rng.Between(1, 2) : 0).Select(_ => rng.Pick(stations))],
        };
    }
}
