namespace Highball.Dispatching;

/// <summary>
/// The search's unit of time. A resource that is released at once stays shut for one tick, so that times alone give the
/// order of the events within a second. Two trains then can't swap places, and a schedule can hold no deadlock.
/// </summary>
internal static class Ticks
{
    /// <summary>Later than any real time, and small enough to be added to without overflow.</summary>
    public const long Never = 1L << 61;

    /// <summary>A second has 65,536 ticks.</summary>
    private const int BitsPerSecond = 16;

    public static long Of(long seconds) => seconds << BitsPerSecond;

    public static long Seconds(long ticks) => ticks >> BitsPerSecond;

    /// <summary>The first tick of the second in which a time lies.</summary>
    public static long RoundDownToSecond(long ticks) => Of(Seconds(ticks));
}
