namespace Highball.Benchmarks;

/// <summary>Lengths of time, in seconds.</summary>
internal static class Durations
{
    public const int Minute = 60;
    public const int Hour = 60 * Minute;
    public const int Day = 24 * Hour;
    public const int DaysPerWeek = 7;
}
