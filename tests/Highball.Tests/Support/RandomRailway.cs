using Highball.Optimization;

namespace Highball.Tests.Support;

/// <summary>
/// Small random scenarios in which everything takes seconds, so that every boundary is met often and brute force can
/// keep up. Fixed trains overtake, reverse, take no time and run on the wrong track. Most scenarios also have running
/// times and headways that differ by train type and direction, and limits on reversing, so that a planner or a bound
/// which assumes otherwise goes wrong. With <c>operating</c>, they get <see cref="RandomOperatingRules"/> as well.
/// </summary>
internal static class RandomRailway
{
    public static Scenario Make(
        int seed,
        int requests,
        int mostSlack = 25,
        int mostStations = 5,
        int horizon = 40,
        int mostFixed = 6,
        bool onlyRulesInTables = false,
        bool operating = false
    )
    {
        Rng rng = new(seed);

        // The rules that no table holds are drawn apart, so that a seed gives the same railway with them and without.
        Rng extras = new(seed, stream: 7);
        bool limitsReversing = !onlyRulesInTables && extras.Chance(0.4);
        Station[] stations =
        [
            .. Enumerable
                .Range(0, rng.Between(2, mostStations))
                .Select(i => new Station(i, $"S{i}")
                {
                    Tracks = rng.Chance(0.6) ? rng.Between(1, 2) : null,
                    LoopLengthM = rng.Chance(0.4) ? 500 : null,
                    AllowsReversing = !limitsReversing || extras.Chance(0.6),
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
            RunRoundSeconds = limitsReversing ? extras.Next(5) : 0,
        };
        Scenario scenario = new(
            network,
            [.. Enumerable.Range(0, rng.Between(0, mostFixed)).Select(i => FixedTrain($"P{i}", network, rng, horizon))],
            [.. Enumerable.Range(0, requests).Select(i => NewRequest($"F{i}", stations, rng, mostSlack, horizon))],
            settings
        );
        scenario = !onlyRulesInTables && extras.Chance(0.75) ? WithTrainTypes(scenario, extras) : scenario;
        return operating ? RandomOperatingRules.AddTo(scenario, extras) : scenario;
    }

    /// <summary>
    /// The same scenario with a type for most of its trains, and with running times and headways for some types on some
    /// sections, the light engine's among them. Each is for one direction, may be below the line's own, and has four
    /// times that don't add up.
    /// </summary>
    public static Scenario WithTrainTypes(Scenario scenario, Rng rng)
    {
        string?[] types = ["heavy", "express", "heavy", "express", null];
        Dictionary<TypeOnSection, GivenRunningTime> runningTimes = [];
        Dictionary<TypeOnSection, int> headways = [];
        double headwayChance = rng.Pick([0, 0.6, 0.6]);
        DrawRows("heavy");
        DrawRows("express");
        Train[] fixedTrains =
        [
            .. scenario.FixedTrains.Select(train => new Train(train.Id, train.Kind, train.Visits)
            {
                Type = rng.Pick(types),
                Traction = train.Traction,
            }),
        ];
        Request[] requests = [.. scenario.Requests.Select(request => request with { Type = rng.Pick(types) })];
        DrawRows(TypeOnSection.LightEngine);
        Settings settings = scenario.Settings with { RunningTimesByType = runningTimes, HeadwaysByType = headways };
        return new Scenario(scenario.Network, fixedTrains, requests, settings)
        {
            Catalogue = scenario.Catalogue,
            Closures = scenario.Closures,
            Groups = scenario.Groups,
            Fleet = scenario.Fleet,
            Hauls = scenario.Hauls,
        };

        void DrawRows(string type)
        {
            IEnumerable<TypeOnSection> keys =
                from section in scenario.Network.Sections
                from start in (Station[])[section.From, section.To]
                select new TypeOnSection(type, start.Id, section.Beyond(start).Id);
            foreach (TypeOnSection key in keys)
            {
                if (rng.Chance(0.7))
                {
                    int passing = rng.Between(1, 8);
                    runningTimes[key] = new GivenRunningTime(
                        passing,
                        StartPass: passing + rng.Next(3),
                        PassStop: passing + rng.Next(3),
                        StartStop: passing + rng.Next(4)
                    );
                }

                if (rng.Chance(headwayChance))
                {
                    headways[key] = rng.Next(9);
                }
            }
        }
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
