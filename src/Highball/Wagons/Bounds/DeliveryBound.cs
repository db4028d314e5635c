using Google.OrTools.LinearSolver;
using Highball.Model;
using Highball.Optimization;

namespace Highball.Wagons;

/// <summary>
/// The most wagons, of the groups whose trains are given, that the times on an empty line and the trains' limits allow.
/// An integer programme chooses groups; each contradiction that its choice turns out to have becomes a row that forbids
/// it; and so on until a choice has none. Every round's optimum is a bound.
/// </summary>
internal static class DeliveryBound
{
    private const int MostRounds = 40;

    /// <summary>The best groups found, and a bound on their wagons for plans in which these requests run.</summary>
    public static (int[] Groups, long Bound) Best(WagonProblem problem, WagonSolution loading, Deadline deadline)
    {
        int[] all =
        [
            .. Enumerable
                .Range(0, problem.Groups.Count)
                .Where(group => problem.Given[group]?.All(ride => loading.Runs(ride.Carrier)) == true)
                .OrderByDescending(Wagons),
        ];
        List<(int[] Groups, Func<int, int> Size, int Most)> rows = [.. Overloads(problem, all)];
        (int[] best, long bound) = ([], all.Sum(Wagons));
        for (int round = 0; round < MostRounds && best.Sum(Wagons) < bound; round++)
        {
            (int[] chosen, long most) =
                rows.Count == 0 ? (all, bound) : Choose(all, rows, Wagons, deadline) ?? ([], bound);
            EventActivityNetwork sketch = WagonBounds.Relax(
                problem,
                loading,
                [.. chosen.Select(group => problem.Given[group]!)]
            );
            int known = rows.Count;
            foreach (
                int group in chosen.Where(group => !sketch.TryAdd(group, problem.Given[group]!) && !deadline.HasPassed)
            )
            {
                if (
                    ConflictingConstraints.Smallest(
                        sketch,
                        TimeConstraint.Of(problem, group, problem.Given[group]!, sketch)
                    )
                    is ConflictingConstraints found
                )
                {
                    int[] groups = [.. found.Groups.Union(Diverting(problem, chosen, found.Groups))];
                    rows.Add((groups, _ => 1, groups.Length - 1));
                }
            }

            int[] taken = [.. sketch.Added.Select(own => own.Group)];
            (best, bound) = (taken.Sum(Wagons) > best.Sum(Wagons) ? taken : best, Math.Min(bound, most));
            if (rows.Count == known || deadline.HasPassed)
            {
                break;
            }
        }

        return (best, bound);

        long Wagons(int group) => problem.Groups[group].Wagons;
    }

    /// <summary>
    /// The chosen groups that call for a detour by a train of these groups, or of its service. The sketch counts a
    /// detour as the train's own running, but without them it need not be made, so they share in the contradiction.
    /// </summary>
    private static IEnumerable<int> Diverting(WagonProblem problem, int[] chosen, IEnumerable<int> groups)
    {
        HashSet<FreightTrain> trains =
        [
            .. groups
                .SelectMany(group => problem.Given[group]!, (_, ride) => ride.Carrier)
                .SelectMany(carrier =>
                    carrier.Demand?.Request.Service is Service service
                        ? problem.Services[service].Append(carrier)
                        : [carrier]
                ),
        ];
        return chosen.Where(group =>
            problem.Given[group]!.Any(ride => ride.NeedsDetour && trains.Contains(ride.Carrier))
        );
    }

    /// <summary>The groups aboard wherever one boards a train that could not take them all.</summary>
    private static IEnumerable<(int[], Func<int, int>, int)> Overloads(WagonProblem problem, int[] groups) =>
        from own in groups.SelectMany(index => problem.Given[index]!, (index, ride) => (Group: index, Ride: ride))
        group own by own.Ride.Carrier into train
        from call in train.Select(own => own.Ride.Board).Distinct()
        let aboard = train
            .Where(own => own.Ride.Board <= call && call < own.Ride.Alight)
            .Select(own => own.Group)
            .Distinct()
            .ToArray()
        where aboard.Sum(index => (long)problem.Groups[index].Wagons) > train.Key.Capacity
        select (aboard, (Func<int, int>)(index => problem.Groups[index].Wagons), train.Key.Capacity);

    private static (int[] Groups, long Bound)? Choose(
        int[] all,
        List<(int[] Groups, Func<int, int> Size, int Most)> rows,
        Func<int, long> wagons,
        Deadline deadline
    )
    {
        using Solver solver = LinearPrograms.NewIntegerMaximisation();
        Dictionary<int, Variable> chosen = rows.SelectMany(row => row.Groups)
            .Distinct()
            .ToDictionary(group => group, _ => solver.MakeBoolVar(""));
        foreach ((int group, Variable variable) in chosen)
        {
            solver.Objective().SetCoefficient(variable, wagons(group));
        }

        foreach ((int[] groups, Func<int, int> size, int most) in rows)
        {
            Constraint row = solver.MakeConstraint(0, most);
            Array.ForEach(groups, group => row.SetCoefficient(chosen[group], size(group)));
        }

        return solver.SolveInteger(deadline.Share(0.5))
            ? (
                Array.FindAll(all, group => !(chosen.GetValueOrDefault(group)?.SolutionValue() < 0.5)),
                all.Where(group => !chosen.ContainsKey(group)).Sum(wagons)
                    + (long)Math.Min(solver.Objective().BestBound() + 0.01, chosen.Keys.Sum(wagons))
            )
            : null;
    }
}
