namespace Highball.Optimization;

/// <summary>One thread's copy of a solution.</summary>
/// <param name="Propose">
/// Given an iteration's number and the share of the budget that is spent, returns a move or null. It leaves the copy
/// as it found it.
/// </param>
/// <param name="Apply">
/// Makes a move if the move still fits, deciding from the copy alone. Returns true if the search has reached its goal.
/// </param>
internal sealed record Replica<TMove>(Func<long, double, TMove?> Propose, Func<TMove, bool> Apply)
    where TMove : class;

/// <summary>
/// One local search, walked by several threads. Each thread proposes moves on its own copy of the solution and appends
/// them to a shared log. Each thread also applies the whole log in order, so the copies stay equal. A move that a
/// concurrent move has spoilt is dropped by all threads alike. On a large solution that is rare, so the speed grows
/// with the threads.
/// <para>
/// In a free search no thread waits. In a repeatable search, moves are logged in the order of their numbers, and each
/// is proposed on the state <see cref="Lag"/> moves before it. The walk is then the same on any number of threads.
/// </para>
/// </summary>
internal sealed class SharedWalk<TMove>
    where TMove : class
{
    /// <summary>How many moves a repeatable search has in hand at once, and so the most threads it can use.</summary>
    private const int Lag = 8;

    private const long EndOfLog = long.MaxValue;

    private readonly SearchBudget budget;
    private readonly double totalSeconds;
    private readonly long iterationLimit;
    private readonly Lock appending = new();

    // The log is a linked list, so the entries that every thread has passed are left to the garbage collector.
    private MoveLogEntry lastEntry = new(-1) { IsFilled = true };
    private long iterationsBegun;
    private volatile bool isStopped;

    private SharedWalk(SearchBudget budget)
    {
        this.budget = budget;
        totalSeconds = budget.Deadline.SecondsLeft;
        iterationLimit = budget.Iterations ?? long.MaxValue;
    }

    /// <summary>Walks until the budget or the goal ends the search. Replica 0 has then applied every move.</summary>
    /// <returns>The number of iterations.</returns>
    public static long Run(SearchBudget budget, Func<int, Replica<TMove>> makeReplica)
    {
        SharedWalk<TMove> walk = new(budget);
        int threads = budget.IsRepeatable ? Math.Min(budget.Threads, Lag) : budget.Threads;
        MoveLogReader[] readers = [.. Enumerable.Range(0, threads).Select(_ => new MoveLogReader(walk.lastEntry))];
        Cores.Run(threads, thread =>
        {
            MoveLogReader reader = readers[thread];
            reader.Replica = makeReplica(thread);
            try
            {
                walk.Work(reader);
            }
            catch
            {
                // The other threads must not wait for a move that will never come.
                walk.isStopped = true;
                throw;
            }
        });
        walk.CatchUp(readers[0], EndOfLog, waits: false);
        return readers[0].LastRead.Number + 1;
    }

    private void Work(MoveLogReader reader)
    {
        while (!isStopped)
        {
            double secondsLeft = budget.Deadline.SecondsLeft;
            if (secondsLeft <= 0)
            {
                return;
            }

            bool hasIterated = budget.IsRepeatable
                ? TryIterateInOrder(reader, secondsLeft)
                : TryIterateFreely(reader, secondsLeft);
            if (!hasIterated)
            {
                return;
            }
        }
    }

    /// <summary>Reserves the move's place in the log first. Returns false at the iteration limit.</summary>
    private bool TryIterateInOrder(MoveLogReader reader, double secondsLeft)
    {
        MoveLogEntry? entry = TryAppend();
        if (entry is null)
        {
            return false;
        }

        CatchUp(reader, entry.Number - Lag, waits: true);
        entry.Fill(Propose(reader, entry.Number, secondsLeft));
        return true;
    }

    /// <summary>Logs the move whenever it is ready. Returns false at the iteration limit.</summary>
    private bool TryIterateFreely(MoveLogReader reader, double secondsLeft)
    {
        long iteration = Interlocked.Increment(ref iterationsBegun) - 1;
        if (iteration >= iterationLimit)
        {
            return false;
        }

        CatchUp(reader, EndOfLog, waits: false);
        TMove? move = Propose(reader, iteration, secondsLeft);
        TryAppend()!.Fill(move);
        return true;
    }

    private TMove? Propose(MoveLogReader reader, long iteration, double secondsLeft)
    {
        if (isStopped)
        {
            return null;
        }

        double progress = budget.Iterations is null
            ? 1 - (secondsLeft / totalSeconds)
            : (double)iteration / iterationLimit;
        return reader.Replica!.Propose(iteration, progress);
    }

    /// <summary>Appends an empty entry to the log. Returns null at the iteration limit.</summary>
    private MoveLogEntry? TryAppend()
    {
        lock (appending)
        {
            long number = lastEntry.Number + 1;
            if (number >= iterationLimit)
            {
                return null;
            }

            MoveLogEntry entry = new(number);
            lastEntry.Next = entry;
            lastEntry = entry;
            return entry;
        }
    }

    /// <summary>
    /// Applies the logged moves to a thread's copy, up to and including an entry. At an entry that is still empty, the
    /// thread either waits or returns.
    /// </summary>
    private void CatchUp(MoveLogReader reader, long lastNumber, bool waits)
    {
        SpinWait spinner = default;
        while (!reader.HasReachedGoal && reader.LastRead.Number < lastNumber)
        {
            if (reader.LastRead.Next is { IsFilled: true } next)
            {
                reader.LastRead = next;
                if (next.Move is not null && reader.Replica!.Apply(next.Move))
                {
                    isStopped = true;
                    reader.HasReachedGoal = true;
                }
            }
            else if (waits && !isStopped)
            {
                spinner.SpinOnce(sleep1Threshold: -1);
            }
            else
            {
                return;
            }
        }
    }

    /// <summary>
    /// One iteration's place in the log. Once filled, it holds the move, or null if none was proposed.
    /// </summary>
    private sealed class MoveLogEntry(long number)
    {
        public volatile MoveLogEntry? Next;
        public volatile bool IsFilled;

        public long Number => number;

        public TMove? Move { get; private set; }

        public void Fill(TMove? move)
        {
            Move = move;
            IsFilled = true;
        }
    }

    /// <summary>A thread's copy of the solution, and how far that copy has followed the log.</summary>
    private sealed class MoveLogReader(MoveLogEntry start)
    {
        public MoveLogEntry LastRead { get; set; } = start;

        public Replica<TMove>? Replica { get; set; }

        public bool HasReachedGoal { get; set; }
    }
}
