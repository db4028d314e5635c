using Highball.Model;

namespace Highball.Locomotives;

/// <summary>Says why a train is not hauled, and what would change that.</summary>
/// <param name="problem">The trips and the fleet.</param>
/// <param name="reachable">What is proved of each trip.</param>
/// <param name="sequences">The plan.</param>
internal sealed class UnhauledReasons(RosterProblem problem, ReachableTrips reachable, List<TripSequence> sequences)
{
    private readonly Dictionary<int, TripSequence> sequencesByStart = sequences
        .Where(_ => !problem.SizesFleet)
        .ToDictionary(sequence => sequence.Start);

    public UnhauledTrain Explain(int train)
    {
        TrainToHaul freight = problem.Trains[train];
        (UnhauledReason reason, string explanation) = ByClass(freight)
            ?? First(freight, ByHaul)
            ?? First(freight, ByLength)
            ?? First(freight, ByReach)
            ?? ByOthers(freight);
        return new(freight.Train.Id, reason, explanation);
    }

    private static (UnhauledReason, string)? First(TrainToHaul freight, Func<int, (UnhauledReason, string)?> cause) =>
        freight.Trips.Select(cause).FirstOrDefault(found => found is not null);

    private static string Wanted(Traction traction) =>
        Words.Count(traction.Locomotives, "locomotive")
        + (traction.Classes.Count > 0 ? $" of class {string.Join(" or ", traction.Classes)}" : "");

    private Station StationAt(int index) => problem.Scenario.Network.Stations[index];

    private string Stretch(int trip) =>
        $"from {StationAt(problem.Trips[trip].From)} to {StationAt(problem.Trips[trip].To)}";

    private (UnhauledReason, string)? ByClass(TrainToHaul freight)
    {
        int count = problem.Types.Where(type => type.Suits(freight.Traction)).Sum(type => type.Locomotives.Length);
        return problem.SizesFleet || count >= freight.Traction.Locomotives
            ? null
            : (
                UnhauledReason.Class,
                $"It needs {Wanted(freight.Traction)}, and the fleet has {(count == 0 ? "none" : count)}. Add to the locomotives table, or remove that table to have the fleet sized."
            );
    }

    private (UnhauledReason, string)? ByHaul(int trip)
    {
        Traction traction = problem.Trains[problem.Trips[trip].Train].Traction;
        int count = problem
            .TypesFor(trip)
            .Sum(type => problem.SizesFleet ? traction.Locomotives : type.Locomotives.Length);
        if (count >= traction.Locomotives)
        {
            return null;
        }

        Section? bare = Array.Find(problem.Sections[trip], section =>
            !problem.Types.Any(type => type.Suits(traction) && type.Territory.Haul?.Sections.Contains(section) != false)
        );
        return (
            UnhauledReason.Haul,
            bare is not null
                ? $"It needs {Wanted(traction)}, and none has {bare} on its haul. Add that section to a haul."
            : count == 0
                ? $"No one haul reaches {Stretch(trip)}, and locomotives can't change between. Extend a haul, or let the train stand at a loco_change station where two meet."
            : $"It needs {Wanted(traction)}, and only {count} may run {Stretch(trip)}. Put more on a haul that reaches so far."
        );
    }

    private (UnhauledReason, string)? ByLength(int trip) =>
        problem.Trips[trip].Seconds <= problem.MaintenanceInterval
            ? null
            : (
                UnhauledReason.Maintenance,
                $"It takes {Words.Duration(problem.Trips[trip].Seconds)} {Stretch(trip)} with no change of locomotives, and one may move for only {Words.Duration(problem.MaintenanceInterval)} after a maintenance. Let it stand at a loco_change station on the way."
            );

    private (UnhauledReason, string)? ByReach(int index)
    {
        Trip trip = problem.Trips[index];
        if (reachable.Maintained[index])
        {
            return null;
        }

        if (reachable.InTime[index])
        {
            bool hasDepot = problem.TypesFor(index).Any(type => type.Territory.DepotCount > 0);
            return (
                UnhauledReason.Maintenance,
                $"Every locomotive that could haul it {Stretch(index)} would be overdue for maintenance before it arrives at {new Time(trip.Arrival)}, "
                    + (
                        hasDepot
                            ? "and none can be maintained in time. Provide one that was maintained later, or a nearer depot."
                            : "and their hauls have no depot. Give the haul a depot."
                    )
            );
        }

        (int ready, int locomotive) = problem
            .TypesFor(index)
            .SelectMany(type => type.Locomotives, (type, l) => (Ready(type, problem.StartOf(l), trip.From), l))
            .Min();
        Locomotive nearest = problem.Fleet[locomotive];
        return (
            UnhauledReason.Unreachable,
            ready >= RosterProblem.Never
                ? $"No locomotive that may haul it has a way to {StationAt(trip.From)}. Place one there, or give it a route or a path."
                : $"It leaves {StationAt(trip.From)} at {new Time(trip.Departure)}. The first locomotive, {nearest.Id} from {nearest.Station}, can be ready there at {new Time(ready)} at best. Run it later, or place a locomotive nearer."
        );
    }

    private int Ready(LocomotiveType type, int before, int station) =>
        type.Territory.EarliestArrivals[before][type.Territory.TerminalAt[station]] + problem.Turnaround;

    /// <summary>
    /// Names what the locomotives that could be in time do instead, on the trip where fewest are free.
    /// </summary>
    private (UnhauledReason, string) ByOthers(TrainToHaul freight)
    {
        (int trip, List<string> busy, int _) = freight.Trips.Select(Rivals).MinBy(rivals => rivals.Free);
        return (
            UnhauledReason.Busy,
            $"It needs {Wanted(freight.Traction)} {Stretch(trip)}, leaving at {new Time(problem.Trips[trip].Departure)}. "
                + (
                    busy.Count > 0
                        ? $"Those that could haul it are needed for other trains: {Words.List(busy, 5)}. "
                        : "Too few could be found that are there in time and not overdue for maintenance. "
                )
                + $"{(freight.Traction.Locomotives > 1 ? "More" : "One more")} at {StationAt(problem.Trips[trip].From)} would be needed, or other times for the trains."
        );
    }

    private (int Trip, List<string> Busy, int Free) Rivals(int index)
    {
        Trip trip = problem.Trips[index];
        List<(int Distance, string Text)> busy = [];
        int free = 0;
        foreach (
            (LocomotiveType type, int start) in problem
                .TypesFor(index)
                .SelectMany(type => type.Locomotives, (type, l) => (type, problem.StartOf(l)))
        )
        {
            int[] trips = sequencesByStart.GetValueOrDefault(start)?.Trips ?? [];
            int next = Optimization.SortedNumbers.FirstAtLeast(trips, index);
            int before = next == 0 ? start : trips[next - 1];
            int rival =
                Ready(type, before, trip.From) > trip.Departure ? before
                : next < trips.Length
                && Ready(type, index, problem.Trips[trips[next]].From) > problem.Trips[trips[next]].Departure
                    ? trips[next]
                : Trip.None;
            free += rival == Trip.None ? 1 : 0;
            if (rival != Trip.None && rival != start)
            {
                Trip other = problem.Trips[rival];
                busy.Add(
                    (
                        (other.From == trip.From || other.To == trip.From ? 0 : RosterProblem.Never)
                            + Math.Abs(other.Departure - trip.Departure),
                        $"{problem.Fleet[start - problem.TripCount].Id} for {problem.Trains[other.Train].Train}"
                    )
                );
            }
        }

        return (index, [.. busy.OrderBy(rival => rival.Distance).Select(rival => rival.Text)], free);
    }
}
