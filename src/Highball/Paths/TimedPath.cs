using Highball.Model;

namespace Highball.Paths;

/// <summary>A run over one lane, in seconds.</summary>
internal readonly record struct Hop(int Lane, int Enter, int Exit);

/// <summary>A route with its tracks and times.</summary>
internal sealed class TimedPath(Hop[] hops)
{
    public const int NoOption = -1;

    public Hop[] Hops => hops;

    /// <summary>Of the paths with the same number here, at most one may run.</summary>
    public int Option { get; init; } = NoOption;

    public int Departure => hops[0].Enter;

    public int Arrival => hops[^1].Exit;

    public int Journey => Arrival - Departure;

    public static bool Same(TimedPath? a, TimedPath? b) =>
        a == b || (a is not null && b is not null && a.Hops.AsSpan().SequenceEqual(b.Hops));

    public List<Station> Stations(Railway railway) =>
        [railway.Lanes[hops[0].Lane].From, .. hops.Select(hop => railway.Lanes[hop.Lane].To)];

    /// <summary>The path of a train that keeps to the tracks of its direction.</summary>
    public static Hop[] HopsOf(Train train, Railway railway)
    {
        Hop[] hops = new Hop[train.Visits.Count - 1];
        for (int i = 0; i < hops.Length; i++)
        {
            hops[i] = new(
                railway.LaneOf(train.Visits[i], train.Visits[i + 1]).Index,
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
    public Train ToTrain(string id, Railway railway, Train? original = null)
    {
        List<Visit> visits = [];
        int arrival = original?.Visits[0].Arrival.Seconds ?? Departure;
        foreach (Hop hop in hops)
        {
            Lane lane = railway.Lanes[hop.Lane];
            visits.Add(new(lane.From, new(arrival), new(hop.Enter), lane.Track));
            arrival = hop.Exit;
        }

        visits.Add(new(railway.Lanes[hops[^1].Lane].To, new(arrival), original?.Visits[^1].Departure ?? new(arrival)));
        return new(id, TrainKind.Freight, visits);
    }
}
