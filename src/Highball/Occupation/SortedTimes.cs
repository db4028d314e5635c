using System.Runtime.CompilerServices;

namespace Highball.Occupation;

/// <summary>The binary search that every question about tracks and stations begins with.</summary>
internal static class SortedTimes
{
    /// <summary>
    /// The position of the last of some ascending times that is before this one, or zero if none is. The loop has no
    /// branch, since no processor could predict it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int LastBefore(ReadOnlySpan<int> times, int time)
    {
        unchecked
        {
            int position = 0;
            int length = times.Length;
            while (length > 1)
            {
                int half = length >> 1;
                position += half & (int)(((long)times[position + half] - time) >> 63);
                length -= half;
            }

            return position;
        }
    }
}
