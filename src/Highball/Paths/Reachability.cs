using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Highball.Optimization;

namespace Highball.Paths;

/// <summary>
/// Finds every time at which one train can reach its destination through the traffic, and the least cost of each.
/// <para>
/// Each node has a <see cref="Profile"/> of the times at which the train can pass it, and one of those at which it can
/// stop there. Carrying a piece through a gap on a track, or through a stand while the station has room, gives another
/// piece, so the search is exact to the second without visiting seconds. On a graph without cycles each node is handled
/// once, in time about linear in the gaps that the window spans. With cycles, nodes are handled until nothing improves.
/// </para>
/// </summary>
internal sealed class Reachability(Railway railway)
{
    private const int Passing = 0;
    private const int Standing = 1;
    private const int MostDisplacedPerLane = 2;

    private readonly int startSeconds = railway.Settings.StartSeconds;
    private readonly int stopSeconds = railway.Settings.StopSeconds;

    // Where starting and stopping cost nothing, passing is a stand of no length, and one profile serves both.
    private readonly bool standsAreFree = railway.Settings is { StartSeconds: 0, StopSeconds: 0 };
    private readonly Profile[] departures = [new(), new()];
    private readonly List<Interval> room = [];
    private readonly List<int> inTheWay = [];
    private readonly Trail trail = new();
    private Profile[] arrivals = [];
    private int[] firstUnhandledStep = [];
    private bool[] isImproved = [];

    private Node[] nodes = [];
    private Traffic traffic = null!;
    private Tolls? tolls;
    private bool isExact;
    private int due;
    private int mostCost;

    /// <summary>The outcome of the last search; empty if there is no path.</summary>
    public ReadOnlySpan<Piece> Arrivals => ArrivalsAt(nodes.Length - 1, Standing).Pieces;

    public TimedPath Trace(Piece arrival, int time, Slack slack) => trail.Trace(arrival.Step, time, slack);

    /// <summary>Searches, and returns false if the deadline came first.</summary>
    /// <param name="routes">Where the train may go.</param>
    /// <param name="through">The other trains.</param>
    /// <param name="window">The earliest departure and the latest arrival.</param>
    /// <param name="clockStart">The cost is the time from the departure, or from this instant if that is earlier.</param>
    /// <param name="costLimit">Dearer paths are of no interest.</param>
    /// <param name="prices">The prices of running through planned trains; null if it may not.</param>
    /// <param name="deadline">Heeded on complete graphs, where a search can take long.</param>
    public bool Search(RouteGraph routes, Traffic through, Interval window, int clockStart, int costLimit, Tolls? prices, Deadline? deadline)
    {
        (nodes, traffic, tolls, isExact, due, mostCost) = (routes.Nodes, through, prices, routes.IsComplete, window.To, costLimit);
        Reset();
        departures[Passing].Clear();
        departures[Standing].Clear();
        departures[Standing].Offer(window.From, window.To, 0, clockStart, Trail.Departure);
        Leave(0);
        for (int node = 1, again = int.MaxValue, reach = 0; node < nodes.Length - 1; node++)
        {
            if (isImproved[node])
            {
                isImproved[node] = false;
                CrossStation(node);
                Leave(node);
                foreach (Arc arc in isExact ? nodes[node].Arcs : [])
                {
                    (again, reach) = arc.To < node && isImproved[arc.To] ? (Math.Min(again, arc.To), reach) : (again, Math.Max(reach, arc.To));
                }

                if (isExact && deadline?.HasPassed == true)
                {
                    return false;
                }
            }

            // Go back for nodes that a reversal improved, before their leg's outcome is carried further.
            if (again < node && (node + 1 >= reach || node == nodes.Length - 2))
            {
                (node, again, reach) = (again - 1, int.MaxValue, 0);
            }
        }

        return true;
    }

    private Profile ArrivalsAt(int node, int mode) => arrivals[(2 * node) + mode];

    private void Reset()
    {
        if (isImproved.Length < nodes.Length)
        {
            int size = Math.Max(nodes.Length, 2 * isImproved.Length);
            arrivals = [.. arrivals, .. Enumerable.Range(0, (2 * size) - arrivals.Length).Select(_ => new Profile())];
            (firstUnhandledStep, isImproved) = (new int[size], new bool[size]);
        }

        foreach (Profile profile in arrivals.AsSpan(0, 2 * nodes.Length))
        {
            profile.Clear();
        }

        Array.Clear(firstUnhandledStep, 0, nodes.Length);
        Array.Clear(isImproved, 0, nodes.Length);
        trail.Clear();
    }

    /// <summary>Turns the node's new arrivals into departures.</summary>
    private void CrossStation(int node)
    {
        departures[Passing].Clear();
        departures[Standing].Clear();
        ReadOnlySpan<Piece> passing = ArrivalsAt(node, Passing).Pieces;
        ReadOnlySpan<Piece> stopping = ArrivalsAt(node, Standing).Pieces;
        int earliest = Math.Min(passing.IsEmpty ? int.MaxValue : passing[0].From, stopping.IsEmpty ? int.MaxValue : stopping[0].From);
        Interval open = new(earliest, due - nodes[node].ToGo);
        if (traffic.Stations[nodes[node].Station] is not StationTraffic station)
        {
            CrossWithin(node, [open], 0);
        }
        else
        {
            station.FindRoom(open, room);
            CrossWithin(node, CollectionsMarshal.AsSpan(room), 0);
            if (tolls is not null && (room.Count != 1 || room[0] != open))
            {
                tolls.FixedTrains.Stations[nodes[node].Station]!.FindRoom(open, room);
                CrossWithin(node, CollectionsMarshal.AsSpan(room), tolls.FullStation);
            }
        }

        firstUnhandledStep[node] = trail.Count;
    }

    private void CrossWithin(int node, ReadOnlySpan<Interval> free, int toll)
    {
        unchecked
        {
            int budget = mostCost - nodes[node].ToGo;
            int leastStand = standsAreFree ? 0 : 1;
            for (int mode = Passing; mode <= Standing; mode++)
            {
                int first = 0;
                foreach (ref readonly Piece piece in ArrivalsAt(node, mode).Pieces)
                {
                    if (piece.Step < firstUnhandledStep[node])
                    {
                        continue;
                    }

                    while (first < free.Length && free[first].To < piece.From)
                    {
                        first++;
                    }

                    for (int i = first; i < free.Length && free[i].From <= piece.To; i++)
                    {
                        Piece present = new(Math.Max(piece.From, free[i].From), Math.Min(piece.To, free[i].To), piece.Flat + toll, piece.Origin - toll, piece.Step);
                        if (mode == Passing)
                        {
                            departures[Passing].Offer(present.From, present.To, present.Flat, present.Origin, present.Step);
                            continue;
                        }

                        int origin = Math.Min(present.Origin, present.To - present.Flat);
                        (int from, int to, int flat) = (present.From + leastStand, Math.Min(free[i].To, origin + budget), present.Flat + leastStand);
                        if (from <= to && flat <= budget && departures[Standing].Offer(from, to, flat, origin, trail.Count))
                        {
                            trail.Add(present, Trail.Stand, leastStand, Ratio.Cap);
                        }
                    }
                }
            }
        }
    }

    /// <summary>Carries the departures over each lane of each arc, to pass the next node and to stop there.</summary>
    private void Leave(int node)
    {
        for (int mode = Passing; mode <= Standing; mode++)
        {
            ReadOnlySpan<Piece> leaving = departures[mode].Pieces;
            if (leaving.IsEmpty)
            {
                continue;
            }

            int start = mode == Standing ? startSeconds : 0;
            int cheapest = int.MaxValue;
            foreach (ref readonly Piece piece in leaving)
            {
                cheapest = Math.Min(cheapest, piece.Flat + start);
            }

            foreach (Arc arc in nodes[node].Arcs)
            {
                bool isEnd = arc.To == nodes.Length - 1;
                if (cheapest + arc.Least + nodes[arc.To].ToGo > mostCost)
                {
                    continue;
                }

                bool mayStop = isEnd || nodes[arc.To].MayStand;
                for (int lane = arc.FirstLane; lane < arc.FirstLane + arc.LaneCount; lane++)
                {
                    int gap = traffic.Lanes[lane].FirstGap(leaving[0].From);
                    if (!isEnd && !(standsAreFree && mayStop))
                    {
                        RunOver(leaving, gap, new(lane, arc.To, Passing, arc.Least + start, arc.Most + start));
                    }

                    if (mayStop)
                    {
                        RunOver(leaving, gap, new(lane, arc.To, Standing, arc.Least + start + stopSeconds, arc.Most + start + stopSeconds));
                    }
                }
            }
        }
    }

    private void RunOver(ReadOnlySpan<Piece> leaving, int firstGap, in Run run)
    {
        if (railway.Legs is not null)
        {
            RunOnLegs(leaving, railway.Legs[run.Lane], run);
            return;
        }

        unchecked
        {
            ReadOnlySpan<LaneTraffic.Slot> slots = traffic.Lanes[run.Lane].Slots;
            Spacing spacing = railway.Lanes[run.Lane].Spacing;
            int latestExit = due - nodes[run.To].ToGo;
            int latestEntry = Math.Min(leaving[^1].To, latestExit - run.Least);
            for (int back = 0; tolls is not null && back < MostDisplacedPerLane && Owners.IsPlanned(slots[firstGap].Owner); back++)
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
                    Gap gap = new(slots[before].EnterFrom, slots[after].EnterBy, slots[before].ExitFrom, Math.Min(slots[after].ExitBy, latestExit), toll);
                    if (spacing.HasDistanceRule)
                    {
                        RunKeepingDistance(leaving, gap, run, spacing);
                    }
                    else
                    {
                        RunThrough(leaving, gap, run);
                    }

                    if (tolls is null || after - before > MostDisplacedPerLane || tolls.Of(slots[after].Owner) is not (> 0 and int price))
                    {
                        break;
                    }

                    toll += price;
                }
            }
        }
    }

    /// <summary>A free catalogue leg is a gap that admits one entry and one exit.</summary>
    private void RunOnLegs(ReadOnlySpan<Piece> leaving, Hop[] legs, in Run run)
    {
        for (int i = ~legs.AsSpan().BinarySearch(new EntryAt(leaving[0].From)); i < legs.Length && legs[i].Enter <= leaving[^1].To; i++)
        {
            Hop leg = legs[i];
            inTheWay.Clear();
            traffic.Lanes[run.Lane].FindConflicts(leg, inTheWay);
            if (leg.Exit <= due - nodes[run.To].ToGo && (inTheWay.Count == 0 ? 0 : tolls?.Of(inTheWay)) is >= 0 and int toll)
            {
                RunThrough(leaving, new(leg.Enter, leg.Enter, leg.Exit, leg.Exit, toll), run with { Least = leg.Exit - leg.Enter, Most = leg.Exit - leg.Enter });
            }
        }
    }

    /// <summary>
    /// Under the distance rule, a slower run needs a wider gap. An exact search tries the slowest run for each margin in
    /// turn. Other searches try three, which loses a few paths and admits no false one.
    /// </summary>
    private void RunKeepingDistance(ReadOnlySpan<Piece> leaving, in Gap gap, in Run run, Spacing spacing)
    {
        (int least, int most) = (spacing.Margin(run.Least), spacing.Margin(run.Most));
        int stride = isExact ? 1 : Math.Max(1, (most - least + 1) / 2);

        // Margins up to this one take nothing from the gap that the train could use.
        int harmless = spacing.Headway + Math.Min(
            Math.Max(gap.EnterFrom, leaving[0].From) + run.Least - gap.ExitFrom,
            gap.EnterBy - Math.Min(gap.ExitBy - run.Least, leaving[^1].To));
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
    private void RunThrough(ReadOnlySpan<Piece> leaving, in Gap gap, in Run run)
    {
        unchecked
        {
            int enterFrom = Math.Max(gap.EnterFrom, gap.ExitFrom - run.Most);
            int enterBy = Math.Min(gap.EnterBy, gap.ExitBy - run.Least);
            if (enterFrom > enterBy)
            {
                return;
            }

            int budget = mostCost - nodes[run.To].ToGo;
            Profile profile = ArrivalsAt(run.To, run.Mode);
            foreach (ref readonly Piece piece in leaving)
            {
                if (piece.From > enterBy)
                {
                    return;
                }

                int flat = piece.Flat + run.Least + gap.Toll;
                if (piece.To < enterFrom || flat > budget)
                {
                    continue;
                }

                (int earliest, int latest) = (Math.Max(piece.From, enterFrom), Math.Min(piece.To, enterBy));
                int origin = Math.Min(piece.Origin, latest - piece.Flat) - gap.Toll;
                int from = Math.Max(earliest + run.Least, gap.ExitFrom);
                int to = Math.Min(Math.Min(latest + run.Most, gap.ExitBy), origin + budget);
                if (from <= to && profile.Offer(from, to, flat, origin, trail.Count))
                {
                    trail.Add(piece with { From = earliest, To = latest }, run.Lane, run.Least, run.Most);
                    isImproved[run.To] = true;
                }
            }
        }
    }

    /// <summary>A run to a node, to pass it or to stop there, with its least and most running time.</summary>
    private readonly record struct Run(int Lane, int To, int Mode, int Least, int Most);

    /// <summary>When a train may enter and leave a lane between two others, all inclusive, and at what price.</summary>
    private readonly record struct Gap(int EnterFrom, int EnterBy, int ExitFrom, int ExitBy, int Toll);

    /// <summary>Sorts just before the legs that enter at this time.</summary>
    private readonly record struct EntryAt(int Time) : IComparable<Hop>
    {
        public int CompareTo(Hop other) => Time <= other.Enter ? -1 : 1;
    }
}
