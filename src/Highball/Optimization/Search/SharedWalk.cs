namespace Highball.Optimization;

/// <summary>One thread's copy of a solution.</summary>
/// <param name="Propose">
/// Given an iteration's number and the share of the budget that is spent, returns a move or null. It leaves the copy
/// as it found it.
/// </param>
/// <param name="Apply">
/// Makes a move if it still fits, deciding from the copy alone. Returns true if the search has reached its goal.
/// </param>
internal sealed record Replica<TMove>(Func<long, double, TMove?> Propose, Func<TMove, bool> Apply)
    where TMove : class;

/// <summary>
/// One local search, walked by several threads. Each proposes moves on its own copy of the solution and appends them
/// to a shared log; each applies the whole log in order, so the copies stay equal. A move that a concurrent one has
/// spoilt is dropped by all alike. On a large solution that is rare, so the speed grows with the threads.
/// <para>
/// As a rule, nobody waits. In a repeatable search, moves are logged in the order of their numbers, and
/// each is proposed on the state <see cref="Lag"/> moves before it. The walk is then the same on any number of threads.
/// </para>
/// </summary>
internal sealed class SharedWalk<TMove>
    where TMove : class
{
    private const int Lag = 8;

    private readonly SearchBudget budget;
    private readonly double seconds;
    private readonly Lock appending = new();
    private Entry last = new(-1) { IsFilled = true };
    private long begun;
    private volatile bool stopped;

    private SharedWalk(SearchBudget budget) => (this.budget, seconds) = (budget, budget.Deadline.SecondsLeft);

    /// <summary>Walks until the budget or the goal ends it. Replica 0 has then applied every move.</summary>
    /// <returns>The number of iterations.</returns>
    public static long Run(SearchBudget budget, Func<int, Replica<TMove>> makeReplica)
    {
        SharedWalk<TMove> walk = new(budget);
        int threads = budget.IsRepeatable ? Math.Min(budget.Threads, Lag) : budget.Threads;
        Reader[] readers = [.. Enumerable.Range(0, threads).Select(_ => new Reader(walk.last))];
        Cores.Run(threads, thread =>
        {
            Reader reader = readers[thread];
            reader.Replica = makeReplica(thread);
            try
            {
                walk.Work(reader);
            }
            catch
            {
                walk.stopped = true;
                throw;
            }
        });
        walk.CatchUp(readers[0], long.MaxValue, wait: false);
        return readers[0].Read.Number + 1;
    }

    private void Work(Reader reader)
    {
        long limit = budget.Iterations ?? long.MaxValue;
        while (!stopped && budget.Deadline.SecondsLeft is double left && left > 0)
        {
            Entry? place = budget.IsRepeatable ? Append(limit) : null;
            long number = budget.IsRepeatable ? place?.Number ?? limit : Interlocked.Increment(ref begun) - 1;
            if (number >= limit)
            {
                return;
            }

            CatchUp(reader, budget.IsRepeatable ? number - Lag : long.MaxValue, wait: budget.IsRepeatable);
            TMove? move = stopped
                ? null
                : reader.Replica!.Propose(
                    number,
                    budget.Iterations is null ? 1 - (left / seconds) : (double)number / limit
                );
            (place ?? Append(limit)!).Fill(move);
        }
    }

    private Entry? Append(long limit)
    {
        lock (appending)
        {
            return last.Number + 1 < limit ? last = last.Next = new(last.Number + 1) : null;
        }
    }

    private void CatchUp(Reader reader, long through, bool wait)
    {
        SpinWait spinner = default;
        while (!reader.HasReachedGoal && reader.Read.Number < through)
        {
            if (reader.Read.Next is { IsFilled: true } next)
            {
                reader.Read = next;
                if (next.Move is not null && reader.Replica!.Apply(next.Move))
                {
                    reader.HasReachedGoal = stopped = true;
                }
            }
            else if (wait && !stopped)
            {
                spinner.SpinOnce(sleep1Threshold: -1);
            }
            else
            {
                return;
            }
        }
    }

    private sealed class Entry(long number)
    {
        public volatile Entry? Next;
        public volatile bool IsFilled;

        public long Number => number;

        public TMove? Move { get; private set; }

        public void Fill(TMove? move)
        {
            Move = move;
            IsFilled = true;
        }
    }

    private sealed class Reader(Entry start)
    {
        public Entry Read { get; set; } = start;

        public Replica<TMove>? Replica { get; set; }

        public bool HasReachedGoal { get; set; }
    }
}
