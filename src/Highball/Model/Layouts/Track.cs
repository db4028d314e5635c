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

/// <summary>A place on a drawing, in metres east and north.</summary>
internal readonly record struct Point(double X, double Y);

/// <summary>A limit on a part of a track, in metres from its first node.</summary>
internal readonly record struct SpeedLimit(double From, double To, double Kmh, Direction Direction = Direction.Both);

/// <summary>
/// A piece of a layout between two nodes. Its two <em>legs</em>, or ends, are numbered <c>2·Index</c> and
/// <c>2·Index + 1</c>. A <em>dart</em> is the track in one direction, and has the number of the leg that it starts at;
/// so <c>dart ^ 1</c> is both the leg that it ends at, and the way back.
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

    public static Direction DirectionOf(int dart) => dart % 2 == 0 ? Direction.Forward : Direction.Backward;

    public bool Permits(int dart) => Direction == Direction.Both || Direction == DirectionOf(dart);

    public bool Serves(string? use) =>
        use is null || Uses.Length == 0 || Uses.Contains(use, StringComparer.OrdinalIgnoreCase);

    /// <summary>The limits that a train meets on a dart, end to end, in metres from the dart's start.</summary>
    public SpeedLimit[] LimitsAlong(int dart)
    {
        SpeedLimit[] own =
        [
            .. Limits
                .Where(limit => limit.Direction == Direction.Both || limit.Direction == DirectionOf(dart))
                .Select(limit =>
                    dart % 2 == 0 ? limit : limit with { From = Metres - limit.To, To = Metres - limit.From }
                ),
        ];
        if (own.Length == 0 || Metres == 0)
        {
            return [new(0, Metres, Kmh)];
        }

        double[] marks =
        [
            .. own.SelectMany(limit => new[] { limit.From, limit.To })
                .Append(0)
                .Append(Metres)
                .Select(mark => Math.Clamp(mark, 0, Metres))
                .Distinct()
                .Order(),
        ];
        return
        [
            .. marks.Zip(marks.Skip(1), (from, to) =>
                new SpeedLimit(
                    from,
                    to,
                    own.Where(limit => limit.From <= from && to <= limit.To).Min(limit => (double?)limit.Kmh) ?? Kmh
                )
            ),
        ];
    }

    /// <summary>Tracks are keys in hot loops, and the index alone tells those of a layout apart.</summary>
    public override int GetHashCode() => Index;

    public override string ToString() => Id;
}
