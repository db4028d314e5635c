using System.Runtime.InteropServices;
using Highball.Optimization;

namespace Highball.Dispatching;

/// <summary>
/// The ruin-and-recreate move of the dispatching search. It lifts a few trains that are in each other's way, whole or
/// from some time on. It may hold back another train, so that a lifted train can go first. It then gives the lifted
/// trains new paths in a random order, and closes up the gaps. An instance serves one thread.
/// </summary>
/// <param name="trains">Each train's operations.</param>
/// <param name="costsAlone">What each train costs on an empty line.</param>
/// <param name="parameters">The tunables.</param>
/// <param name="rng">The source of every random choice.</param>
internal sealed class Reinsertion(
    OperationNode[][] trains,
    long[] costsAlone,
    ReinsertionParameters parameters,
    Rng rng
)
{
    /// <summary>A time before every step. Trains that are lifted from this time on are lifted whole.</summary>
    private const long BeforeAllSteps = -1;

    private readonly SafeIntervalSearch search = new(trains, rng);
    private readonly ObstacleSampler obstacles = new(parameters, rng);
    private readonly List<int> lifted = [];

    /// <summary>Moves start from one of the first so many trains. The other trains may be drawn in.</summary>
    public int StartingTrainCount { get; init; } = trains.Length;

    /// <summary>Makes a move that loses no more than is allowed, or leaves the timeline as it was.</summary>
    /// <param name="timeline">A path for every train.</param>
    /// <param name="allowedLoss">The cost that may be added.</param>
    /// <param name="conflictCost">The usual cost of a conflict.</param>
    public void TryMove(Timeline timeline, long allowedLoss, long conflictCost)
    {
        long mostCost = timeline.Cost + allowedLoss;
        int first = ChooseFirstTrain(timeline);
        Hindrance? hindrance = ChooseHindrance(timeline, first);
        HoldBack? holdBack = ChooseHoldBack(hindrance);
        long liftFrom = ChooseLiftTime(timeline[first], hindrance);
        ChooseLiftedTrains(timeline, first, liftFrom, ChooseTrainCount(holdsBack: holdBack is not null));

        // What the other trains will gain when the gaps are closed up is not known yet, so it is guessed.
        long guessedGain = (long)(parameters.LargestGuessedGain * conflictCost * rng.NextDouble());
        long allowedExcess = allowedLoss + guessedGain + lifted.Sum(train => Excess(timeline, train));
        if (
            TryMakeRoom(timeline, liftFrom, holdBack, out long gained)
            && TryPutBack(timeline, allowedExcess + gained, conflictCost)
            && timeline.Cost <= mostCost
        )
        {
            timeline.Commit();
        }

        timeline.RollBack();
    }

    /// <summary>The step so many steps earlier in the same path, but never the train's entry.</summary>
    private static ScheduledOperation StepBack(ScheduledOperation step, int count)
    {
        for (int i = 0; i < count && step.Previous?.Previous is not null; i++)
        {
            step = step.Previous;
        }

        return step;
    }

    /// <summary>How much more a train costs than it would alone.</summary>
    private long Excess(Timeline timeline, int train) => timeline.CostOf(train) - costsAlone[train];

    /// <summary>A tournament, which favours delayed trains.</summary>
    private int ChooseFirstTrain(Timeline timeline)
    {
        int train = rng.Next(StartingTrainCount);
        int rivals = rng.Next(parameters.MostTrainsDrawn);
        for (int i = 0; i < rivals; i++)
        {
            int rival = rng.Next(StartingTrainCount);
            if (Excess(timeline, rival) > Excess(timeline, train))
            {
                train = rival;
            }
        }

        return train;
    }

    private Hindrance? ChooseHindrance(Timeline timeline, int train)
    {
        Hindrance? wait = rng.Chance(parameters.StartAtWaitChance) ? obstacles.DrawWait(timeline[train]) : null;
        return wait ?? obstacles.DrawDiversion(timeline, timeline[train]);
    }

    /// <summary>Where, and for how long, to hold back the obstacle so that the hindered train might go first.</summary>
    private HoldBack? ChooseHoldBack(Hindrance? hindrance)
    {
        if (hindrance is null || !rng.Chance(parameters.HoldBackChance))
        {
            return null;
        }

        (ScheduledOperation hindered, ScheduledOperation obstacle) = hindrance.Value;
        long passedAt = hindered.Ready + hindered.Node.Duration + obstacle.Holds.Max(hold => hold.Release);
        long secondsToPass = Ticks.Seconds(Math.Abs(passedAt - obstacle.Time));
        double seconds = (parameters.ShortestHold + (parameters.HoldSpread * rng.NextDouble())) * secondsToPass;
        int stepsBack = rng.Chance(parameters.HoldAtConflictChance) ? 0 : rng.Next(parameters.HoldStepsBack);
        return new HoldBack(StepBack(obstacle, stepsBack), Ticks.Of(1 + (long)seconds));
    }

    /// <summary>The time up to which the lifted trains keep their paths.</summary>
    private long ChooseLiftTime(ScheduledOperation[] path, Hindrance? hindrance)
    {
        if (!rng.Chance(parameters.KeepStartChance))
        {
            return BeforeAllSteps;
        }

        ScheduledOperation step = hindrance?.Hindered ?? rng.Pick(path);
        int mostSteps = rng.Chance(parameters.FewStepsBackChance) ? parameters.FewStepsBack : parameters.ManyStepsBack;
        return StepBack(step, rng.Between(1, mostSteps)).Time;
    }

    private int ChooseTrainCount(bool holdsBack)
    {
        if (holdsBack && rng.Chance(parameters.LiftOneChance))
        {
            return 1;
        }

        return rng.Between(1, rng.Chance(parameters.LiftFewChance) ? parameters.FewTrains : parameters.ManyTrains);
    }

    /// <summary>Chooses the first train, some trains that it meets after a time, and some that those meet.</summary>
    private void ChooseLiftedTrains(Timeline timeline, int first, long liftFrom, int count)
    {
        lifted.Clear();
        lifted.Add(first);
        for (int tries = 0; lifted.Count < count && tries < parameters.TriesPerTrain * count; tries++)
        {
            ScheduledOperation? other = obstacles.DrawRelated(timeline, timeline[rng.Pick(lifted)]);
            if (other is not null && other.End > liftFrom && !lifted.Contains(other.Train))
            {
                lifted.Add(other.Train);
            }
        }
    }

    /// <summary>
    /// Lifts the chosen trains, and holds back the obstacle. The hold mostly comes first, so that the chosen trains
    /// move along with the obstacle and keep their later turns. Returns false if a latest start is broken.
    /// </summary>
    /// <param name="timeline">The schedule.</param>
    /// <param name="liftFrom">The time up to which the chosen trains keep their paths.</param>
    /// <param name="holdBack">The hold; null for none.</param>
    /// <param name="gained">What the other trains have gained so far.</param>
    private bool TryMakeRoom(Timeline timeline, long liftFrom, HoldBack? holdBack, out long gained)
    {
        gained = 0;

        // The kept steps are counted before a hold changes their times.
        int[] keptCounts = [.. lifted.Select(train => CountKeptSteps(timeline, train, liftFrom))];
        bool holdsFirst = holdBack is not null && rng.Chance(parameters.HoldBeforeLiftingChance);
        if (holdsFirst && !timeline.TryDelay(holdBack!.Value.Step, holdBack.Value.Duration))
        {
            return false;
        }

        for (int i = 0; i < lifted.Count; i++)
        {
            Lift(timeline, lifted[i], keptCounts[i]);
        }

        if (holdsFirst)
        {
            return true;
        }

        if (rng.Chance(parameters.CompactEarlyChance))
        {
            long costBefore = timeline.Cost;
            timeline.Compact();
            gained = costBefore - timeline.Cost;
        }

        if (holdBack is null || lifted.Contains(holdBack.Value.Step.Train))
        {
            return true;
        }

        return timeline.TryDelay(holdBack.Value.Step, holdBack.Value.Duration);
    }

    /// <summary>A train never keeps its exit. A train that starts on the line always keeps its entry.</summary>
    private int CountKeptSteps(Timeline timeline, int train, long liftFrom)
    {
        int count = timeline[train].Count(step => step.Time <= liftFrom && step.Next is not null);
        return FirstSchedule.StartsOnLine(trains[train]) ? Math.Max(count, 1) : count;
    }

    /// <summary>
    /// Leaves a train only its first steps. It is parked at the last of them, either for as long as it stood there or
    /// for the operation's least duration.
    /// </summary>
    private void Lift(Timeline timeline, int train, int keptCount)
    {
        if (keptCount == 0)
        {
            timeline.RemovePath(train);
            return;
        }

        ScheduledOperation[] kept = timeline[train][..keptCount];
        ScheduledOperation last = kept[^1];
        long stay = rng.Chance(parameters.KeepStayChance) ? last.End - last.Time : last.Node.Duration;
        timeline.SetPath(train, ScheduledOperation.Link(train, ScheduledOperation.Copy(kept), stay));
    }

    /// <summary>
    /// Gives the lifted trains paths that together cost at most so much more than the trains would alone.
    /// </summary>
    private bool TryPutBack(Timeline timeline, long allowedExcess, long conflictCost)
    {
        // In half of the moves, the first train keeps its place at the head of the order.
        int unshuffledCount = rng.Between(0, 1);
        rng.Shuffle(CollectionsMarshal.AsSpan(lifted)[unshuffledCount..]);
        foreach (int train in lifted)
        {
            ScheduledOperation[] kept = timeline[train];
            timeline.RemovePath(train);
            long noise = DrawNoise(conflictCost);
            bool waitsEarly = rng.Chance(parameters.WaitEarlyChance);
            long mostCost = costsAlone[train] + allowedExcess;
            ScheduledOperation[]? path = search.Find(train, timeline, mostCost, noise, waitsEarly, kept);
            if (path is null)
            {
                return false;
            }

            timeline.SetPath(train, path);
            allowedExcess -= Excess(timeline, train);
        }

        timeline.Compact();
        return true;
    }

    private long DrawNoise(long conflictCost) =>
        rng.Chance(parameters.NoiseChance)
            ? 1 + (long)(conflictCost * Math.Pow(rng.NextDouble(), parameters.NoiseExponent))
            : 0;

    /// <summary>A step that is put off by so many ticks.</summary>
    private readonly record struct HoldBack(ScheduledOperation Step, long Duration);
}
