namespace Highball.Model;

/// <summary>What a track of a layout is for. Trains stand on platform and stabling tracks.</summary>
internal enum TrackKind
{
    Plain,
    Platform,
    Stabling,
}

/// <summary>Along a track: forward is from its first node to its second.</summary>
internal enum Direction
{
    Both,
    Forward,
    Backward,
}

/// <summary>A position on a drawing, in metres east and north.</summary>
internal readonly record struct Point(double X, double Y);

/// <summary>A limit on a part of a track, in metres from its first node.</summary>
internal readonly record struct SpeedLimit(double From, double To, double Kmh, Direction Direction = Direction.Both)
{
    /// <summary>A metre a second is so many kilometres an hour.</summary>
    public const double KmhPerMetrePerSecond = 3.6;

    /// <summary>A speed that no train reaches, which stands for no limit.</summary>
    public const double UnlimitedKmh = 1000;
}

/// <summary>
/// A piece of a layout between two nodes. Its two <em>track ends</em> are numbered <c>2·Index</c>, at its first node,
/// and <c>2·Index + 1</c>. A <em>directed track</em> is the track in one direction, and has the number of the track end
/// at which it starts. So the same number, with its lowest bit flipped, names both the far end and the way back.
/// </summary>
internal sealed record Track(int Index, string Id, double Metres)
{
    public const double DefaultKmh = 40;

    public TrackKind Kind { get; init; }

    /// <summary>The longest train that may stand here.</summary>
    public double UsableMetres { get; init; } = Metres;

    public Direction Direction { get; init; }

    /// <summary>The limit wherever none of <see cref="Limits"/> applies.</summary>
    public double Kmh { get; init; } = DefaultKmh;

    public SpeedLimit[] Limits { get; init; } = [];

    /// <summary>The kinds of train that may use it; empty for all.</summary>
    public string[] Uses { get; init; } = [];

    /// <summary>The bends between its nodes.</summary>
    public Point[] Shape { get; init; } = [];

    /// <summary>The directed track from the first node to the second, and the track end at the first node.</summary>
    public int Forward => 2 * Index;

    /// <summary>The directed track from the second node to the first, and the track end at the second node.</summary>
    public int Backward => (2 * Index) + 1;

    /// <summary>The <see cref="Index"/> of the track to which a directed track or a track end belongs.</summary>
    public static int IndexOf(int directedTrack) => directedTrack / 2;

    /// <summary>The same track in the other direction.</summary>
    public static int Reverse(int directedTrack) => directedTrack ^ 1;

    /// <summary>The track end at which a directed track finishes.</summary>
    public static int FarEnd(int directedTrack) => directedTrack ^ 1;

    public static Direction DirectionOf(int directedTrack) =>
        directedTrack % 2 == 0 ? Direction.Forward : Direction.Backward;

    public bool Permits(int directedTrack) => Direction == Direction.Both || Direction == DirectionOf(directedTrack);

    /// <summary>Whether a kind of train may use the track. A train of no kind may use every track.</summary>
    public bool Serves(string? use) =>
        use is null || Uses.Length == 0 || Uses.Contains(use, StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// The limits that a train meets on a directed track, in metres from its start. They cover the track without gaps
    /// or overlaps. Where the track's limits overlap, the lowest holds.
    /// </summary>
    public SpeedLimit[] LimitsAlong(int directedTrack)
    {
        Direction direction = DirectionOf(directedTrack);
        SpeedLimit[] applying = Array.FindAll(Limits, limit =>
            limit.Direction == Direction.Both || limit.Direction == direction
        );
        if (applying.Length == 0 || Metres == 0)
        {
            return [new SpeedLimit(0, Metres, Kmh)];
        }

        if (direction == Direction.Backward)
        {
            applying = Array.ConvertAll(applying, limit =>
                limit with
                {
                    From = Metres - limit.To,
                    To = Metres - limit.From,
                }
            );
        }

        double[] boundaries = [.. applying.SelectMany(limit => new[] { limit.From, limit.To }), 0, Metres];
        double[] marks = [.. boundaries.Select(mark => Math.Clamp(mark, 0, Metres)).Distinct().Order()];
        return [.. marks.Zip(marks.Skip(1), (from, to) => new SpeedLimit(from, to, LowestKmh(from, to)))];

        double LowestKmh(double from, double to) =>
            applying.Where(limit => limit.From <= from && to <= limit.To).Min(limit => (double?)limit.Kmh) ?? Kmh;
    }

    /// <summary>Tracks are keys in hot loops, and the index alone tells the tracks of a layout apart.</summary>
    public override int GetHashCode() => Index;

    public override string ToString() => Id;
}
