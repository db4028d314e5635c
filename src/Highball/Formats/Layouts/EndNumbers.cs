namespace Highball.Formats;

/// <summary>
/// The numbers of track ends. The track with index i has the ends 2i and 2i + 1, and forward is from the first to the
/// second. A track in one direction has the number of its <em>entry</em>, the end by which a train comes onto it. The
/// pieces of a <see cref="LayoutDraft"/> are numbered in the same way.
/// </summary>
internal static class EndNumbers
{
    public static int First(int index) => 2 * index;

    public static int Second(int index) => (2 * index) + 1;

    /// <summary>The index of the track or the piece that has this end.</summary>
    public static int Owner(int end) => end / 2;

    public static bool IsFirst(int end) => end % 2 == 0;

    /// <summary>The other end of the same track or piece.</summary>
    public static int Opposite(int end) => end ^ 1;
}
