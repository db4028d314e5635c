using Highball.Model;
using Highball.Operations;

namespace Highball.Occupation;

/// <summary>A run over one lane, in seconds.</summary>
internal readonly record struct TimedRun(int Track, int Enter, int Exit);

/// <summary>A route with its tracks and times.</summary>
internal sealed class TimedPath(TimedRun[] hops)
{
    public const int NoOption = -1;

    public TimedRun[] Runs => hops;

    /// <summary>Of the paths with the same number here, at most one may run.</summary>
    public int Option { get; init; } = NoOption;

    public int Departure => hops[0].Enter;

    public int Arrival => hops[^1].Exit;

    public int Journey => Arrival - Departure;

    public static bool Same(TimedPath? a, TimedPath? b) =>
        a == b || (a is not null && b is not null && a.Runs.AsSpan().SequenceEqual(b.Runs));

    public List<Station> Stations(OperatingModel model) =>
        [model.Tracks[hops[0].Track].From, .. hops.Select(run => model.Tracks[run.Track].To)];

    /// <summary>The path of a train that keeps to the tracks of its direction.</summary>
    public static TimedRun[] RunsOf(Train train, OperatingModel model)
    {
        TimedRun[] hops = new TimedRun[train.Visits.Count - 1];
        for (int i = 0; i < hops.Length; i++)
        {
            hops[i] = new(
                model.TrackOf(train.Visits[i], train.Visits[i + 1]).Index,
                train.Visits[i].Departure.Seconds,
                train.Visits[i + 1].Arrival.Seconds
            );
        }

        return hops;
    }

    /// <summary>
    /// The path as a train. Given the <paramref name="original"/> from a catalogue, it keeps that one's times at its
    /// ends.
    /// </summary>
    public Train ToTrain(string id, OperatingModel model, Train? original = null)
    {
        List<Visit> visits = [];
        int arrival = original?.Visits[0].Arrival.Seconds ?? Departure;
        foreach (TimedRun run in hops)
        {
            DirectedTrack track = model.Tracks[run.Track];
            visits.Add(new(track.From, new(arrival), new(run.Enter), track.Number));
            arrival = run.Exit;
        }

        visits.Add(new(model.Tracks[hops[^1].Track].To, new(arrival), original?.Visits[^1].Departure ?? new(arrival)));
        return new(id, TrainKind.Freight, visits);
    }
}
