using System.Runtime.InteropServices;
using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;

namespace Highball.Pathfinding;

/// <summary>
/// Finds every time at which one train can reach its destination through the traffic, and the least cost of each.
/// <para>
/// Each node has a <see cref="CostProfile"/> of the times at which the train can pass it, and one of those at which it can
/// stop there. Carrying a piece through a gap on a track, or through a stand while the station has room, gives another
/// piece, so the search is exact to the second without visiting seconds. On a graph without cycles each node is handled
/// once, in time about linear in the gaps that the window spans. With cycles, nodes are handled until nothing improves.
/// </para>
/// </summary>
internal sealed class IntervalSearch(OperatingModel model)
{
    private const int Passing = 0;
    private const int Standing = 1;

    private readonly int startSeconds = model.Settings.StartSeconds;
    private readonly int stopSeconds = model.Settings.StopSeconds;

    // Where starting and stopping cost nothing, passing is a stand of no length, and one profile serves both.
    private readonly bool standsAreFree = model.Settings is { StartSeconds: 0, StopSeconds: 0 };
    private readonly CostProfile[] departures = [new(), new()];
    private readonly List<Interval> room = [];
    private readonly SearchTrail trail = new();
    private CostProfile[] arrivals = [];
    private int[] firstUnhandledStep = [];
    private bool[] isImproved = [];

    private RouteNode[] nodes = [];
    private CallConstraint?[]? stops;
    private Traffic traffic = null!;
    private DisplacementPenalties? penalties;
    private LabelExtension crossing = null!;
    private int due;
    private int mostCost;

    /// <summary>The outcome of the last search; empty if there is no path.</summary>
    public ReadOnlySpan<PathLabel> Arrivals => ArrivalsAt(nodes.Length - 1, Standing).Pieces;

    public TimedPath Trace(PathLabel arrival, int time, DelayPlacement slack) => trail.Trace(arrival.Step, time, slack);

    /// <summary>Searches, and returns false if the deadline came first.</summary>
    /// <param name="routes">Where the train may go.</param>
    /// <param name="through">The other trains.</param>
    /// <param name="window">The earliest departure and the latest arrival.</param>
    /// <param name="clockStart">
    /// The cost is the time from the departure, or from this instant if that is earlier.
    /// </param>
    /// <param name="costLimit">Dearer paths are of no interest.</param>
    /// <param name="prices">The prices of running through planned trains; null if it may not.</param>
    /// <param name="deadline">Heeded on complete graphs, where a search can take long.</param>
    public bool Search(
        RouteGraph routes,
        Traffic through,
        Interval window,
        int clockStart,
        int costLimit,
        DisplacementPenalties? prices,
        Deadline? deadline
    )
    {
        (nodes, traffic, penalties, due, mostCost) = (routes.Nodes, through, prices, window.To, costLimit);
        stops = routes.Constraints;
        crossing = new(model, traffic, penalties, trail, routes.IsComplete);
        Reset();
        departures[Passing].Clear();
        departures[Standing].Clear();
        departures[Standing]
            .Offer(
                window.From,
                Math.Min(window.To, stops?[0]?.Departure.To ?? window.To),
                0,
                clockStart,
                SearchTrail.Departure
            );
        Leave(0);
        for (int node = 1, again = int.MaxValue, reach = 0; node < nodes.Length - 1; node++)
        {
            if (isImproved[node])
            {
                isImproved[node] = false;
                CrossStation(node);
                Leave(node);
                foreach (RouteArc arc in routes.IsComplete ? nodes[node].Arcs : [])
                {
                    (again, reach) =
                        arc.To < node && isImproved[arc.To]
                            ? (Math.Min(again, arc.To), reach)
                            : (again, Math.Max(reach, arc.To));
                }

                if (routes.IsComplete && deadline?.HasPassed == true)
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

    private CostProfile ArrivalsAt(int node, int mode) => arrivals[(2 * node) + mode];

    private void Reset()
    {
        if (isImproved.Length < nodes.Length)
        {
            int size = Math.Max(nodes.Length, 2 * isImproved.Length);
            arrivals =
            [
                .. arrivals,
                .. Enumerable.Range(0, (2 * size) - arrivals.Length).Select(_ => new CostProfile()),
            ];
            (firstUnhandledStep, isImproved) = (new int[size], new bool[size]);
        }

        foreach (CostProfile profile in arrivals.AsSpan(0, 2 * nodes.Length))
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
        ReadOnlySpan<PathLabel> passing = ArrivalsAt(node, Passing).Pieces;
        ReadOnlySpan<PathLabel> stopping = ArrivalsAt(node, Standing).Pieces;
        int earliest = Math.Min(
            passing.IsEmpty ? int.MaxValue : passing[0].From,
            stopping.IsEmpty ? int.MaxValue : stopping[0].From
        );
        Interval open = new(earliest, due - nodes[node].ToGo);
        if (traffic.Stations[nodes[node].Station] is not StationOccupation station)
        {
            CrossWithin(node, [open], 0);
        }
        else
        {
            station.FindRoom(open, room);
            CrossWithin(node, CollectionsMarshal.AsSpan(room), 0);
            if (penalties is not null && (room.Count != 1 || room[0] != open))
            {
                penalties.FixedTrains.Stations[nodes[node].Station]!.FindRoom(open, room);
                CrossWithin(node, CollectionsMarshal.AsSpan(room), penalties.FullStation);
            }
        }

        firstUnhandledStep[node] = trail.Count;
    }

    private void CrossWithin(int node, ReadOnlySpan<Interval> free, int toll)
    {
        unchecked
        {
            int budget = mostCost - nodes[node].ToGo;
            CallConstraint? stop = stops?[node];
            int leastStand = Math.Max(standsAreFree ? 0 : 1, stop?.LeastStand ?? 0);
            for (int mode = stop?.LeastStand > 0 ? Standing : Passing; mode <= Standing; mode++)
            {
                int first = 0;
                foreach (ref readonly PathLabel piece in ArrivalsAt(node, mode).Pieces)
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
                        PathLabel present = new(
                            Math.Max(piece.From, free[i].From),
                            Math.Min(piece.To, free[i].To),
                            piece.Flat + toll,
                            piece.Origin - toll,
                            piece.Step
                        );
                        if (stop is not null && !Keeps(stop, ref present, passes: mode == Passing))
                        {
                            continue;
                        }

                        if (mode == Passing)
                        {
                            departures[Passing]
                                .Offer(present.From, present.To, present.Flat, present.Origin, present.Step);
                            continue;
                        }

                        int origin = Math.Min(present.Origin, present.To - present.Flat);
                        int from = present.From + leastStand;
                        int to = Math.Min(free[i].To, origin + budget);
                        int flat = present.Flat + leastStand;
                        if (stop is not null)
                        {
                            (from, to) = (Math.Max(from, stop.Departure.From), Math.Min(to, stop.Departure.To));
                        }

                        if (
                            from <= to
                            && flat <= budget
                            && departures[Standing].Offer(from, to, flat, origin, trail.Count)
                        )
                        {
                            trail.Add(present, SearchTrail.Stand, leastStand, Ratio.Cap);
                        }
                    }
                }
            }
        }
    }

    /// <summary>Narrows a piece to the arrivals that a stop allows, and returns whether any are left.</summary>
    private static bool Keeps(CallConstraint stop, ref PathLabel piece, bool passes)
    {
        piece.From = Math.Max(piece.From, Math.Max(stop.Arrival.From, passes ? stop.Departure.From : 0));
        piece.To = Math.Min(piece.To, Math.Min(stop.Arrival.To, stop.Departure.To));
        return piece.From <= piece.To;
    }

    /// <summary>Carries the departures over each lane of each arc, to pass the next node and to stop there.</summary>
    private void Leave(int node)
    {
        for (int mode = Passing; mode <= Standing; mode++)
        {
            ReadOnlySpan<PathLabel> leaving = departures[mode].Pieces;
            if (leaving.IsEmpty)
            {
                continue;
            }

            int start = mode == Standing ? startSeconds : 0;
            int cheapest = int.MaxValue;
            foreach (ref readonly PathLabel piece in leaving)
            {
                cheapest = Math.Min(cheapest, piece.Flat + start);
            }

            foreach (RouteArc arc in nodes[node].Arcs)
            {
                bool isEnd = arc.To == nodes.Length - 1;
                if (cheapest + arc.Least + nodes[arc.To].ToGo > mostCost)
                {
                    continue;
                }

                int stepsBefore = trail.Count;
                bool mayStop = isEnd || nodes[arc.To].MayStand;
                (int latestExit, int budget) = (due - nodes[arc.To].ToGo, mostCost - nodes[arc.To].ToGo);
                for (int lane = arc.FirstTrack; lane < arc.FirstTrack + arc.TrackCount; lane++)
                {
                    int gap = traffic.Tracks[lane].FirstGap(leaving[0].From);
                    RunAttempt passing = new(
                        lane,
                        arc.Least + start,
                        arc.Most + start,
                        latestExit,
                        budget,
                        ArrivalsAt(arc.To, Passing)
                    );
                    if (!isEnd && !(standsAreFree && mayStop))
                    {
                        crossing.RunOver(leaving, gap, passing);
                    }

                    if (mayStop)
                    {
                        crossing.RunOver(
                            leaving,
                            gap,
                            new(
                                lane,
                                passing.Least + stopSeconds,
                                passing.Most + stopSeconds,
                                latestExit,
                                budget,
                                ArrivalsAt(arc.To, Standing)
                            )
                        );
                    }
                }

                // Only a run that improves on something leaves a step.
                isImproved[arc.To] |= trail.Count > stepsBefore;
            }
        }
    }
}
