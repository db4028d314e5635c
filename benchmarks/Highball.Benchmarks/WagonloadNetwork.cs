using Highball.Formats;
using Highball.Model;
using Highball.Optimization;

namespace Highball.Benchmarks;

/// <summary>
/// Three days of single-wagonload traffic on a grid of 36 yards, with loops between them and every third line single.
/// Passenger trains run on all lines. The 1,000 freight trains and 5,000 groups are drawn from a timetable in which
/// every connection holds but conflicts are ignored, and each train may move two hours either way from it.
/// </summary>
internal static class WagonloadNetwork
{
    private const int Side = 6;
    private const int Sections = 4;
    private const int SectionKm = 15;
    private const int SectionSeconds = 675;
    private const int Hour = 3600;

    /// <param name="folder">Where to write the tables.</param>
    /// <param name="freeShare">The share of groups whose trains are left to be chosen.</param>
    /// <param name="seed">The source of chance.</param>
    public static string Write(string folder, double freeShare, int seed = 1)
    {
        Rng rng = new(seed);
        List<Station> stations = [.. Enumerable.Range(0, Side * Side).Select(yard => new Station(yard, $"Y{yard}"))];
        List<Section> sections = [];
        List<Train> passengers = [];
        foreach (
            (int from, int to) in Enumerable
                .Range(0, Side * Side)
                .SelectMany(yard => Neighbours(yard).Where(other => other > yard), (yard, other) => (yard, other))
        )
        {
            Station[] loops =
            [
                .. Enumerable
                    .Range(1, Sections - 1)
                    .Select(i => new Station(stations.Count + i - 1, $"Y{from}-{to}.{i}") { Tracks = 3 }),
            ];
            Station[] line = [stations[from], .. loops, stations[to]];
            int tracks = rng.Chance(1 / 3.0) ? 1 : 2;
            stations.AddRange(loops);
            sections.AddRange([
                .. line.Zip(line.Skip(1))
                    .Select(
                        (ends, i) =>
                            new Section(sections.Count + i, ends.First, ends.Second, SectionKm)
                            {
                                Tracks = tracks,
                                SpeedKmh = 120,
                            }
                    ),
            ]);
            int offset = rng.Next(Hour);
            foreach (
                int hour in Enumerable
                    .Range(0, 96)
                    .Where(hour => hour % 24 is >= 5 and < 23 && (tracks == 2 || hour % 2 == 0))
            )
            {
                passengers.Add(Passenger($"P{passengers.Count}", line, (hour * Hour) + offset));
                passengers.Add(
                    Passenger(
                        $"P{passengers.Count}",
                        [.. line.Reverse()],
                        (hour * Hour) + offset + (Hour * (3 - tracks) / 2)
                    )
                );
            }
        }

        Run[] runs = [.. Enumerable.Range(0, 1000).Select(i => NewRun($"F{i}", rng))];
        Request[] requests =
        [
            .. runs.Select(run => new Request(
                run.Id,
                stations[run.Yards[0]],
                stations[run.Yards[^1]],
                new(run.Leaves(0) - (2 * Hour)),
                new(run.Arrives(run.Yards.Length - 1) + (2 * Hour))
            )
            {
                SpeedKmh = 80,
                Via = [.. run.Yards[1..^1].Select(yard => stations[yard])],
                MaxWagons = 70,
            }),
        ];
        ILookup<int, (Run Run, int Call)> calls = runs.SelectMany(run =>
                Enumerable.Range(0, run.Yards.Length - 1).Select(call => (Run: run, Call: call))
            )
            .ToLookup(call => call.Run.Yards[call.Call]);
        List<Group> groups = [];
        while (groups.Count < 5000)
        {
            groups.AddRange(NewGroup($"G{groups.Count}", rng.Pick(runs), calls, stations, rng.Chance(freeShare), rng));
        }

        Directory.CreateDirectory(folder);
        Array.ForEach(Directory.GetFiles(folder), File.Delete);
        Array.ForEach(
            ScenarioTables.Of(new(new(stations, sections), passengers, requests, new()) { Groups = groups }),
            file => file.SaveIn(folder)
        );
        return folder;
    }

    private static IEnumerable<int> Neighbours(int yard) =>
        ((int[])[yard - Side, yard - 1, yard + 1, yard + Side]).Where(other =>
            other is >= 0 and < Side * Side && Apart(yard, other) == 1
        );

    private static int Apart(int a, int b) => Math.Abs((a / Side) - (b / Side)) + Math.Abs((a % Side) - (b % Side));

    private static Train Passenger(string id, Station[] line, int leaves) =>
        new(
            id,
            TrainKind.Passenger,
            [
                .. line.Select(
                    (station, i) =>
                        new Visit(station, new(leaves + (i * 570) - Math.Sign(i) * 60), new(leaves + (i * 570)))
                ),
            ]
        );

    private static Run NewRun(string id, Rng rng)
    {
        List<int> yards = [rng.Next(Side * Side)];
        for (
            int lines = rng.Between(2, 5);
            lines > 0
                && Neighbours(yards[^1]).Where(next => Apart(yards[0], next) == yards.Count).ToArray()
                    is [_, ..] onward;
            lines--
        )
        {
            yards.Add(rng.Pick(onward));
        }

        return new(
            id,
            [.. yards],
            rng.Between(2 * Hour, 74 * Hour),
            [.. yards.Select((_, call) => call == 0 || call == yards.Count - 1 || rng.Chance(0.4))]
        );
    }

    /// <summary>A walk over one to three trains, always away from its origin; none if a train is full.</summary>
    private static Group[] NewGroup(
        string id,
        Run run,
        ILookup<int, (Run Run, int Call)> calls,
        List<Station> stations,
        bool isFree,
        Rng rng
    )
    {
        int wagons = rng.Between(1, 8);
        int board = rng.Pick(Enumerable.Range(0, run.Yards.Length - 1).Where(call => run.Stops[call]).ToArray());
        (int origin, int ready) = (run.Yards[board], run.Leaves(board));
        List<(Run Run, int Board, int Alight)> rides = [];
        for (int trains = rng.Pick([1, 2, 2, 3]); trains > 0; trains--)
        {
            int alight = rng.Pick(
                Enumerable.Range(board + 1, run.Yards.Length - board - 1).Where(call => run.Stops[call]).ToArray()
            );
            rides.Add((run, board, alight));
            (int yard, int arrives) = (run.Yards[alight], run.Arrives(alight));
            (Run Run, int Call)[] onward =
            [
                .. calls[yard]
                    .Where(next =>
                        next.Run.Stops[next.Call]
                        && next.Run.Leaves(next.Call) - arrives is >= 5400 and < 6 * Hour
                        && Apart(origin, next.Run.Yards[^1]) > Apart(origin, yard)
                    ),
            ];
            (trains, (run, board)) = onward.Length == 0 ? (0, (run, board)) : (trains, rng.Pick(onward));
        }

        int destination = rides[^1].Run.Yards[rides[^1].Alight];
        if (destination == origin || rides.Exists(ride => ride.Run.Loads[ride.Board..ride.Alight].Max() + wagons > 70))
        {
            return [];
        }

        rides.ForEach(ride =>
            Array.ForEach([.. Enumerable.Range(ride.Board, ride.Alight - ride.Board)], call =>
                ride.Run.Loads[call] += wagons
            )
        );
        Group group = new(id, wagons, stations[origin], stations[destination]);
        return
        [
            isFree
                ? group with
                {
                    Ready = new(Math.Max(0, ready - (3 * Hour))),
                    Due = new(rides[^1].Run.Arrives(rides[^1].Alight) + (6 * Hour)),
                }
                : group with
                {
                    Trains = [.. rides.Select(ride => ride.Run.Id)],
                    Exchanges = [.. rides.Skip(1).Select(ride => stations[ride.Run.Yards[ride.Board]])],
                },
        ];
    }

    private sealed record Run(string Id, int[] Yards, int Start, bool[] Stops)
    {
        public int[] Loads { get; } = new int[Yards.Length];

        public int Leaves(int call) =>
            Start + (call * Sections * SectionSeconds) + (1920 * Stops.Skip(1).Take(call).Count(stops => stops));

        public int Arrives(int call) => Leaves(call) - 1800;
    }
}
