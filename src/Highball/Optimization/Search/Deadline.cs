using System.Diagnostics;

namespace Highball.Optimization;

/// <summary>
/// The moment by which work should end: a time limit, or the user's interruption if that comes first.
/// </summary>
internal sealed class Deadline
{
    private readonly Interruption interruption;
    private readonly double at;
    private readonly double graceAfterInterruption;

    private Deadline(Interruption interruption, double at, double graceAfterInterruption) =>
        (this.interruption, this.at, this.graceAfterInterruption) = (interruption, at, graceAfterInterruption);

    public static Deadline Never { get; } = After(null, CancellationToken.None);

    public bool HasPassed => SecondsLeft <= 0;

    /// <summary>Infinite while there is neither a limit nor an interruption.</summary>
    public double SecondsLeft => Math.Min(at, interruption.NoticedAt + graceAfterInterruption) - Now;

    private static double Now => Stopwatch.GetTimestamp() / (double)Stopwatch.Frequency;

    public static Deadline After(TimeSpan? limit, CancellationToken cancellation) =>
        new(new(cancellation), Now + (limit?.TotalSeconds ?? double.PositiveInfinity), 0);

    /// <summary>Leaves time for what must follow.</summary>
    public Deadline Earlier(double seconds) => new(interruption, at - seconds, graceAfterInterruption);

    /// <summary>
    /// For work without which there is no useful answer. No limit was promised after an interruption, so it gets ten
    /// times as long then.
    /// </summary>
    public Deadline WithGrace(double seconds) =>
        new(interruption, at + seconds, graceAfterInterruption + (10 * seconds));

    /// <summary>Passes after so many seconds from now, if this one has not by then.</summary>
    public Deadline Within(double seconds) => new(interruption, Math.Min(at, Now + seconds), graceAfterInterruption);

    /// <summary>Passes when a share of the time that is left now has gone.</summary>
    public Deadline Share(double share) => double.IsInfinity(at) ? this : Within((at - Now) * share);

    private sealed class Interruption(CancellationToken cancellation)
    {
        private double noticedAt = double.PositiveInfinity;

        public double NoticedAt
        {
            get
            {
                if (cancellation.IsCancellationRequested && double.IsInfinity(noticedAt))
                {
                    Interlocked.CompareExchange(ref noticedAt, Now, double.PositiveInfinity);
                }

                return noticedAt;
            }
        }
    }
}
