namespace Highball.Stations;

/// <summary>A booked call's time on a resource, from when it takes the resource until it releases it.</summary>
internal readonly record struct DiaryEntry(long From, long To, BookedCall Holder);

/// <summary>For each resource of a layout, the booked calls that hold it, in order. No two of them overlap.</summary>
internal sealed class ResourceDiary
{
    private readonly List<DiaryEntry>?[] entriesByResource;

    public ResourceDiary(int resourceCount) => entriesByResource = new List<DiaryEntry>?[resourceCount];

    public ResourceDiary(ResourceDiary original) =>
        entriesByResource = Array.ConvertAll(original.entriesByResource, entries => entries?[..]);

    /// <summary>The span must be free.</summary>
    public void Add(ResourceSpan span, BookedCall holder)
    {
        List<DiaryEntry> entries = entriesByResource[span.Resource] ??= [];
        entries.Insert(FirstEndingAfter(entries, span.From), new DiaryEntry(span.From, span.To, holder));
    }

    /// <summary>The span must have been added.</summary>
    public void Remove(ResourceSpan span)
    {
        List<DiaryEntry> entries = entriesByResource[span.Resource]!;
        entries.RemoveAt(FirstEndingAfter(entries, span.From));
    }

    /// <summary>The entries that overlap a span.</summary>
    public IEnumerable<DiaryEntry> During(ResourceSpan span)
    {
        if (entriesByResource[span.Resource] is not List<DiaryEntry> entries)
        {
            yield break;
        }

        for (int i = FirstEndingAfter(entries, span.From); i < entries.Count && entries[i].From < span.To; i++)
        {
            yield return entries[i];
        }
    }

    public bool IsFree(ResourceSpan span)
    {
        if (entriesByResource[span.Resource] is not List<DiaryEntry> entries)
        {
            return true;
        }

        int next = FirstEndingAfter(entries, span.From);
        return next == entries.Count || entries[next].From >= span.To;
    }

    private static int FirstEndingAfter(List<DiaryEntry> entries, long time)
    {
        int low = 0;
        int high = entries.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (entries[middle].To > time)
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        return low;
    }
}
