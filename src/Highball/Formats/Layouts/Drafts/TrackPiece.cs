using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// A length of track as another program's file has it. Pieces are later joined into tracks, so their ids may repeat.
/// </summary>
internal sealed class TrackPiece(string id, double metres)
{
    private const int ShapeDecimals = 2;

    public string Id => id;

    public double Metres => metres;

    /// <summary>
    /// Platform if the piece has a platform, and stabling if it is part of a siding. The kind of the whole track is
    /// decided by <see cref="PieceChain"/>.
    /// </summary>
    public TrackKind Kind { get; set; }

    /// <summary>What people call the track.</summary>
    public string? Name { get; set; }

    public Direction Direction { get; set; }

    public List<SpeedLimit> Limits { get; } = [];

    /// <summary>The limit for the straight way through a switch at an end of the piece, if one is given.</summary>
    public double? StraightKmh { get; set; }

    /// <summary>Where the piece's platforms lie, as far as the file says.</summary>
    public List<PieceStretch> Platforms { get; } = [];

    /// <summary>The stretches that no train can use, which <see cref="PieceCutter"/> cuts out.</summary>
    public List<PieceClosure> Closures { get; } = [];

    public List<PieceSignal> Signals { get; } = [];

    /// <summary>The points from end to end, both ends included; empty if the piece is not drawn.</summary>
    public Point[] Shape { get; init; } = [];

    /// <summary>Both directions as two, or else the one direction.</summary>
    public static Direction[] SingleDirections(Direction direction) =>
        direction == Direction.Both ? [Direction.Forward, Direction.Backward] : [direction];

    /// <summary>A signal that faces both ways is added as two signals.</summary>
    public void AddSignal(string signalId, double position, Direction facing, SignalKind kind)
    {
        foreach (Direction direction in SingleDirections(facing))
        {
            Signals.Add(new PieceSignal(signalId, position, direction, kind));
        }
    }

    public void AddPlatform(PieceStretch platform)
    {
        Kind = TrackKind.Platform;
        Platforms.Add(platform);
    }

    /// <summary>Closes a stretch that is out of use.</summary>
    public void Close(PieceStretch stretch) =>
        Closures.Add(new PieceClosure(stretch.From, stretch.To, $"{Id}-closed", $"{Id}-closed"));

    /// <summary>Adds limits that take the place of the earlier limits wherever they overlap those.</summary>
    public void ReplaceLimits(IReadOnlyCollection<SpeedLimit> replacing)
    {
        foreach (SpeedLimit limit in replacing)
        {
            SpeedLimit[] remaining = [.. Limits.SelectMany(earlier => Outside(earlier, limit))];
            Limits.Clear();
            Limits.AddRange(remaining);
        }

        Limits.AddRange(replacing);
    }

    /// <summary>A new piece for a stretch of this one, with the limits and the signals that are on it.</summary>
    public TrackPiece Part(double from, double to)
    {
        TrackPiece part = new(Id, to - from)
        {
            Kind = Kind,
            Name = Name,
            Direction = Direction,
            StraightKmh = StraightKmh,
            Shape = ShapeBetween(from, to),
        };
        part.Limits.AddRange(Limits.Select(limit => limit with { From = limit.From - from, To = limit.To - from }));
        foreach (PieceSignal signal in Signals)
        {
            // A signal at a cut is on the side that its trains come from.
            double position = Math.Clamp(signal.Position, 0, Metres);
            bool isForward = signal.Facing == Direction.Forward;
            bool isAfterStart = position > from || (position == from && (!isForward || from == 0));
            bool isBeforeEnd = position < to || (position == to && (isForward || to == Metres));
            if (isAfterStart && isBeforeEnd)
            {
                part.Signals.Add(signal with { Position = position - from });
            }
        }

        return part;
    }

    /// <summary>What is left of a limit outside the stretch and the direction of another.</summary>
    private static IEnumerable<SpeedLimit> Outside(SpeedLimit limit, SpeedLimit other)
    {
        foreach (Direction direction in SingleDirections(limit.Direction))
        {
            SpeedLimit directed = limit with { Direction = direction };
            if (other.Direction != Direction.Both && other.Direction != direction)
            {
                yield return directed;
                continue;
            }

            if (limit.From < other.From)
            {
                yield return directed with
                {
                    To = Math.Min(limit.To, other.From),
                };
            }

            if (other.To < limit.To)
            {
                yield return directed with
                {
                    From = Math.Max(limit.From, other.To),
                };
            }
        }
    }

    /// <summary>The drawing need not be as long as the piece, so it is cut at the same shares of its length.</summary>
    private Point[] ShapeBetween(double from, double to)
    {
        if (Shape.Length == 0 || (from == 0 && to == Metres))
        {
            return Shape;
        }

        double[] drawn = new double[Shape.Length];
        for (int i = 1; i < Shape.Length; i++)
        {
            drawn[i] = drawn[i - 1] + double.Hypot(Shape[i].X - Shape[i - 1].X, Shape[i].Y - Shape[i - 1].Y);
        }

        double start = drawn[^1] * from / Metres;
        double end = drawn[^1] * to / Metres;
        return [PointAt(start), .. Shape.Where((_, i) => start < drawn[i] && drawn[i] < end), PointAt(end)];

        Point PointAt(double distance)
        {
            int next = Math.Clamp(drawn.Count(earlier => earlier < distance), 1, Shape.Length - 1);
            double step = drawn[next] - drawn[next - 1];
            double share = step > 0 ? (distance - drawn[next - 1]) / step : 0;
            return new Point(
                Math.Round(double.Lerp(Shape[next - 1].X, Shape[next].X, share), ShapeDecimals),
                Math.Round(double.Lerp(Shape[next - 1].Y, Shape[next].Y, share), ShapeDecimals)
            );
        }
    }
}

/// <summary>A stretch of a piece, in metres from the piece's first end.</summary>
internal readonly record struct PieceStretch(double From, double To);

/// <summary>
/// A stretch of a piece that no train can use, with the ids of the buffer stops that end the track on each side of it.
/// </summary>
internal sealed record PieceClosure(double From, double To, string IdAtFrom, string IdAtTo);

/// <summary>A signal for trains in one direction, whose position is in metres from its piece's first end.</summary>
internal sealed record PieceSignal(string Id, double Position, Direction Facing, SignalKind Kind);
