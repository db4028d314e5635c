using Google.OrTools.LinearSolver;
using Highball.Model;
using Highball.Optimization;

namespace Highball.Wagons;

/// <summary>
/// The most wagons, of the groups whose trains are given, that the times on an empty line and the trains' limits allow.
/// An integer programme chooses groups; each contradiction that its choice turns out to have becomes a row that forbids
/// it; and so on until a choice has none. Every round's optimum is a bound.
/// </summary>
/// <param name="problem">The groups.</param>
/// <param name="solution">Says which trains can take wagons.</param>
internal sealed class DeliveryBound(WagonProblem problem, WagonSolution solution)
{
    /// <summary>The solver's bound may lie this far below a whole number that it has proved.</summary>
    private const double SolverTolerance = 0.01;

    private readonly WagonParameters parameters = WagonParameters.Default;
    private readonly List<ChoiceRow> rows = [];

    /// <summary>The best groups found, and a bound on their wagons.</summary>
    public (int[] Groups, long Bound) Best(Deadline deadline)
    {
        int[] all = [.. problem.LargestFirst(problem.AllGroups.Where(HasItsTrains))];
        AddOverloads(all);
        int[] best = [];
        long bound = Wagons(all);
        for (int round = 0; round < parameters.MostChoices && Wagons(best) < bound; round++)
        {
            (int[] chosen, long most) = rows.Count == 0 ? (all, bound) : Choose(all, deadline) ?? ([], bound);
            int rowsBefore = rows.Count;
            int[] timed = TakeOrForbid(chosen, deadline);
            best = Wagons(timed) > Wagons(best) ? timed : best;
            bound = Math.Min(bound, most);
            if (rows.Count == rowsBefore || deadline.HasPassed)
            {
                break;
            }
        }

        return (best, bound);
    }

    private bool HasItsTrains(int group) => problem.Given[group]?.All(ride => solution.Carries(ride.Train)) == true;

    private long Wagons(IEnumerable<int> groups) => groups.Sum(problem.WagonsOf);

    /// <summary>
    /// Returns the chosen groups whose times can hold together, and adds a row for each of the others.
    /// </summary>
    private int[] TakeOrForbid(int[] chosen, Deadline deadline)
    {
        Itinerary[] itineraries = Array.ConvertAll(chosen, group => new Itinerary(group, problem.Given[group]!));
        EventActivityNetwork network = WagonBounds.Relax(problem, solution, itineraries);
        foreach (Itinerary itinerary in itineraries)
        {
            if (network.TryAdd(itinerary) || deadline.HasPassed)
            {
                continue;
            }

            List<TimeConstraint> demands = TimeConstraint.Of(problem, itinerary, network);
            if (ConflictingConstraints.Smallest(network, demands) is ConflictingConstraints conflict)
            {
                int[] groups = [.. conflict.Groups.Union(Diverting(chosen, conflict.Groups))];
                rows.Add(new ChoiceRow(groups, Size: _ => 1, Most: groups.Length - 1));
            }
        }

        return [.. network.Added.Select(itinerary => itinerary.Group)];
    }

    /// <summary>
    /// The chosen groups that call for a detour by a train of these groups, or of its service. The network counts a
    /// detour as the train's own running, but without them it need not be made, so they share in the contradiction.
    /// </summary>
    private IEnumerable<int> Diverting(int[] chosen, IEnumerable<int> groups)
    {
        HashSet<FreightTrain> trains = [];
        foreach (Ride ride in groups.SelectMany(group => problem.Given[group]!))
        {
            trains.UnionWith(ride.Train.Service is Service service ? problem.Services[service] : [ride.Train]);
        }

        return chosen.Where(group =>
            problem.Given[group]!.Any(ride => ride.NeedsDetour && trains.Contains(ride.Train))
        );
    }

    /// <summary>Adds a row for the groups aboard wherever one boards a train that could not take them all.</summary>
    private void AddOverloads(int[] groups)
    {
        ILookup<FreightTrain, (int Group, Ride Ride)> ridesByTrain = groups
            .SelectMany(group => problem.Given[group]!, (group, ride) => (Group: group, Ride: ride))
            .ToLookup(rider => rider.Ride.Train);
        foreach (IGrouping<FreightTrain, (int Group, Ride Ride)> riders in ridesByTrain)
        {
            foreach (int call in riders.Select(rider => rider.Ride.Board).Distinct())
            {
                int[] aboard =
                [
                    .. riders.Where(rider => rider.Ride.Leaves(call)).Select(rider => rider.Group).Distinct(),
                ];
                if (Wagons(aboard) > riders.Key.MaxWagons)
                {
                    rows.Add(new ChoiceRow(aboard, problem.WagonsOf, riders.Key.MaxWagons));
                }
            }
        }
    }

    /// <summary>
    /// The groups with the most wagons that keep the rows, and a bound on those; null if time ran out.
    /// </summary>
    private (int[] Groups, long Bound)? Choose(int[] all, Deadline deadline)
    {
        using Solver solver = LinearPrograms.NewIntegerMaximisation();
        Dictionary<int, Variable> contested = [];
        foreach (int group in rows.SelectMany(row => row.Groups).Distinct())
        {
            contested[group] = solver.MakeBoolVar("");
            solver.Objective().SetCoefficient(contested[group], problem.WagonsOf(group));
        }

        foreach (ChoiceRow row in rows)
        {
            Constraint constraint = solver.MakeConstraint(0, row.Most);
            Array.ForEach(row.Groups, group => constraint.SetCoefficient(contested[group], row.Size(group)));
        }

        if (!solver.SolveInteger(deadline.Share(parameters.ChoiceShare)))
        {
            return null;
        }

        long mostContested = (long)Math.Min(solver.Objective().BestBound() + SolverTolerance, Wagons(contested.Keys));
        int[] chosen = Array.FindAll(all, group =>
            !contested.TryGetValue(group, out Variable? variable) || Math.Round(variable.SolutionValue()) > 0
        );
        return (chosen, Wagons(all.Except(contested.Keys)) + mostContested);
    }

    /// <summary>The sizes of those of some groups that are chosen may add up to at most so much.</summary>
    private sealed record ChoiceRow(int[] Groups, Func<int, long> Size, long Most);
}
