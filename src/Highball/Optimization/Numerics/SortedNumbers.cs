namespace Highball.Optimization;

/// <summary>Searches in ascending numbers, which may repeat.</summary>
internal static class SortedNumbers
{
    /// <summary>The position of the first number that is at least <paramref name="value"/>, or the length.</summary>
    public static int FirstAtLeast<T>(T[] numbers, T value)
        where T : IComparable<T>
    {
        (int low, int high) = (0, numbers.Length);
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = numbers[middle].CompareTo(value) < 0 ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
