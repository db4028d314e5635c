using Highball.Model;
using Highball.Optimization;

namespace Highball.Capacity;

/// <summary>Orders the repairs of one crew so that the fewest pair-days are lost until all are done.</summary>
internal sealed class RepairSearch(IFlowModel model, double[] intact, Outage[] outages, Deadline deadline)
{
    private const int MostExact = 14;

    private readonly Dictionary<string, double> values = [];
    private readonly List<Appraisal> proofs = [];
    private readonly int[] all = [.. Enumerable.Range(0, outages.Length)];

    public static double[] During(double[] intact, IEnumerable<Outage> outages)
    {
        double[] capacities = [.. intact];
        foreach (Outage outage in outages)
        {
            capacities[outage.Element.Index] = Math.Min(capacities[outage.Element.Index], outage.Units);
        }

        return capacities;
    }

    public RepairOrder Order()
    {
        double full = Value(all);
        int[] order = Improve(
            new[] { Forward(), Backward() }.MinBy(Loss)!,
            deadline.Share(outages.Length <= MostExact ? 0.2 : 0.9)
        );
        int[]? best = outages.Length <= MostExact ? Exact() : null;
        order = best ?? order;
        return new(
            [
                .. order.Select(
                    (outage, index) =>
                        (
                            outages[outage],
                            order[..(index + 1)].Sum(done => outages[done].Days),
                            Value(order[..(index + 1)])
                        )
                ),
            ],
            CapacityFigures.AtLeast(
                Loss(order),
                best is null ? Bound(full) : Loss(order),
                "all orders of the repairs, one after another"
            )
        );
    }

    private double Days(int outage) => (double)outages[outage].Days;

    private double Value(IEnumerable<int> repaired)
    {
        int[] left = [.. all.Except(repaired)];
        string key = string.Join(' ', left);
        if (!values.TryGetValue(key, out double value))
        {
            proofs.Add(model.Appraise(During(intact, left.Select(outage => outages[outage])), deadline.WithGrace(10)));
            values[key] = value = proofs[^1].Value;
        }

        return value;
    }

    private double Loss(int[] order) =>
        order.Select((outage, index) => Days(outage) * (Value(all) - Value(order[..index]))).Sum();

    /// <summary>Next comes the repair that gains the most for its days.</summary>
    private int[] Forward()
    {
        List<int> order = [];
        for (Deadline own = deadline.Share(0.25); order.Count < all.Length; )
        {
            order.Add(
                all.Except(order)
                    .MaxBy(outage =>
                        (own.HasPassed ? 1 : Value([.. order, outage]) - Value(order) + 1e-3) / Days(outage)
                    )
            );
        }

        return [.. order];
    }

    /// <summary>
    /// Last comes the repair that is missed the least for its days, which keeps together those that need each other.
    /// </summary>
    private int[] Backward()
    {
        (List<int> left, Stack<int> order) = ([.. all], []);
        for (Deadline own = deadline.Share(0.35); left.Count > 0; left.Remove(order.Peek()))
        {
            order.Push(
                left.MinBy(outage =>
                    (own.HasPassed ? 1 : Value(left) - Value(left.Except([outage])) + 1e-3) / Days(outage)
                )
            );
        }

        return [.. order];
    }

    /// <summary>Moves runs of up to three repairs to other places while that gains.</summary>
    private int[] Improve(int[] order, Deadline own)
    {
        for (double before = double.MaxValue, loss = Loss(order); loss < before; )
        {
            before = loss;
            foreach (
                (int first, int count, int place) in (
                    from first in all
                    from count in Enumerable.Range(1, 3)
                    where first + count <= all.Length
                    from place in Enumerable.Range(0, all.Length - count + 1)
                    select (first, count, place)
                ).TakeWhile(_ => !own.HasPassed)
            )
            {
                int[] rest = [.. order[..first], .. order[(first + count)..]];
                int[] moved = [.. rest[..place], .. order[first..(first + count)], .. rest[place..]];
                (order, loss) = Loss(moved) is double less && less < loss - 1 ? (moved, less) : (order, loss);
            }
        }

        return order;
    }

    /// <summary>The cheapest way to each set of finished repairs; null if time runs out.</summary>
    private int[]? Exact()
    {
        (double Loss, int[] Order)[] best =
        [
            (0, []),
            .. Enumerable.Repeat((double.MaxValue, Array.Empty<int>()), (1 << all.Length) - 1),
        ];
        for (int done = 0; done < best.Length; done++)
        {
            if (deadline.HasPassed)
            {
                return null;
            }

            double lacking = Value(all) - Value(best[done].Order);
            foreach (
                int next in all.Except(best[done].Order)
                    .Where(next => best[done].Loss + (lacking * Days(next)) < best[done | (1 << next)].Loss)
            )
            {
                best[done | (1 << next)] = (best[done].Loss + (lacking * Days(next)), [.. best[done].Order, next]);
            }
        }

        return best[^1].Order;
    }

    /// <summary>
    /// By any day, no more is carried than each proof allows if those days went to its own elements, the most gainful
    /// first, and a part of a repair brought that part of its gain.
    /// </summary>
    private double Bound(double full)
    {
        double[] damaged = During(intact, outages);
        (double Start, (double Gain, double Days)[] Steps)[] limits =
        [
            .. proofs
                .DistinctBy(proof => string.Join(' ', proof.Prices))
                .Take(2000)
                .Select(proof =>
                    (
                        proof.BoundAt(damaged),
                        proof
                            .Prices.Join(
                                outages,
                                own => own.Element,
                                outage => outage.Element.Index,
                                (own, outage) =>
                                    (
                                        Gain: own.Price * Math.Min(1e15, intact[own.Element] - damaged[own.Element]),
                                        Days: (double)outage.Days
                                    )
                            )
                            .OrderByDescending(step => step.Gain / step.Days)
                            .ToArray()
                    )
                ),
        ];
        (double total, double shortest, int slices) = (all.Sum(Days), all.Min(Days), 400);
        double slice = (total - shortest) / slices;
        return (shortest * (full - Value([])))
            + Enumerable
                .Range(1, slices)
                .Sum(number =>
                    slice
                    * Math.Max(
                        0,
                        full - limits.Min(limit => limit.Start + Gained(limit.Steps, shortest + (number * slice)))
                    )
                );

        static double Gained((double Gain, double Days)[] steps, double days) =>
            steps.Sum(step => step.Gain * Math.Clamp(((days -= step.Days) + step.Days) / step.Days, 0, 1));
    }
}
