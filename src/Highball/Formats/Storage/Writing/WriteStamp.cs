namespace Highball.Formats;

/// <summary>
/// Marks a file as untouched since Highball wrote it. A table or a solution on its own has no room for a checksum, so
/// the mark is a fixed pattern in the last digits of the file's time of writing, which any later save overwrites.
/// </summary>
internal static class WriteStamp
{
    /// <summary>The pattern repeats every 10 ms. A save hits it by chance once in 100,000 times.</summary>
    private const long PeriodTicks = 100_000;
    private const long PatternTicks = 73_541;

    /// <returns>False if the file system does not keep the mark, because its times are too coarse.</returns>
    public static bool TryApply(string file)
    {
        long recentTicks = DateTime.UtcNow.Ticks - PeriodTicks;
        long stampedTicks = recentTicks - (recentTicks % PeriodTicks) + PatternTicks;
        try
        {
            File.SetLastWriteTimeUtc(file, new DateTime(stampedTicks, DateTimeKind.Utc));
        }
        catch (Exception e) when (OutputPlace.IsWriteFailure(e))
        {
            return false;
        }

        return IsOn(file);
    }

    public static bool IsOn(string file) => File.GetLastWriteTimeUtc(file).Ticks % PeriodTicks == PatternTicks;
}
