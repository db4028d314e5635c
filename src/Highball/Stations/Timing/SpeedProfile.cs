using Highball.Model;
using Highball.Optimization;

namespace Highball.Stations;

/// <summary>
/// The quickest run over a distance, at even acceleration and braking, under limits on where its head is.
/// </summary>
internal sealed class SpeedProfile
{
    private readonly double[] marks;
    private readonly double[] times;

    /// <param name="from">Where the head starts.</param>
    /// <param name="to">Where it ends.</param>
    /// <param name="limits">Between them they cover the distance. One of no length, and of 0 km/h, is a stand.</param>
    /// <param name="wanted">The positions that will be asked for.</param>
    /// <param name="settings">The acceleration and the braking.</param>
    public SpeedProfile(
        double from,
        double to,
        List<SpeedLimit> limits,
        IEnumerable<double> wanted,
        StationSettings settings
    )
    {
        marks =
        [
            .. limits
                .SelectMany(limit => new[] { limit.From, limit.To })
                .Concat(wanted)
                .Append(from)
                .Append(to)
                .Select(mark => Math.Clamp(mark, from, to))
                .Distinct()
                .Order(),
        ];
        (double up, double down) = (2 * settings.Acceleration, 2 * settings.Braking);

        // Speeds are squared, which makes them linear in the distance.
        (double[] at, double[] after) = (new double[marks.Length], new double[marks.Length]);
        Array.Fill(at, double.MaxValue);
        Array.Fill(after, double.MaxValue);
        foreach (SpeedLimit limit in limits)
        {
            double square = Math.Pow(limit.Kmh / 3.6, 2);
            for (int i = SortedNumbers.FirstAtLeast(marks, limit.From); i < marks.Length && marks[i] <= limit.To; i++)
            {
                (at[i], after[i]) = (
                    Math.Min(at[i], square),
                    marks[i] < limit.To ? Math.Min(after[i], square) : after[i]
                );
            }
        }

        for (int i = 1; i < marks.Length; i++)
        {
            at[i] = Math.Min(at[i], at[i - 1] + (up * (marks[i] - marks[i - 1])));
        }

        for (int i = marks.Length - 2; i >= 0; i--)
        {
            at[i] = Math.Min(at[i], at[i + 1] + (down * (marks[i + 1] - marks[i])));
        }

        times = new double[marks.Length];
        for (int i = 0; i < marks.Length - 1; i++)
        {
            double metres = marks[i + 1] - marks[i];
            double peak = Math.Min(after[i], ((down * at[i]) + (up * at[i + 1]) + (up * down * metres)) / (up + down));
            double steady = metres - ((peak - at[i]) / up) - ((peak - at[i + 1]) / down);
            times[i + 1] =
                times[i]
                + (2 * (Math.Sqrt(peak) - Math.Sqrt(at[i])) / up)
                + (2 * (Math.Sqrt(peak) - Math.Sqrt(at[i + 1])) / down)
                + (steady / Math.Sqrt(peak));
        }
    }

    /// <summary>When the head is at a wanted position, or at the end if that comes first.</summary>
    public double SecondsTo(double position) =>
        times[Math.Min(SortedNumbers.FirstAtLeast(marks, position), marks.Length - 1)];
}
