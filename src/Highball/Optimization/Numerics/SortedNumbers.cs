namespace Highball.Optimization;

/// <summary>Binary search in ascending numbers, which may repeat.</summary>
internal static class SortedNumbers
{
    /// <summary>The position of the first number that is at least <paramref name="value"/>, or the length.</summary>
    public static int FirstAtLeast<T>(T[] numbers, T value)
        where T : IComparable<T>
    {
        int low = 0;
        int high = numbers.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (numbers[middle].CompareTo(value) < 0)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }
}
