using System.Numerics;
using System.Runtime.CompilerServices;
using Highball.Operations;
using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>
/// A smooth stand-in for <see cref="RoutePricing"/>. In place of the best route's earnings it has the logarithm of the
/// sum of the exponentials of all routes' earnings. Its gradient is how often each leg is hauled when routes are drawn
/// by those weights, so one pass backwards and one forwards tell of every leg at once.
/// <para>
/// Deadlines are rounded up to slots. Each node has a row of them, from the latest that can reach it down to one for
/// all that have passed, so that a passage is a shifted sum of rows.
/// </para>
/// </summary>
internal sealed class SoftPricing
{
    private const float Barred = -1e30f;

    // A route that is this far behind the best has too little weight to count.
    private const float Negligible = 16;

    private static readonly int Lanes = Vector<float>.Count;

    private readonly int slots;
    private readonly int[] order;
    private readonly int[] firstArc;
    private readonly SoftArc[] arcs;
    private readonly (int Node, int Slot)[] starts;

    // Each row is followed by as many copies of its last slot, for shifts to run into.
    private readonly float[] values;
    private readonly float[] flows;
    private readonly float[] terms;
    private readonly float[] gains;

    public SoftPricing(RosterProblem problem, LocomotiveType type, TimeSpaceNetwork graph, int slotsWanted)
    {
        slots = Math.Max(Lanes, problem.PlansMaintenance ? slotsWanted : 0);
        double width = problem.PlansMaintenance ? problem.Interval / (slots - 2.0) : double.PositiveInfinity;
        (order, firstArc) = (graph.Order!, graph.FirstPassage);
        (int Node, int Deadline)[] entries = graph.Beginnings();
        int[] latest = [.. Enumerable.Repeat(-RosterProblem.Never, graph.NodeCount)];
        Array.ForEach(entries, entry => latest[entry.Node] = Math.Max(latest[entry.Node], Slot(entry.Deadline)));
        foreach (TimeSpaceArc passage in order.SelectMany(node => graph.Passages[firstArc[node]..firstArc[node + 1]]))
        {
            latest[passage.Head] = Math.Max(
                latest[passage.Head],
                passage.Renews is int renewed ? Slot(renewed) : latest[passage.Tail]
            );
        }

        starts = Array.ConvertAll(entries, entry => (entry.Node, Below(entry.Node, Slot(entry.Deadline))));
        arcs =
        [
            .. graph.Passages.Select(p => new SoftArc(
                (2 * slots * p.Head) + Below(p.Head, p.Renews is int renewed ? Slot(renewed) : latest[p.Tail]),
                p.Moves == int.MinValue ? slots : Math.Clamp(latest[p.Tail] - Slot(p.Moves) + 1, 0, slots - 1),
                p.Leg != Trip.None && type.MayHaul[p.Leg] ? p.Leg : Trip.None,
                p.Renews is not null
            )),
        ];
        (values, flows) = (new float[2 * slots * graph.NodeCount], new float[2 * slots * graph.NodeCount]);
        (terms, gains) = (
            new float[firstArc.Zip(firstArc.Skip(1), (first, end) => end - first).DefaultIfEmpty().Max() * Lanes],
            new float[arcs.Length]
        );

        int Slot(int time) => (int)Math.Ceiling(time / width);
        int Below(int node, int slot) => Math.Min(latest[node] - slot, slots - 1);
    }

    /// <summary>The soft best earnings from each beginning of the graph, for prizes by leg.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Price(double[] prizes)
    {
        unchecked
        {
            for (int i = order.Length - 1; i >= 0; i--)
            {
                (int row, int first, int end) = (2 * slots * order[i], firstArc[order[i]], firstArc[order[i] + 1]);
                for (int arc = first; arc < end; arc++)
                {
                    // The locomotive may haul the leg, or ride with it.
                    gains[arc] = arcs[arc].Leg == Trip.None ? 0 : (float)SmoothMinimisation.Plus(prizes[arcs[arc].Leg]);
                }

                for (int slot = 0; slot < slots; slot += Lanes)
                {
                    Vector<float> best = Vector<float>.Zero;
                    for (int arc = first; arc < end; arc++)
                    {
                        Vector<float> term = Term(arc, slot);
                        term.CopyTo(terms, (arc - first) * Lanes);
                        best = Vector.MaxNative(best, term);
                    }

                    // It may also stop here, for nothing.
                    (Vector<float> floor, Vector<float> sum) = (
                        best - new Vector<float>(Negligible),
                        Vector<float>.Zero
                    );
                    for (int arc = first; arc <= end; arc++)
                    {
                        Vector<float> term = arc < end ? new(terms, (arc - first) * Lanes) : Vector<float>.Zero;
                        if (Vector.GreaterThanAny(term, floor))
                        {
                            sum += Vector.Exp(Vector.MaxNative(term, floor) - best);
                        }
                    }

                    (best + Vector.Log(sum)).CopyTo(values, row + slot);
                }

                values.AsSpan(row + slots, slots).Fill(values[row + slots - 1]);
            }
        }

        return Array.ConvertAll(starts, start => (double)values[(2 * slots * start.Node) + start.Slot]);
    }

    /// <summary>
    /// After pricing: sends so many locomotives from each beginning, and adds up how many haul each leg.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Spread(double[] locomotives, double[] prizes)
    {
        double[] hauled = new double[prizes.Length];
        Array.Clear(flows);
        foreach ((int index, (int node, int slot)) in starts.Index())
        {
            flows[(2 * slots * node) + slot] += (float)locomotives[index];
        }
        unchecked
        {
            foreach (int node in order)
            {
                int row = 2 * slots * node;
                Vector<float> passed = Vector<float>.Zero;
                for (int slot = slots; slot < 2 * slots; slot += Lanes)
                {
                    passed += new Vector<float>(flows, row + slot);
                }

                flows[row + slots - 1] += Vector.Sum(passed);
                for (int slot = 0; slot < slots; slot += Lanes)
                {
                    (Vector<float> here, Vector<float> value) = (new(flows, row + slot), new(values, row + slot));
                    for (
                        int arc = firstArc[node];
                        arc < firstArc[node + 1] && Vector.GreaterThanAny(here, new Vector<float>(1e-7f));
                        arc++
                    )
                    {
                        Vector<float> behind = Term(arc, slot) - value;
                        if (Vector.GreaterThanAny(behind, new Vector<float>(-Negligible)))
                        {
                            Send(
                                arcs[arc],
                                slot,
                                here * Vector.Exp(Vector.MaxNative(behind, new Vector<float>(-2 * Negligible))),
                                prizes,
                                hauled
                            );
                        }
                    }
                }
            }
        }

        return hauled;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Send(in SoftArc arc, int slot, Vector<float> flow, double[] prizes, double[] hauled)
    {
        if (arc.Renews)
        {
            flows[arc.Head] += Vector.Sum(flow);
            return;
        }

        (new Vector<float>(flows, arc.Head + slot) + flow).CopyTo(flows, arc.Head + slot);
        if (arc.Leg != Trip.None)
        {
            hauled[arc.Leg] += Vector.Sum(flow) * SmoothMinimisation.Step(prizes[arc.Leg]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<float> Term(int index, int slot)
    {
        ref readonly SoftArc arc = ref arcs[index];
        Vector<float> onward = arc.Renews ? new(values[arc.Head]) : new(values, arc.Head + slot);
        return Vector.ConditionalSelect(
            Vector.LessThan(Vector<int>.Indices, new Vector<int>(arc.Open - slot)),
            onward + new Vector<float>(gains[index]),
            new Vector<float>(Barred)
        );
    }

    /// <summary>
    /// A passage: where its tail's first slot leads, how many slots may take it, and the leg that it can haul.
    /// </summary>
    private readonly record struct SoftArc(int Head, int Open, int Leg, bool Renews);
}
