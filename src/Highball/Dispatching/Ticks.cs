namespace Highball.Dispatching;

/// <summary>
/// The search's unit of time. A resource that is released at once stays shut for one tick, so that times alone give the
/// order of the events within a second. Two trains then can't swap places, and a schedule can hold no deadlock.
/// </summary>
internal static class Ticks
{
    public const long Never = 1L << 61;

    private const int Bits = 16;

    public static long Of(long seconds) => seconds << Bits;

    public static long Seconds(long ticks) => ticks >> Bits;
}
