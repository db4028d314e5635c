using System.Runtime.CompilerServices;
using Highball.Occupation;
using Highball.Operations;

namespace Highball.Pathfinding;

/// <summary>
/// A run over a lane that takes from <c>Least</c> to <c>Most</c>. It is of use if it ends by <c>LatestExit</c> at a
/// cost of at most <c>MostCost</c>, and is then offered to <c>Arrivals</c>.
/// </summary>
internal readonly record struct RunAttempt(
    int Lane,
    int Least,
    int Most,
    int LatestExit,
    int MostCost,
    CostProfile Arrivals
);

/// <summary>
/// Carries the times at which a train can leave a station through the gaps on a lane, for one search.
/// </summary>
internal sealed class LabelExtension(
    OperatingModel model,
    Traffic traffic,
    DisplacementPenalties? penalties,
    SearchTrail trail,
    bool isExact
)
{
    private const int MostDisplacedPerLane = 2;

    private List<int>? inTheWay;

    /// <summary>
    /// Offers each way over the lane to the run's arrivals, trying the gaps from <paramref name="firstGap"/> on.
    /// </summary>
    public void RunOver(ReadOnlySpan<PathLabel> leaving, int firstGap, in RunAttempt run)
    {
        if (model.CatalogueLegs is not null)
        {
            RunOnLegs(leaving, model.CatalogueLegs[run.Lane], run);
            return;
        }
        unchecked
        {
            ReadOnlySpan<TrackOccupation.Slot> slots = traffic.Tracks[run.Lane].Slots;
            Separation spacing = model.Tracks[run.Lane].Separation;
            int latestEntry = Math.Min(leaving[^1].To, run.LatestExit - run.Least);
            for (
                int back = 0;
                penalties is not null && back < MostDisplacedPerLane && Owners.IsPlanned(slots[firstGap].Owner);
                back++
            )
            {
                firstGap--;
            }

            for (int before = firstGap; slots[before].EnterFrom <= latestEntry; before++)
            {
                while (leaving[0].To < slots[before].EnterFrom)
                {
                    leaving = leaving[1..];
                }

                // With tolls, the gap may also span the next few planned trains.
                for (int after = before + 1, toll = 0; ; after++)
                {
                    Gap gap = new(
                        slots[before].EnterFrom,
                        slots[after].EnterBy,
                        slots[before].ExitFrom,
                        Math.Min(slots[after].ExitBy, run.LatestExit),
                        toll
                    );
                    if (spacing.HasDistanceRule)
                    {
                        RunKeepingDistance(leaving, gap, run, spacing);
                    }
                    else
                    {
                        RunThrough(leaving, gap, run);
                    }

                    if (
                        penalties is null
                        || after - before > MostDisplacedPerLane
                        || penalties.Of(slots[after].Owner) is not (> 0 and int price)
                    )
                    {
                        break;
                    }

                    toll += price;
                }
            }
        }
    }

    /// <summary>A free catalogue leg is a gap that admits one entry and one exit.</summary>
    private void RunOnLegs(ReadOnlySpan<PathLabel> leaving, TimedRun[] legs, in RunAttempt run)
    {
        for (
            int i = ~legs.AsSpan().BinarySearch(new EntryAt(leaving[0].From));
            i < legs.Length && legs[i].Enter <= leaving[^1].To;
            i++
        )
        {
            TimedRun leg = legs[i];
            (inTheWay ??= []).Clear();
            traffic.Tracks[run.Lane].FindConflicts(leg, inTheWay);
            if (leg.Exit <= run.LatestExit && (inTheWay.Count == 0 ? 0 : penalties?.Of(inTheWay)) is >= 0 and int toll)
            {
                RunThrough(
                    leaving,
                    new(leg.Enter, leg.Enter, leg.Exit, leg.Exit, toll),
                    run with
                    {
                        Least = leg.Exit - leg.Enter,
                        Most = leg.Exit - leg.Enter,
                    }
                );
            }
        }
    }

    /// <summary>
    /// Under the distance rule, a slower run needs a wider gap. An exact search tries the slowest run for each margin
    /// in turn. Other searches try three, which loses a few paths and admits no false one.
    /// </summary>
    private void RunKeepingDistance(ReadOnlySpan<PathLabel> leaving, in Gap gap, in RunAttempt run, Separation spacing)
    {
        (int least, int most) = (spacing.Margin(run.Least), spacing.Margin(run.Most));
        int stride = isExact ? 1 : Math.Max(1, (most - least + 1) / 2);

        // Margins up to this one take nothing from the gap that the train could use.
        int harmless =
            spacing.Headway
            + Math.Min(
                Math.Max(gap.EnterFrom, leaving[0].From) + run.Least - gap.ExitFrom,
                gap.EnterBy - Math.Min(gap.ExitBy - run.Least, leaving[^1].To)
            );
        for (int margin = Math.Clamp(harmless, least, most); ; margin = Math.Min(margin + stride, most))
        {
            int extra = margin - spacing.Headway;
            Gap narrowed = gap with { EnterBy = gap.EnterBy - extra, ExitFrom = gap.ExitFrom + extra };
            if (narrowed.EnterBy < narrowed.EnterFrom || narrowed.ExitFrom > narrowed.ExitBy)
            {
                return;
            }

            RunThrough(leaving, narrowed, run with { Most = Math.Min(run.Most, spacing.LongestRunWith(margin)) });
            if (margin == most)
            {
                return;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RunThrough(ReadOnlySpan<PathLabel> leaving, in Gap gap, in RunAttempt run)
    {
        unchecked
        {
            int enterFrom = Math.Max(gap.EnterFrom, gap.ExitFrom - run.Most);
            int enterBy = Math.Min(gap.EnterBy, gap.ExitBy - run.Least);
            if (enterFrom > enterBy)
            {
                return;
            }

            foreach (ref readonly PathLabel piece in leaving)
            {
                if (piece.From > enterBy)
                {
                    return;
                }

                int flat = piece.Flat + run.Least + gap.Toll;
                if (piece.To < enterFrom || flat > run.MostCost)
                {
                    continue;
                }

                (int earliest, int latest) = (Math.Max(piece.From, enterFrom), Math.Min(piece.To, enterBy));
                int origin = Math.Min(piece.Origin, latest - piece.Flat) - gap.Toll;
                int from = Math.Max(earliest + run.Least, gap.ExitFrom);
                int to = Math.Min(Math.Min(latest + run.Most, gap.ExitBy), origin + run.MostCost);
                if (from <= to && run.Arrivals.Offer(from, to, flat, origin, trail.Count))
                {
                    trail.Add(piece with { From = earliest, To = latest }, run.Lane, run.Least, run.Most);
                }
            }
        }
    }

    /// <summary>When a train may enter and leave a lane between two others, all inclusive, and at what price.</summary>
    private readonly record struct Gap(int EnterFrom, int EnterBy, int ExitFrom, int ExitBy, int Toll);

    /// <summary>Sorts just before the legs that enter at this time.</summary>
    internal readonly record struct EntryAt(int Time) : IComparable<TimedRun>
    {
        public int CompareTo(TimedRun other) => Time <= other.Enter ? -1 : 1;
    }
}
