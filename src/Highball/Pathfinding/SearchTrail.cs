using System.Runtime.CompilerServices;
using Highball.Occupation;

namespace Highball.Pathfinding;

/// <summary>The runs and stands that a search has made, from which a path is read backwards.</summary>
internal sealed class SearchTrail
{
    /// <summary>The step before the first.</summary>
    public const int Departure = -1;

    /// <summary>In place of a lane, for a step that stands at a station.</summary>
    public const int Stand = -1;

    private TrailStep[] steps = new TrailStep[256];

    /// <summary>The number that the next step will have.</summary>
    public int Count { get; private set; }

    public void Clear() => Count = 0;

    /// <summary>
    /// Records a step that starts within <paramref name="from"/> and lasts from <paramref name="least"/> to <paramref
    /// name="most"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in PathLabel from, int lane, int least, int most)
    {
        if (Count == steps.Length)
        {
            Array.Resize(ref steps, 2 * Count);
        }

        steps[Count++] = new(from.Step, lane, least, most, from.LatestCheapest, from.To);
    }

    /// <summary>The path whose last step ends at <paramref name="arrival"/>.</summary>
    /// <param name="last">The last step.</param>
    /// <param name="arrival">A time within that step's piece.</param>
    /// <param name="slack">Where time that must be lost is lost. It makes no difference to the cost.</param>
    public TimedPath Trace(int last, int arrival, DelayPlacement slack)
    {
        int length = 0;
        for (int step = last; step != Departure; step = steps[step].Previous)
        {
            length += steps[step].Lane == Stand ? 0 : 1;
        }

        TimedRun[] hops = new TimedRun[length];
        for ((int at, int end) = (last, arrival); at != Departure; at = steps[at].Previous)
        {
            TrailStep step = steps[at];
            int start = Math.Min(end - step.Least, step.LatestStart);
            if (length <= slack.WithinShare * hops.Length && (step.Lane == Stand || slack.RunsSlowly))
            {
                start = Math.Min(start, Math.Max(step.LatestCheapestStart, end - step.Most));
            }

            if (step.Lane != Stand)
            {
                hops[--length] = new(step.Lane, start, end);
            }

            end = start;
        }

        return new(hops);
    }

    private readonly record struct TrailStep(
        int Previous,
        int Lane,
        int Least,
        int Most,
        int LatestCheapestStart,
        int LatestStart
    );
}

/// <summary>Where a train loses the time that it must: as late as it can within a first share of its way.</summary>
/// <param name="WithinShare">From 0, as early as the gaps allow, to 1, just before what holds it up.</param>
/// <param name="RunsSlowly">Whether it would rather run slowly than stand.</param>
internal readonly record struct DelayPlacement(double WithinShare, bool RunsSlowly)
{
    /// <summary>At full speed, and then waiting in front of the obstacle.</summary>
    public static DelayPlacement Plain => new(1, false);
}
