using Highball.Model;
using Highball.Operations;

namespace Highball.Occupation;

/// <summary>A train's route with its tracks and times.</summary>
/// <param name="rules">The rules of the train, which decide the headway behind it.</param>
/// <param name="runs">Its runs, in running order.</param>
internal sealed class TimedPath(TrainRules rules, TimedRun[] runs)
{
    public const int NoOption = -1;

    public TrainRules Rules => rules;

    public TimedRun[] Runs => runs;

    /// <summary>Of the paths that have the same number here, at most one may run.</summary>
    public int Option { get; init; } = NoOption;

    public int Departure { get; } = runs[0].Enter;

    public int Arrival { get; } = runs[^1].Exit;

    /// <summary>The seconds from the departure to the arrival.</summary>
    public int Journey => Arrival - Departure;

    /// <summary>The path of a train that keeps to the tracks of its direction, as every planned train does.</summary>
    public static TimedPath Of(Train train, OperatingModel model) => new(model.RulesFor(train), model.RunsOf(train));

    /// <summary>Whether two paths have the same tracks and times, or both are missing.</summary>
    public static bool Same(TimedPath? a, TimedPath? b) =>
        a == b || (a is not null && b is not null && a.Runs.AsSpan().SequenceEqual(b.Runs));

    /// <summary>
    /// When the train takes up room at the station before one of its runs. A train takes up none at its ends, so the
    /// run may not be the first.
    /// </summary>
    public Interval StayBefore(int run) => new(runs[run - 1].Exit, runs[run].Enter);

    /// <summary>The same path so many seconds later, or earlier if they are negative.</summary>
    public TimedPath Shifted(int seconds) =>
        new(rules, Array.ConvertAll(runs, run => new TimedRun(run.Track, run.Enter + seconds, run.Exit + seconds)));

    /// <summary>The stations of the route, with both ends.</summary>
    public List<Station> Stations(OperatingModel model) =>
        [model.Tracks[runs[0].Track].From, .. runs.Select(run => model.Tracks[run.Track].To)];

    /// <summary>
    /// The path as a freight train. A path from the catalogue keeps the times that its <paramref name="original"/> has
    /// before its departure and after its arrival.
    /// </summary>
    public Train ToTrain(string id, OperatingModel model, Train? original = null)
    {
        List<Visit> visits = [];
        Time arrival = original?.Visits[0].Arrival ?? new Time(Departure);
        foreach (TimedRun run in runs)
        {
            DirectedTrack track = model.Tracks[run.Track];
            visits.Add(new Visit(track.From, arrival, new Time(run.Enter), track.Number));
            arrival = new Time(run.Exit);
        }

        visits.Add(new Visit(model.Tracks[runs[^1].Track].To, arrival, original?.Visits[^1].Departure ?? arrival));
        return new Train(id, TrainKind.Freight, visits) { Type = rules.Type };
    }
}
