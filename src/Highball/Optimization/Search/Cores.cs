using System.Runtime.ExceptionServices;

namespace Highball.Optimization;

/// <summary>Runs work on a given number of threads, which start at once, unlike a cold thread pool's.</summary>
internal static class Cores
{
    /// <summary>
    /// Runs <paramref name="work"/> once for each thread number, with number 0 on the calling thread.
    /// </summary>
    public static void Run(int threads, Action<int> work)
    {
        ExceptionDispatchInfo? failure = null;
        Thread[] others =
        [
            .. Enumerable
                .Range(1, threads - 1)
                .Select(number => new Thread(() => Guarded(number)) { IsBackground = true }),
        ];
        Array.ForEach(others, thread => thread.Start());
        Guarded(0);
        Array.ForEach(others, thread => thread.Join());
        failure?.Throw();

        void Guarded(int number)
        {
            try
            {
                work(number);
            }
            catch (Exception e)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(e), null);
            }
        }
    }

    /// <summary>Hands out the items in order until the deadline.</summary>
    public static void ForEach<TItem>(IReadOnlyList<TItem> items, int threads, Deadline deadline, Action<TItem> work) =>
        ForEach(items, threads, deadline, () => work, static (item, own) => own(item));

    /// <summary>Hands out the items in order until the deadline. Each thread has tools of its own.</summary>
    public static void ForEach<TItem, TTools>(
        IReadOnlyList<TItem> items,
        int threads,
        Deadline deadline,
        Func<TTools> makeTools,
        Action<TItem, TTools> work
    )
    {
        if (items.Count == 0)
        {
            return;
        }

        int taken = -1;
        Run(Math.Min(threads, items.Count), _ =>
        {
            TTools tools = makeTools();
            while (!deadline.HasPassed && Interlocked.Increment(ref taken) is int next && next < items.Count)
            {
                work(items[next], tools);
            }
        });
    }
}
