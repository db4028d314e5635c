using System.Runtime.InteropServices;
using Highball.Operations;

namespace Highball.Locomotives;

/// <summary>
/// The most that one locomotive of a type can earn, with a prize on each leg and maintenance observed. It goes
/// backwards through the type's moments. Each has a list of ways on, of which none earns more than another that moves
/// less long before its next maintenance. One pass serves every start.
/// </summary>
internal sealed class RoutePricing(RosterProblem problem, LocomotiveType type, TimeSpaceNetwork graph)
{
    private readonly List<PricedRoute> ways = [];
    private readonly (int First, int Count)[] waysAt = new (int, int)[graph.NodeCount];
    private List<PricedRoute> best = [];
    private List<PricedRoute> merged = [];

    /// <summary>The best earnings from each beginning of the graph.</summary>
    /// <param name="prizes">By leg; none is negative.</param>
    public long[] Price(long[] prizes)
    {
        ways.Clear();
        ReadOnlySpan<TimeSpaceArc> passages = CollectionsMarshal.AsSpan(graph.Passages);
        for (int i = graph.NodeCount - 1; i >= 0; i--)
        {
            int node = graph.Order![i];
            ReadOnlySpan<TimeSpaceArc> own = passages[graph.FirstPassage[node]..graph.FirstPassage[node + 1]];
            if (own is [{ IsPlain: true } only])
            {
                waysAt[node] = waysAt[only.Head];
                continue;
            }

            best.Clear();
            best.Add(new(int.MinValue, 0));
            foreach (ref readonly TimeSpaceArc passage in own)
            {
                // Most passages lead to nothing better than what can be had with the earliest deadline.
                if (
                    passage.Leg != Trip.None
                    || ways[waysAt[passage.Head].First + waysAt[passage.Head].Count - 1].Value > best[0].Value
                )
                {
                    Take(passage, prizes);
                }
            }

            waysAt[node] = (ways.Count, best.Count);
            ways.AddRange(best);
        }

        return Array.ConvertAll(graph.Beginnings(), start => BestBy(start.Node, start.Deadline).Value);
    }

    private PricedRoute BestBy(int node, int deadline)
    {
        int at = waysAt[node].First + waysAt[node].Count - 1;
        while (ways[at].Moves > deadline)
        {
            at--;
        }

        return ways[at];
    }

    private void Take(in TimeSpaceArc passage, long[] prizes)
    {
        ReadOnlySpan<PricedRoute> onward = passage.Renews is int deadline
            ? [BestBy(passage.Head, deadline) with { Moves = int.MinValue }]
            : CollectionsMarshal.AsSpan(ways).Slice(waysAt[passage.Head].First, waysAt[passage.Head].Count);
        long prize = passage.Leg != Trip.None && type.MayHaul[passage.Leg] ? prizes[passage.Leg] : 0;
        int limit = passage.Leg == Trip.None ? int.MaxValue : problem.Legs[passage.Leg].Departure + problem.Interval;
        ReadOnlySpan<PricedRoute> known = CollectionsMarshal.AsSpan(best);
        merged.Clear();
        int next = 0;
        foreach (ref readonly PricedRoute way in onward)
        {
            int moves = problem.PlansMaintenance ? Math.Max(way.Moves, passage.Moves) : int.MinValue;
            if (moves > limit)
            {
                break;
            }

            while (next < known.Length && known[next].Moves <= moves)
            {
                Keep(known[next++]);
            }

            Keep(new(moves, way.Value + prize));
        }

        while (next < known.Length)
        {
            Keep(known[next++]);
        }

        (best, merged) = (merged, best);
    }

    private void Keep(PricedRoute way)
    {
        if (merged.Count == 0 || (way.Value > merged[^1].Value && way.Moves > merged[^1].Moves))
        {
            merged.Add(way);
        }
        else if (way.Value > merged[^1].Value)
        {
            merged[^1] = way;
        }
    }

    /// <summary>A way on that earns a value, and moves until some time before it is next maintained.</summary>
    private readonly record struct PricedRoute(int Moves, long Value);
}
