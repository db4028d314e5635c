using Highball.Formats;
using Highball.Model;
using Highball.Optimization;
using Highball.Stations;

namespace Highball.Benchmarks;

/// <summary>
/// A day of movements for any through station. Services run at even intervals from 4:30 to 0:30. Each is timed to find
/// its platform and its lines free if it can, with no regard for the throats, as a timetable made on sections is. A few
/// freight trains run through, and a few empty trains are shunted from one platform to another.
/// </summary>
internal sealed class StationDay
{
    private const int First = 16_200;
    private const int Last = 88_200;

    private readonly Rng rng;
    private readonly List<object?[]> rows = [];
    private readonly List<(Place Place, int From, int To)> taken = [];
    private readonly (Place In, Place Platform, Place Out, bool TurnsBack)[] ways;

    private StationDay(Layout layout, int seed)
    {
        RouteSet routes = new(LayoutGraph.BetweenTracks(layout), Deadline.Never);
        (Place From, Place To, int First, int Last)[] ends =
        [
            .. routes
                .Routes()
                .Select(route =>
                    (
                        layout.Places[routes.Graph.Vertices[route[0]].Starts],
                        layout.Places[routes.Graph.Vertices[route[^1]].Ends],
                        route[0],
                        route[^1]
                    )
                )
                .Distinct(),
        ];
        (rng, ways) = (
            new(seed),
            [
                .. from arrival in ends
                where arrival.From.Track is null && arrival.To.Track?.Kind == TrackKind.Platform
                join departure in ends on arrival.To equals departure.From
                where departure.To.Track is null
                select (arrival.From, arrival.To, departure.To, arrival.Last != departure.First),
            ]
        );
    }

    public static OutputFile Of(Layout layout, int movements, int seed)
    {
        StationDay day = new(layout, seed);
        for (int train = 1; day.rows.Count < movements / 40 * 2; train++)
        {
            day.AddOddTrain(train);
        }

        for (int service = 1; day.rows.Count < movements; service++)
        {
            day.AddService(service, movements);
        }

        return CsvTableWriter.Write(
            "movements.csv",
            ["train", "from", "to", "time", "length_m", "reverses"],
            day.rows.Take(movements)
        );
    }

    private void AddOddTrain(int number)
    {
        ((Place from, Place platform, Place to, _), int time) = (
            rng.Pick(Array.FindAll(ways, way => !way.TurnsBack)),
            60 * rng.Between(0, 1400)
        );
        Place next = rng.Pick(Array.FindAll(ways, way => way.In == from)).Platform;
        if (number % 4 > 0 || next == platform)
        {
            rows.Add([$"G{number}", from.Id, to.Id, new Time(time), 600, null]);
            return;
        }

        rows.Add([$"L{number}", from.Id, platform.Id, new Time(time), 100, "no"]);
        rows.Add([$"L{number}", null, next.Id, new Time(time + 300), null, null]);
        rows.Add([
            $"L{number}",
            null,
            rng.Pick(Array.FindAll(ways, way => way.Platform == next)).Out.Id,
            new Time(time + 1200),
            null,
            "no",
        ]);
    }

    private void AddService(int number, int most)
    {
        (int interval, int metres, int stand) = rng.Pick<(int, int, int)>([
            (1200, 140, 60),
            (1800, 160, 120),
            (3600, 200, 180),
            (3600, 400, 240),
        ]);
        (Place In, Place Platform, Place Out, bool TurnsBack)[] fitting = Array.FindAll(ways, way =>
            way.Platform.Track!.UsableMetres >= metres && (!way.TurnsBack || (metres == 200 && number % 2 == 0))
        );
        ((Place from, Place platform, Place to, bool turnsBack), int[] times) = Enumerable
            .Range(0, 60)
            .Select(_ => (Way: rng.Pick(fitting), Start: First + (60 * rng.Next(interval / 60))))
            .Select(option =>
                (
                    option.Way,
                    Times: Enumerable
                        .Range(0, (Last - First) / interval)
                        .Select(run => option.Start + (run * interval))
                        .ToArray()
                )
            )
            .MinBy(option =>
                option
                    .Times.Take(4)
                    .SelectMany(time => Needs(option.Way, time))
                    .Sum(need =>
                        taken.Count(other => other.Place == need.Place && other.From < need.To && need.From < other.To)
                    )
            );
        foreach ((int run, int time) in times.Index().TakeWhile(_ => rows.Count < most))
        {
            taken.AddRange(Needs((from, platform, to, turnsBack), time));
            rows.Add([$"S{number}-{run + 1}", from.Id, platform.Id, new Time(time), metres, "no"]);
            rows.Add([$"S{number}-{run + 1}", null, to.Id, new Time(time + Stand(turnsBack)), null, "no"]);
        }

        int Stand(bool turns) => turns ? 480 : stand;

        (Place Place, int From, int To)[] Needs((Place In, Place Platform, Place Out, bool TurnsBack) way, int time) =>
            [
                (way.In, time - 180, time),
                (way.Platform, time - 180, time + Stand(way.TurnsBack) + 90),
                (way.Out, time + Stand(way.TurnsBack), time + Stand(way.TurnsBack) + 180),
            ];
    }
}
