using Highball.Model;
using Highball.Operations;

namespace Highball.Locomotives;

/// <summary>Says why a train is not hauled, and what would change that.</summary>
/// <param name="problem">The legs and the fleet.</param>
/// <param name="inTime">By leg: false if it is proved that no locomotive can be there in time.</param>
/// <param name="maintained">By leg: false if it is proved that none can haul it without being overdue.</param>
/// <param name="chains">The plan.</param>
internal sealed class UnhauledReasons(
    RosterProblem problem,
    bool[] inTime,
    bool[] maintained,
    List<TripSequence> chains
)
{
    private readonly Dictionary<int, TripSequence> chainsByStart = chains
        .Where(_ => !problem.IsSized)
        .ToDictionary(chain => chain.Start);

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
        freight.Legs.Select(cause).FirstOrDefault(found => found is not null);

    private static string Wanted(Traction traction) =>
        Words.Count(traction.Locomotives, "locomotive")
        + (traction.Classes.Count > 0 ? $" of class {string.Join(" or ", traction.Classes)}" : "");

    private Station StationAt(int index) => problem.Scenario.Network.Stations[index];

    private string Stretch(int leg) => $"from {StationAt(problem.Legs[leg].From)} to {StationAt(problem.Legs[leg].To)}";

    private (UnhauledReason, string)? ByClass(TrainToHaul freight)
    {
        int count = problem.Types.Where(type => type.Suits(freight.Traction)).Sum(type => type.Locomotives.Length);
        return problem.IsSized || count >= freight.Traction.Locomotives
            ? null
            : (
                UnhauledReason.Class,
                $"It needs {Wanted(freight.Traction)}, and the fleet has {(count == 0 ? "none" : count)}. Add to the locomotives table, or remove that table to have the fleet sized."
            );
    }

    private (UnhauledReason, string)? ByHaul(int leg)
    {
        Traction traction = problem.Trains[problem.Legs[leg].Train].Traction;
        int count = problem.TypesFor(leg).Sum(type => problem.IsSized ? traction.Locomotives : type.Locomotives.Length);
        if (count >= traction.Locomotives)
        {
            return null;
        }

        Section? bare = Array.Find(problem.Sections[leg], section =>
            !problem.Types.Any(type => type.Suits(traction) && type.Territory.Haul?.Sections.Contains(section) != false)
        );
        return (
            UnhauledReason.Haul,
            bare is not null
                ? $"It needs {Wanted(traction)}, and none has {bare} on its haul. Add that section to a haul."
            : count == 0
                ? $"No one haul reaches {Stretch(leg)}, and locomotives can't change between. Extend a haul, or let the train stand at a loco_change station where two meet."
            : $"It needs {Wanted(traction)}, and only {count} may run {Stretch(leg)}. Put more on a haul that reaches so far."
        );
    }

    private (UnhauledReason, string)? ByLength(int leg) =>
        problem.Legs[leg].Seconds <= problem.Interval
            ? null
            : (
                UnhauledReason.Maintenance,
                $"It takes {Words.Duration(problem.Legs[leg].Seconds)} {Stretch(leg)} with no change of locomotives, and one may move for only {Words.Duration(problem.Interval)} after a maintenance. Let it stand at a loco_change station on the way."
            );

    private (UnhauledReason, string)? ByReach(int index)
    {
        Trip leg = problem.Legs[index];
        if (maintained[index])
        {
            return null;
        }

        if (inTime[index])
        {
            bool hasDepot = problem.TypesFor(index).Any(type => type.Territory.DepotCount > 0);
            return (
                UnhauledReason.Maintenance,
                $"Every locomotive that could haul it {Stretch(index)} would be overdue for maintenance before it arrives at {new Time(leg.Arrival)}, "
                    + (
                        hasDepot
                            ? "and none can be maintained in time. Provide one that was maintained later, or a nearer depot."
                            : "and their hauls have no depot. Give the haul a depot."
                    )
            );
        }

        (int ready, int locomotive) = problem
            .TypesFor(index)
            .SelectMany(type => type.Locomotives, (type, l) => (Ready(type, problem.StartOf(l), leg.From), l))
            .Min();
        Locomotive nearest = problem.Fleet[locomotive];
        return (
            UnhauledReason.Unreachable,
            ready >= RosterProblem.Never
                ? $"No locomotive that may haul it has a way to {StationAt(leg.From)}. Place one there, or give it a route or a path."
                : $"It leaves {StationAt(leg.From)} at {new Time(leg.Departure)}. The first locomotive, {nearest.Id} from {nearest.Station}, can be ready there at {new Time(ready)} at best. Run it later, or place a locomotive nearer."
        );
    }

    private int Ready(LocomotiveType type, int before, int station) =>
        type.Territory.Earliest[before][type.Territory.YardAt[station]] + problem.Turnaround;

    /// <summary>
    /// Names what the locomotives that could be in time do instead, on the leg where fewest are free.
    /// </summary>
    private (UnhauledReason, string) ByOthers(TrainToHaul freight)
    {
        (int leg, List<string> busy, int _) = freight.Legs.Select(Rivals).MinBy(rivals => rivals.Free);
        return (
            UnhauledReason.Busy,
            $"It needs {Wanted(freight.Traction)} {Stretch(leg)}, leaving at {new Time(problem.Legs[leg].Departure)}. "
                + (
                    busy.Count > 0
                        ? $"Those that could haul it are needed for other trains: {Words.List(busy, 5)}. "
                        : "Too few could be found that are there in time and not overdue for maintenance. "
                )
                + $"{(freight.Traction.Locomotives > 1 ? "More" : "One more")} at {StationAt(problem.Legs[leg].From)} would be needed, or other times for the trains."
        );
    }

    private (int Leg, List<string> Busy, int Free) Rivals(int index)
    {
        Trip leg = problem.Legs[index];
        List<(int Distance, string Text)> busy = [];
        int free = 0;
        foreach (
            (LocomotiveType type, int start) in problem
                .TypesFor(index)
                .SelectMany(type => type.Locomotives, (type, l) => (type, problem.StartOf(l)))
        )
        {
            int[] legs = chainsByStart.GetValueOrDefault(start)?.Legs ?? [];
            int next = Optimization.SortedNumbers.FirstAtLeast(legs, index);
            int before = next == 0 ? start : legs[next - 1];
            int rival =
                Ready(type, before, leg.From) > leg.Departure ? before
                : next < legs.Length
                && Ready(type, index, problem.Legs[legs[next]].From) > problem.Legs[legs[next]].Departure
                    ? legs[next]
                : Trip.None;
            free += rival == Trip.None ? 1 : 0;
            if (rival != Trip.None && rival != start)
            {
                Trip other = problem.Legs[rival];
                busy.Add(
                    (
                        (other.From == leg.From || other.To == leg.From ? 0 : RosterProblem.Never)
                            + Math.Abs(other.Departure - leg.Departure),
                        $"{problem.Fleet[start - problem.LegCount].Id} for {problem.Trains[other.Train].Train}"
                    )
                );
            }
        }

        return (index, [.. busy.OrderBy(rival => rival.Distance).Select(rival => rival.Text)], free);
    }
}
