using System.Runtime.CompilerServices;
using Highball.Operations;

namespace Highball.Pathfinding;

/// <summary>The runs and stands that a search has made, from which a path is read backwards.</summary>
internal sealed class SearchTrail
{
    /// <summary>The step of a label at the origin, before any run.</summary>
    public const int Departure = -1;

    /// <summary>In place of a track, this marks a step that stands at a station.</summary>
    private const int AtStation = -1;

    private const int InitialCapacity = 256;

    private TrailStep[] steps = new TrailStep[InitialCapacity];

    /// <summary>The number that the next step will have.</summary>
    public int Count { get; private set; }

    public void Clear() => Count = 0;

    /// <summary>
    /// Records a run that starts within a label's times, and takes from the least to the most seconds.
    /// </summary>
    /// <param name="from">The label.</param>
    /// <param name="track">The directed track.</param>
    /// <param name="least">The least running time.</param>
    /// <param name="most">The most running time.</param>
    /// <param name="round">
    /// The run starts at a multiple of so many seconds, as the label's first and last times are.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddRun(in PathLabel from, int track, int least, int most, int round)
    {
        if (Count == steps.Length)
        {
            Array.Resize(ref steps, 2 * Count);
        }

        steps[Count++] = new TrailStep(from.Step, track, least, most, round, from.LatestCheapest, from.To);
    }

    /// <summary>Records a stand that starts within a label's times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddStand(in PathLabel from, int least) => AddRun(from, AtStation, least, Seconds.Endless, round: 1);

    /// <summary>The departure from the origin of the path whose last step ends at a given time.</summary>
    public int DepartureFor(int lastStep, int arrival)
    {
        int time = arrival;
        for (int at = lastStep; at != Departure; at = steps[at].Previous)
        {
            time = steps[at].LatestStartFor(time);
        }

        return time;
    }

    /// <summary>The runs of the path whose last step ends at a given time.</summary>
    /// <param name="lastStep">The last step.</param>
    /// <param name="arrival">A time within that step's label.</param>
    /// <param name="delay">Where the train loses the time that it must. It makes no difference to the cost.</param>
    public TimedRun[] Trace(int lastStep, int arrival, DelayPlacement delay)
    {
        int runsLeft = CountRuns(lastStep);
        TimedRun[] runs = new TimedRun[runsLeft];
        int end = arrival;
        for (int at = lastStep; at != Departure; at = steps[at].Previous)
        {
            TrailStep step = steps[at];
            int start = step.LatestStartFor(end);
            bool losesTimeHere =
                runsLeft <= delay.WithinShare * runs.Length && (step.Track == AtStation || delay.RunsSlowly);
            if (losesTimeHere)
            {
                int earliestAtSameCost = Math.Max(step.LatestCheapestStart, end - step.Most);
                start = Math.Min(start, Rounding.Up(earliestAtSameCost, step.Round));
            }

            if (step.Track != AtStation)
            {
                runsLeft--;
                runs[runsLeft] = new TimedRun(step.Track, start, end);
            }

            end = start;
        }

        return runs;
    }

    private int CountRuns(int lastStep)
    {
        int count = 0;
        for (int at = lastStep; at != Departure; at = steps[at].Previous)
        {
            if (steps[at].Track != AtStation)
            {
                count++;
            }
        }

        return count;
    }

    private readonly record struct TrailStep(
        int Previous,
        int Track,
        int Least,
        int Most,
        int Round,
        int LatestCheapestStart,
        int LatestStart
    )
    {
        public int LatestStartFor(int end) => Rounding.Down(Math.Min(end - Least, LatestStart), Round);
    }
}

/// <summary>Where a train loses the time that it must: as late as it can within a first share of its route.</summary>
/// <param name="WithinShare">From 0, as early as the gaps allow, to 1, just before what holds the train up.</param>
/// <param name="RunsSlowly">Whether the train would rather run slowly than stand.</param>
internal readonly record struct DelayPlacement(double WithinShare, bool RunsSlowly)
{
    /// <summary>The train runs at full speed, and waits in front of what holds it up.</summary>
    public static DelayPlacement Plain => new(WithinShare: 1, RunsSlowly: false);
}
