using Highball.Formats;
using Highball.Model;

namespace Highball.Stations;

/// <summary>What decides a train's routes and their times.</summary>
internal sealed record TrainProfile(double Metres, double? Kmh, string? Use);

/// <summary>
/// A route as one type of train runs it, in whole seconds from its start. A train stands in the middle of its track,
/// and keeps to a limit until its tail has passed it.
/// </summary>
internal sealed class TimedRoute
{
    private readonly Layout layout;
    private readonly TrainProfile train;
    private readonly StationSettings settings;
    private readonly double topKmh;
    private double elapsed;

    public TimedRoute(Layout layout, Place from, Place to, int[] darts, TrainProfile train, StationSettings settings)
    {
        (this.layout, From, To, Darts, this.train, this.settings) = (layout, from, to, darts, train, settings);
        topKmh = Math.Min(
            train.Kmh ?? double.MaxValue,
            from.Track is not null && to.Track is not null ? settings.ShuntingKmh : double.MaxValue
        );
        Turns = [.. Enumerable.Range(1, darts.Length - 1).Where(i => darts[i] == (darts[i - 1] ^ 1))];
        foreach ((int first, int end) in Turns.Prepend(0).Zip(Turns.Append(darts.Length)))
        {
            elapsed += first > 0 ? settings.ReversalSeconds : 0;
            Run(first, end);
        }

        Seconds = Whole(elapsed);
        Lead =
            from.Track is not null ? 0
            : to.Track is not null ? Seconds
            : Lead;
    }

    public Place From { get; }

    public Place To { get; }

    public int[] Darts { get; }

    /// <summary>The positions of the darts by which it sets back.</summary>
    public int[] Turns { get; }

    /// <summary>Until it stops, or its tail has left the layout.</summary>
    public int Seconds { get; }

    /// <summary>Until the instant that its movement's time is of.</summary>
    public int Lead { get; private set; }

    /// <summary>When its tail clears each track for the last time.</summary>
    public Dictionary<int, int> Tracks { get; } = [];

    public Dictionary<int, int> Nodes { get; } = [];

    public List<Passage> Passages { get; } = [];

    private static int Whole(double seconds) => (int)Math.Ceiling(seconds - 1e-4);

    /// <summary>The length of the tracks that it draws into before a turn, and comes back over after it.</summary>
    private double Retraced(int turn) =>
        Darts
            .Skip(turn)
            .TakeWhile((dart, back) => back < turn && dart == (Darts[turn - 1 - back] ^ 1))
            .Sum(dart => layout.TrackOf(dart).Metres);

    /// <summary>Times the darts between two changes of direction.</summary>
    private void Run(int first, int end)
    {
        List<SpeedLimit> limits = [];
        List<(Dictionary<int, int> Table, int Index, double Position)> cleared = [];
        double metres = 0;
        for (int i = first; i < end; i++)
        {
            Track track = layout.TrackOf(Darts[i]);
            if (i > first)
            {
                Passages.Add(
                    layout.PassagesFrom(Darts[i - 1] ^ 1).First(passage => passage.Beyond(Darts[i - 1] ^ 1) == Darts[i])
                );
                limits.Add(
                    new(
                        metres,
                        metres + train.Metres,
                        (Passages[^1].Diverges ? layout.Nodes[Passages[^1].Node].DivergingKmh : null) ?? 1000
                    )
                );
            }

            if (i > first || (i == 0 && From.Track is null))
            {
                cleared.Add((Nodes, layout.NodeAt(Darts[i]), metres + train.Metres));
            }

            limits.AddRange(
                track
                    .LimitsAlong(Darts[i])
                    .Select(limit => new SpeedLimit(
                        metres + limit.From,
                        metres + limit.To + train.Metres,
                        Math.Min(limit.Kmh, topKmh)
                    ))
            );
            metres += track.Metres;
            cleared.Add((Tracks, track.Index, metres + train.Metres));
        }

        double? starts = first > 0 ? Retraced(first) : (From.Track?.Metres + train.Metres) / 2;
        double? stops =
            end < Darts.Length
                ? metres - Retraced(end) + train.Metres
                : metres - ((To.Track?.Metres - train.Metres) / 2);
        limits.AddRange(new[] { starts, stops }.OfType<double>().Select(stand => new SpeedLimit(stand, stand, 0)));
        if (stops is null)
        {
            cleared.Add((Nodes, To.Exit, metres + train.Metres));
        }

        SpeedProfile profile = new(
            starts ?? 0,
            stops ?? metres + train.Metres,
            limits,
            cleared.Select(part => part.Position).Append(metres / 2),
            settings
        );
        cleared.ForEach(part => part.Table[part.Index] = Whole(elapsed + profile.SecondsTo(part.Position)));
        (Lead, elapsed) = (Whole(profile.SecondsTo(metres / 2)), elapsed + profile.SecondsTo(double.MaxValue));
    }
}
