using System.Runtime.ExceptionServices;

namespace Highball.Optimization;

/// <summary>Runs work on a given number of threads, which start at once, unlike a cold thread pool's.</summary>
internal static class Cores
{
    /// <summary>
    /// Runs <paramref name="work"/> once for each thread number, with number 0 on the calling thread. The first
    /// exception on any thread is thrown here, once all threads have ended.
    /// </summary>
    public static void Run(int threads, Action<int> work)
    {
        ExceptionDispatchInfo? failure = null;
        List<Thread> otherThreads = [];
        foreach (int number in Enumerable.Range(1, threads - 1))
        {
            Thread thread = new(() => WorkAndKeepFailure(number)) { IsBackground = true };
            thread.Start();
            otherThreads.Add(thread);
        }

        WorkAndKeepFailure(0);
        foreach (Thread thread in otherThreads)
        {
            thread.Join();
        }

        failure?.Throw();

        void WorkAndKeepFailure(int number)
        {
            try
            {
                work(number);
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
            }
        }
    }

    /// <summary>Hands out the items to the threads in order, until the deadline.</summary>
    public static void ForEach<TItem>(IReadOnlyList<TItem> items, int threads, Deadline deadline, Action<TItem> work) =>
        ForEach(items, threads, deadline, () => work, static (item, action) => action(item));

    /// <summary>
    /// Hands out the items to the threads in order, until the deadline. Each thread first makes tools of its own, such
    /// as a search with scratch arrays, and uses them for all its items.
    /// </summary>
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

        int lastTaken = -1;
        Run(Math.Min(threads, items.Count), _ =>
        {
            TTools tools = makeTools();
            while (!deadline.HasPassed)
            {
                int next = Interlocked.Increment(ref lastTaken);
                if (next >= items.Count)
                {
                    return;
                }

                work(items[next], tools);
            }
        });
    }
}
