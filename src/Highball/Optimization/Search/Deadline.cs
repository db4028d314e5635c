using System.Diagnostics;

namespace Highball.Optimization;

/// <summary>
/// The moment by which work should end: a time limit, or the user's interruption if that comes first.
/// </summary>
internal sealed class Deadline
{
    /// <summary>No time limit was promised after an interruption, so a grace period is this much longer then.</summary>
    private const double GraceFactorAfterInterruption = 10;

    // Moments are seconds on the stopwatch's clock.
    private readonly Interruption interruption;
    private readonly double endsAt;
    private readonly double graceAfterInterruption;

    private Deadline(Interruption interruption, double endsAt, double graceAfterInterruption)
    {
        this.interruption = interruption;
        this.endsAt = endsAt;
        this.graceAfterInterruption = graceAfterInterruption;
    }

    public static Deadline Never { get; } = After(null, CancellationToken.None);

    public bool HasPassed => SecondsLeft <= 0;

    /// <summary>Infinite while there is neither a limit nor an interruption.</summary>
    public double SecondsLeft => Math.Min(endsAt, interruption.NoticedAt + graceAfterInterruption) - Now;

    private static double Now => Stopwatch.GetTimestamp() / (double)Stopwatch.Frequency;

    /// <summary>A deadline that passes when the time limit, if there is one, has run from now.</summary>
    public static Deadline After(TimeSpan? limit, CancellationToken cancellation)
    {
        double seconds = limit?.TotalSeconds ?? double.PositiveInfinity;
        return new Deadline(new Interruption(cancellation), Now + seconds, graceAfterInterruption: 0);
    }

    /// <summary>An earlier deadline, which leaves time for the work that must follow.</summary>
    public Deadline Earlier(double seconds) => new(interruption, endsAt - seconds, graceAfterInterruption);

    /// <summary>A later deadline, for work without which there is no useful answer.</summary>
    public Deadline WithGrace(double seconds) =>
        new(interruption, endsAt + seconds, graceAfterInterruption + (GraceFactorAfterInterruption * seconds));

    /// <summary>A deadline that passes so many seconds from now, or with this deadline if that is sooner.</summary>
    public Deadline Within(double seconds) =>
        new(interruption, Math.Min(endsAt, Now + seconds), graceAfterInterruption);

    /// <summary>A deadline that passes when a share of the time that is left now has gone.</summary>
    public Deadline Share(double share) => double.IsInfinity(endsAt) ? this : Within((endsAt - Now) * share);

    /// <summary>The user's interruption, shared by a deadline and all the deadlines that derive from it.</summary>
    private sealed class Interruption(CancellationToken cancellation)
    {
        private double noticedAt = double.PositiveInfinity;

        /// <summary>When the interruption was first seen; infinite until then.</summary>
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
