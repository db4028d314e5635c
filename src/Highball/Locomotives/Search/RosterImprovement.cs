using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>
/// Improves one board by the objectives. Each way breaks the rules on purpose, lets the exchanges mend them, and goes
/// back if they can't. Temperatures are in usual legs of empty running, and prices in the same for a fault as long as a
/// usual leg, so that they suit a railway of any scale.
/// </summary>
internal sealed class RosterImprovement(RosterSolution board, Rng rng, Deadline deadline)
{
    private const int Batch = 128;

    // The lowest temperature adds no empty running; the highest adds what a tight fleet needs.
    private const double Cool = 0.06;
    private const double Mild = 0.15;
    private const double Warm = 0.3;
    private const double Hot = 0.45;

    // Prices in proportion to the temperature: at the first, faults come and go freely; at the last, they only go.
    private const double Lax = 15;
    private const double Firm = 45;
    private const double Strict = 150;

    private readonly RosterProblem problem = board.Problem;
    private readonly TripSwaps exchanges = new(board, rng);
    private readonly TripInsertion insertion = new(board);
    private readonly double legMetres = board.Problem.Metres.Average();
    private readonly double hauledMetres = 1 + board.Legs().Sum(leg => board.Problem.Metres[leg]);
    private readonly double legSeconds =
        board.Problem.Legs.Take(board.Problem.LegCount).Average(leg => leg.Seconds) + board.Problem.Turnaround + 1;

    public long Tried => exchanges.Tried;

    /// <summary>
    /// The more a board runs empty, the less it is worth holding back from more where that ends a fault.
    /// </summary>
    private double Looseness => 1 + (8 * Math.Min(1, board.KeptScore.Metres / hauledMetres));

    private bool IsClean => board.Faulty.Count == 0;

    /// <summary>Ends as many faults as it can, and never adds to them.</summary>
    /// <param name="more">How many more locomotives it may take.</param>
    /// <param name="moves">How long it may try.</param>
    /// <param name="isHard">Whether it has been tried without adding empty running, in vain.</param>
    public void Mend(int more, long moves, bool isHard)
    {
        int mostUsed = board.Used + more;
        double fault = board.Fault;
        board.AddIdle(more);
        double looseness = Looseness;
        Anneal(
            moves,
            mostUsed,
            progress =>
                (looseness * (isHard ? Hot : Between(Cool, Mild, progress)), Between(Lax / 2, Strict, progress)),
            () => IsClean
        );
        KeepIf(board.Fault <= fault);
        KeepIf(board.Faulty.Count <= 3 && Patch(mostUsed, moves / 20));
    }

    /// <summary>
    /// Works at the faults alone, and gives up after so many moves with no progress. Returns whether all went.
    /// </summary>
    public bool Patch(int mostUsed, long patience)
    {
        Set(Warm * Looseness, Firm, mostUsed);
        double least = double.PositiveInfinity;
        for (long end = Tried + patience; !IsClean && Tried < end && !deadline.HasPassed; )
        {
            for (int move = 0; move < Batch && !IsClean; move++)
            {
                exchanges.Try(focus: 0.8);
            }

            (least, end) = board.Fault < 0.9 * least ? (board.Fault, Tried + patience) : (least, end);
        }

        return IsClean;
    }

    /// <summary>Forces waiting trains in. One that does not fit may take the place of another.</summary>
    public void HaulMore(double[] burdens, long moves, long patience)
    {
        for (long end = Tried + moves; board.Waiting.Count > 0 && Tried < end && !deadline.HasPassed; end -= Batch)
        {
            (int first, int second) = (rng.Pick(board.Waiting), rng.Pick(board.Waiting));
            int train = burdens[first] < burdens[second] ? first : second;
            Set(Warm, Strict, int.MaxValue);
            KeepIf(
                insertion.Add(train, exchanges.FaultPrice)
                    && (Patch(int.MaxValue, patience) || Displace(train, burdens, patience))
            );
        }
    }

    /// <summary>Hands all the legs of a locomotive to the others, again and again until the moves are spent.</summary>
    /// <param name="maySave">Whether a type's pool is above its bound.</param>
    /// <param name="moves">No attempt begins after so many.</param>
    public void SaveLocomotives(Func<LocomotiveType, bool> maySave, long moves)
    {
        int fewest = PeakBound.Of(problem, board.Legs());
        for (long end = Tried + moves; board.Used > fewest && Tried < end && !deadline.HasPassed; end -= Batch)
        {
            int[] used =
            [
                .. Enumerable
                    .Range(0, board.Count)
                    .Where(index => board[index].Count > 0 && maySave(board[index].Type)),
            ];
            if (used.Length == 0)
            {
                return;
            }

            int victim = Enumerable.Range(0, 4).Select(_ => rng.Pick(used)).MinBy(index => board[index].Count);
            Set(Warm, Strict, board.Used - 1);
            KeepIf(
                insertion.Clear(victim).All(leg => insertion.Insert(leg, exchanges.FaultPrice, mayOpen: false))
                    && (
                        Patch(board.Used, moves / 50)
                        || Rebuild(board.Used, moves, Looseness * Hot * Math.Pow(2, rng.NextDouble() - 0.5))
                    )
            );
        }
    }

    /// <summary>Anneals the empty running, and keeps the best.</summary>
    public void Polish(long moves)
    {
        int mostUsed = board.Used;
        double looseness = Looseness;
        Anneal(
            moves,
            mostUsed,
            progress => (looseness * Between(0.2, 0.1, progress), Between(Lax, 3 * Strict, progress)),
            () =>
            {
                if (IsClean && board.Score.IsBetterThan(board.KeptScore))
                {
                    board.Keep();
                }

                return board.KeptScore.Metres == 0;
            }
        );
        KeepIf(
            board.Score.IsBetterThan(board.KeptScore)
                && Patch(mostUsed, moves / 10)
                && board.Score.IsBetterThan(board.KeptScore)
        );
    }

    private static double Between(double first, double last, double progress) =>
        first * Math.Pow(last / first, progress);

    private void KeepIf(bool isGood)
    {
        if (isGood)
        {
            board.Keep();
        }

        board.GoBack();
    }

    /// <summary>Lets faults in everywhere and then squeezes them out, which moves those that a patch can't.</summary>
    private bool Rebuild(int mostUsed, long moves, double heat)
    {
        Anneal(moves, mostUsed, progress => (heat, Between(Lax, Strict, progress)), () => IsClean);
        return Patch(mostUsed, moves / 10);
    }

    /// <summary>
    /// Follows a schedule for so many moves or most of the time, whichever ends first, or until done.
    /// </summary>
    private void Anneal(long moves, int mostUsed, Func<double, (double Heat, double Price)> schedule, Func<bool> isDone)
    {
        (Deadline own, long first) = (deadline.Share(0.85), Tried);
        double seconds = own.SecondsLeft;
        while (Tried - first < moves && !own.HasPassed && !isDone())
        {
            // The clock sets the pace only once it is clearly ahead, so that a run with time to spare repeats.
            double progress = Math.Max(
                (double)(Tried - first) / moves,
                double.IsFinite(seconds) ? 0.98 - (own.SecondsLeft / seconds) : 0
            );
            (double heat, double price) = schedule(progress);
            Set(heat, price, mostUsed);
            for (int move = 0; move < Batch && !(exchanges.Try(focus: 0.5) && isDone()); move++) { }
        }
    }

    private void Set(double heat, double price, int mostUsed) =>
        (exchanges.Temperature, exchanges.FaultPrice, exchanges.MostUsed) = (
            (float)(heat * legMetres),
            (float)(price * heat * legMetres / legSeconds),
            mostUsed
        );

    /// <summary>Drops the train at a fault that helps most, if it is not much lighter than the one that came.</summary>
    private bool Displace(int newcomer, double[] burdens, long patience)
    {
        DraftRoster draft = board[rng.Pick(board.Faulty)];
        int first = Math.Max(0, draft.Trouble.First - 1);
        int[] trains =
        [
            .. Enumerable
                .Range(first, draft.Trouble.Last - first + 1)
                .Select(position => problem.Legs[draft[position].Leg].Train)
                .Where(train =>
                    train != newcomer
                    && board.MayDrop(train)
                    && burdens[train] > burdens[newcomer] * (1 - (0.3 * rng.NextDouble()))
                )
                .Distinct(),
        ];
        if (trains.Length == 0)
        {
            return false;
        }

        insertion.Drop(trains.MinBy(train => (insertion.Without(draft, train).Fault, -burdens[train])));
        return Patch(int.MaxValue, patience);
    }
}
