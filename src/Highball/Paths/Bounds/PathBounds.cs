namespace Highball.Paths;

/// <summary>Bounds that hold for every valid plan, on any routes and at any times.</summary>
internal sealed class PathBounds
{
    private const long LargestTable = 5_000_000;

    private readonly CandidateTrain[] possible;
    private readonly long leastJourneyAtBound;
    private readonly Lazy<long> journeyAtFullWeight;

    /// <param name="demands">All demands, with what is proved of each alone.</param>
    /// <param name="unavoidableLoss">Weight that is proved lost among those that are not hopeless.</param>
    /// <param name="leastJourneyAtBound">
    /// What is proved in another way of the journey time of plans that reach the weight bound.
    /// </param>
    public PathBounds(CandidateTrain[] demands, decimal unavoidableLoss, long leastJourneyAtBound = 0)
    {
        this.leastJourneyAtBound = leastJourneyAtBound;
        possible = [.. demands.Where(candidate => !candidate.CannotRun)];
        Weight = possible.Sum(candidate => candidate.Weight) - unavoidableLoss;
        journeyAtFullWeight = new(() => Journey(Weight));
    }

    /// <summary>No plan runs more weight.</summary>
    public decimal Weight { get; }

    public bool AreMetBy(PathScore score) => score.Weight == Weight && score.Journey == journeyAtFullWeight.Value;

    /// <summary>
    /// No plan that runs at least <paramref name="weight"/> has less journey time. Each train takes at least as long as
    /// it would alone, and the weight to spare is a knapsack for leaving out the longest.
    /// </summary>
    public long Journey(decimal weight)
    {
        Int128 unit = possible.Aggregate(Whole(weight), (divisor, candidate) =>
            CommonDivisor(divisor, Whole(candidate.Weight))
        );
        Int128 spare = unit == 0 ? 0 : Whole(possible.Sum(candidate => candidate.Weight) - weight) / unit;
        (Int128 Weight, int Seconds)[] items =
        [
            .. possible
                .Select(candidate => (Weight: Whole(candidate.Weight) / unit, candidate.LeastJourney))
                .Where(item => item.Weight <= spare),
        ];
        long all = possible.Sum(candidate => (long)candidate.LeastJourney);
        long saved =
            items.Length == 0 ? 0
            : spare * items.Length <= LargestTable ? MostSaved(items, (int)spare)
            : MostSavedInParts(items, spare);
        return Math.Max(all - saved, weight == Weight ? leastJourneyAtBound : 0);
    }

    private static long MostSaved((Int128 Weight, int Seconds)[] items, int spare)
    {
        long[] saved = new long[spare + 1];
        foreach ((Int128 weight, int seconds) in items)
        {
            for (int room = spare, size = (int)weight; room >= size; room--)
            {
                saved[room] = Math.Max(saved[room], saved[room - size] + seconds);
            }
        }

        return saved[spare];
    }

    /// <summary>The same where a part of a train may be left out, which can only save more.</summary>
    private static long MostSavedInParts((Int128 Weight, int Seconds)[] items, Int128 spare)
    {
        Array.Sort(items, (a, b) => (b.Seconds * a.Weight).CompareTo(a.Seconds * b.Weight));
        long saved = 0;
        foreach ((Int128 weight, int seconds) in items)
        {
            Int128 part = Int128.Min(weight, spare);
            saved += (long)(seconds * part / weight);
            spare -= part;
        }

        return saved;
    }

    /// <summary>Weights have at most twelve decimal places.</summary>
    private static Int128 Whole(decimal weight) => (Int128)(weight * 1_000_000_000_000m);

    private static Int128 CommonDivisor(Int128 a, Int128 b) => b == 0 ? a : CommonDivisor(b, a % b);
}
