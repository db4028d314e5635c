using Highball.Model;
using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;
using Highball.Pathfinding;

namespace Highball.Capacity;

/// <summary>
/// Fills the first day with further trains between two stations. The directions take turns, and each train takes the
/// path that arrives first, with no other train moved.
/// </summary>
/// <param name="scenario">Its fixed trains are all that already run.</param>
/// <param name="train">The kind of train, with its ends and its via stations.</param>
/// <param name="open">The sections that it may use.</param>
internal sealed class Saturation(Scenario scenario, Request train, IReadOnlySet<Section> open)
{
    private const int Day = 86_400;
    private const int StepSeconds = 300;

    private readonly OperatingModel model = new(scenario);

    /// <summary>A journey may take half as long again as on an empty line, and half an hour more.</summary>
    private int Longest =>
        (int)Math.Min(Time.Horizon - Day, (1.5 * new RouteFinder(model).FreeRunOf(train, Times).LeastJourney) + 1800);

    private RunningTimes Times => field ??= new(model, train.SpeedKmh ?? decimal.MaxValue, open);

    /// <summary>Each train, and the request that it meets.</summary>
    public List<(Request Request, Train Train)> Fill(Deadline deadline)
    {
        (Traffic traffic, RouteFinder finder, PathSearch search, int longest) = (
            new(new Traffic(model, scenario.FixedTrains)),
            new(model),
            new(model),
            Longest
        );
        Request[] ways =
        [
            train with
            {
                Due = new(longest),
            },
            train with
            {
                Origin = train.Destination,
                Destination = train.Origin,
                Via = [.. train.Via.Reverse()],
                Due = new(longest),
            },
        ];
        RouteGraph?[] routes = Array.ConvertAll(ways, way =>
            finder.FreeRunOf(way, Times) is { FitsEmptyLine: true } freeRun ? finder.Corridor(freeRun, longest) : null
        );
        (int[] clocks, List<(Request, Train)> found) = (Array.ConvertAll(routes, own => own is null ? Day : 0), []);
        string prefix = new(
            '+',
            1 + scenario.FixedTrains.Select(other => other.Id.TakeWhile(c => c == '+').Count()).DefaultIfEmpty().Max()
        );
        for (int way = 0; clocks.Min() < Day && found.Count < 20_000 && !deadline.HasPassed; way = 1 - way)
        {
            TimedPath? path = null;
            while (
                clocks[way] < Day
                && (path = search.Earliest(routes[way]!, traffic, new(clocks[way], clocks[way] + longest))) is null
            )
            {
                clocks[way] += StepSeconds;
            }

            if (path is not null && (clocks[way] = path.Departure + 1) <= Day)
            {
                traffic.Set(path, found.Count, present: true);
                Request request = ways[way] with
                {
                    Id = $"{prefix}{found.Count + 1}",
                    Ready = new(path.Departure),
                    Due = new(path.Arrival),
                };
                found.Add((request, path.ToTrain(request.Id, model)));
            }
        }

        return found;
    }

    /// <summary>
    /// By element: no more further trains than this, of both directions, can enter it before the last could arrive.
    /// They keep clear of the entries of the trains that run, and of each other's.
    /// </summary>
    public double[] Room(Infrastructure infrastructure)
    {
        // A fixed train may run on a track against its direction. Leaving those out only loosens the bound.
        ILookup<int, TimedRun> taken = scenario
            .FixedTrains.SelectMany(other =>
                TimedPath
                    .RunsOf(other, model)
                    .Where((run, at) => model.Tracks[run.Track].From == other.Visits[at].Station)
            )
            .ToLookup(run => run.Track);
        (double[] room, int end) = ([.. infrastructure.Elements.Select(_ => double.PositiveInfinity)], Day + Longest);
        foreach (IGrouping<Section, DirectedTrack> lanes in model.Tracks.GroupBy(track => track.Section))
        {
            (Separation spacing, int least) = (lanes.First().Separation, Times.Least(lanes.Key.Index));
            (long From, long To)[][] shut = [.. lanes.Select(track => Shut(track, least).ToArray())];
            double trains = shut.Sum(own => Entries([own], spacing.Headway, end));
            room[infrastructure.OnSections[lanes.Key.Index][0]] =
                !open.Contains(lanes.Key) ? 0
                : lanes.Key.Tracks > 1 || spacing.Headway == 0 ? trains
                : Math.Min(trains, Entries(shut, Math.Min(spacing.Headway, least + spacing.Clearance), end));
        }

        return room;

        IEnumerable<(long From, long To)> Shut(DirectedTrack track, int least) =>
            taken[track.Index]
                .Select(run => ((long)run.Enter - track.Separation.Headway, (long)run.Enter + track.Separation.Headway))
                .Concat(
                    taken[track.Opposite]
                        .Select(run =>
                            (
                                (long)run.Enter - least - track.Separation.Clearance,
                                (long)run.Exit + track.Separation.Clearance
                            )
                        )
                )
                .Order();
    }

    /// <summary>The most instants, so far apart, that are each outside the open periods of at least one list.</summary>
    private static double Entries((long From, long To)[][] shut, int apart, int end)
    {
        (int[] next, int count) = (new int[shut.Length], 0);
        for (
            long time = 0;
            apart > 0 && (time = shut.Select((periods, list) => FirstFree(periods, list, time)).Min()) <= end;
            time += apart
        )
        {
            count++;
        }

        return apart > 0 ? count : 1e9;

        long FirstFree((long From, long To)[] periods, int list, long time)
        {
            while (next[list] < periods.Length && periods[next[list]].To <= time)
            {
                next[list]++;
            }

            for (int at = next[list]; at < periods.Length && periods[at].From < time; at++)
            {
                time = Math.Max(time, periods[at].To);
            }

            return time;
        }
    }
}
