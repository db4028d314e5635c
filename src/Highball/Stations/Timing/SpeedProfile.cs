using Highball.Model;
using Highball.Optimization;

namespace Highball.Stations;

/// <summary>
/// The quickest drive over a distance, at even acceleration and braking, under limits on the speed of the train's head.
/// <para>
/// The distance is cut at marks, between which one limit holds. A pass forwards lowers the speed at each mark to what
/// the train can reach, and a pass backwards to what it can brake from. Speeds are squared throughout, because the
/// square is linear in the distance while a train accelerates or brakes.
/// </para>
/// </summary>
internal sealed class SpeedProfile
{
    private readonly double[] marks;
    private readonly double[] secondsToMark;

    // By how much the square of the speed can rise and fall in a metre.
    private readonly double risePerMetre;
    private readonly double fallPerMetre;

    /// <param name="from">Where the head starts.</param>
    /// <param name="to">Where the head ends.</param>
    /// <param name="limits">Limits that cover the distance. A limit of no length, and of 0 km/h, is a stand.</param>
    /// <param name="wanted">The positions whose times will be asked for.</param>
    /// <param name="settings">The acceleration and the braking.</param>
    public SpeedProfile(
        double from,
        double to,
        List<SpeedLimit> limits,
        IEnumerable<double> wanted,
        StationSettings settings
    )
    {
        risePerMetre = 2 * settings.Acceleration;
        fallPerMetre = 2 * settings.Braking;
        double[] positions = [.. limits.SelectMany(limit => new[] { limit.From, limit.To }), .. wanted, from, to];
        marks = [.. positions.Select(position => Math.Clamp(position, from, to)).Distinct().Order()];

        (double[] squareAtMark, double[] squareAfterMark) = PermittedSquares(limits);
        LowerToReachable(squareAtMark);
        secondsToMark = AddUpTimes(squareAtMark, squareAfterMark);
    }

    public double TotalSeconds => secondsToMark[^1];

    /// <summary>When the head is at a wanted position, or at the end if that comes first.</summary>
    public double SecondsTo(double position) =>
        secondsToMark[Math.Min(SortedNumbers.FirstAtLeast(marks, position), marks.Length - 1)];

    /// <summary>The square of the lowest limit at each mark, and between each mark and the next.</summary>
    private (double[] AtMark, double[] AfterMark) PermittedSquares(List<SpeedLimit> limits)
    {
        double[] atMark = new double[marks.Length];
        double[] afterMark = new double[marks.Length];
        Array.Fill(atMark, double.MaxValue);
        Array.Fill(afterMark, double.MaxValue);
        foreach (SpeedLimit limit in limits)
        {
            double square = Math.Pow(limit.Kmh / SpeedLimit.KmhPerMetrePerSecond, 2);
            for (int i = SortedNumbers.FirstAtLeast(marks, limit.From); i < marks.Length && marks[i] <= limit.To; i++)
            {
                atMark[i] = Math.Min(atMark[i], square);
                if (marks[i] < limit.To)
                {
                    afterMark[i] = Math.Min(afterMark[i], square);
                }
            }
        }

        return (atMark, afterMark);
    }

    private void LowerToReachable(double[] squares)
    {
        for (int i = 1; i < marks.Length; i++)
        {
            squares[i] = Math.Min(squares[i], squares[i - 1] + (risePerMetre * (marks[i] - marks[i - 1])));
        }

        for (int i = marks.Length - 2; i >= 0; i--)
        {
            squares[i] = Math.Min(squares[i], squares[i + 1] + (fallPerMetre * (marks[i + 1] - marks[i])));
        }
    }

    /// <summary>
    /// Between two marks the train accelerates to a peak, holds that speed if it has room, and brakes.
    /// </summary>
    private double[] AddUpTimes(double[] squareAtMark, double[] squareAfterMark)
    {
        double[] seconds = new double[marks.Length];
        for (int i = 0; i < marks.Length - 1; i++)
        {
            double metres = marks[i + 1] - marks[i];
            double entry = squareAtMark[i];
            double exit = squareAtMark[i + 1];
            double unlimitedPeak =
                ((fallPerMetre * entry) + (risePerMetre * exit) + (risePerMetre * fallPerMetre * metres))
                / (risePerMetre + fallPerMetre);
            double peak = Math.Min(squareAfterMark[i], unlimitedPeak);
            double steadyMetres = metres - ((peak - entry) / risePerMetre) - ((peak - exit) / fallPerMetre);

            double accelerating = 2 * (Math.Sqrt(peak) - Math.Sqrt(entry)) / risePerMetre;
            double braking = 2 * (Math.Sqrt(peak) - Math.Sqrt(exit)) / fallPerMetre;
            seconds[i + 1] = seconds[i] + accelerating + braking + (steadyMetres / Math.Sqrt(peak));
        }

        return seconds;
    }
}
