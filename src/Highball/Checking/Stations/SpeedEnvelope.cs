using Highball.Model;

namespace Highball.Checking;

/// <summary>
/// The checker's own way to time a train. At each position the speed is the least that any limit allows, given the room
/// to brake for that limit or to speed up after it.
/// </summary>
internal sealed class SpeedEnvelope(List<SpeedLimit> limits, StationSettings settings)
{
    /// <summary>The relative error up to which the square of the speed counts as a straight line.</summary>
    private const double StraightTolerance = 1e-9;

    /// <summary>A shorter distance is not halved again.</summary>
    private const double ShortestMetres = 1e-6;

    /// <summary>
    /// The time between two positions that have no end of a limit between them. The square of the speed is concave
    /// there. So if its middle lies on the line between its ends, all of it does, and the mean speed is that of the
    /// ends. Otherwise the distance is halved.
    /// </summary>
    public double SecondsOver(double start, double end)
    {
        double middle = (start + end) / 2;
        double atStart = SquareOfSpeed(start);
        double atMiddle = SquareOfSpeed(middle);
        double atEnd = SquareOfSpeed(end);
        bool isStraight = Math.Abs((2 * atMiddle) - atStart - atEnd) <= StraightTolerance * atMiddle;
        if (!isStraight && end - start >= ShortestMetres)
        {
            return SecondsOver(start, middle) + SecondsOver(middle, end);
        }

        if (atMiddle == 0)
        {
            return 0;
        }

        // The middle's speed keeps the time finite over a tiny distance from a stand to a stand.
        return 2 * (end - start) / Math.Max(Math.Sqrt(atStart) + Math.Sqrt(atEnd), Math.Sqrt(atMiddle));
    }

    private double SquareOfSpeed(double position)
    {
        const double SquareOfUnit = SpeedLimit.KmhPerMetrePerSecond * SpeedLimit.KmhPerMetrePerSecond;
        double least = double.MaxValue;
        foreach (SpeedLimit limit in limits)
        {
            double beforeLimit = settings.Braking * (limit.From - position);
            double afterLimit = settings.Acceleration * (position - limit.To);
            double allowance = 2 * Math.Max(0, Math.Max(beforeLimit, afterLimit));
            least = Math.Min(least, (limit.Kmh * limit.Kmh / SquareOfUnit) + allowance);
        }

        return least;
    }
}
