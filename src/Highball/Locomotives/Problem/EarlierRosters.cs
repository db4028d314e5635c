using Highball.Model;

namespace Highball.Locomotives;

/// <summary>
/// An earlier plan's rosters, those of its light engines that could still run, and its unhauled trains.
/// </summary>
internal sealed record EarlierFleet(
    IReadOnlyList<Roster> Rosters,
    IReadOnlyList<Train> Lights,
    IReadOnlyList<string> Unhauled
)
{
    /// <summary>Whether users have seen its names, or it is only a step on the way to this plan.</summary>
    public bool HasNames { get; init; } = true;
}

/// <summary>Carries rosters over to a timetable that may have changed since.</summary>
internal static class EarlierRosters
{
    /// <summary>A chain for each roster, of its legs that are still there. The chains may have faults.</summary>
    public static List<TripSequence> Chains(RosterProblem problem, IEnumerable<Roster> rosters)
    {
        Dictionary<string, TrainToHaul> trains = problem.Trains.ToDictionary(train => train.Train.Id);
        Dictionary<string, int> fleet = problem
            .Fleet.Index()
            .ToDictionary(given => given.Item.Id, given => given.Index);
        (int[] held, List<TripSequence> chains) = (new int[problem.LegCount], []);
        foreach (Roster roster in rosters.Where(roster => problem.IsSized || fleet.ContainsKey(roster.Locomotive)))
        {
            int[] legs =
            [
                .. roster
                    .Duties.Where(duty => duty.Activity == Activity.Haul && trains.ContainsKey(duty.Train ?? ""))
                    .SelectMany(duty => LegsOf(duty, trains[duty.Train!], problem))
                    .Where(leg => held[leg] < problem.Need(leg))
                    .Distinct()
                    .Order(),
            ];
            LocomotiveType? type = problem.IsSized
                ? problem.Types.MaxBy(type =>
                    (legs.Count(leg => type.MayHaul[leg]), (type.Class, type.Territory.Haul?.Id) == roster.Type)
                )
                : Array.Find(problem.Types, type => type.Locomotives.Contains(fleet[roster.Locomotive]));
            if (type is not null && Array.FindAll(legs, leg => type.MayHaul[leg]) is [_, ..] own)
            {
                Array.ForEach(own, leg => held[leg]++);
                chains.Add(new(type, problem.IsSized ? Trip.None : problem.StartOf(fleet[roster.Locomotive]), own));
            }
        }

        return chains;
    }

    /// <summary>The legs that are yet to be given to locomotives, once for each.</summary>
    public static IEnumerable<int> Loose(RosterProblem problem, List<TripSequence> chains)
    {
        Dictionary<int, int> held = chains.SelectMany(chain => chain.Legs).CountBy(leg => leg).ToDictionary();
        return Enumerable
            .Range(0, problem.LegCount)
            .Where(leg => problem.IsOpen[problem.Legs[leg].Train])
            .SelectMany(leg => Enumerable.Repeat(leg, problem.Need(leg) - held.GetValueOrDefault(leg)));
    }

    /// <summary>
    /// For a sized fleet: each chain is named like the earlier roster that shares the most trains with it.
    /// </summary>
    public static string[] Names(RosterProblem problem, TripSequence[] chains)
    {
        ILookup<string?, string> haulers = (problem.Earlier is { HasNames: true } earlier ? earlier.Rosters : [])
            .SelectMany(
                roster => roster.Duties.Where(duty => duty.Activity == Activity.Haul),
                (roster, duty) => (duty.Train, roster.Locomotive)
            )
            .ToLookup(pair => pair.Train, pair => pair.Locomotive);
        (string?[] names, HashSet<string> taken) = (new string?[chains.Length], []);
        foreach (
            (int index, string name, _) in chains
                .SelectMany(
                    (chain, index) =>
                        chain
                            .Legs.SelectMany(leg => haulers[problem.Trains[problem.Legs[leg].Train].Train.Id])
                            .CountBy(name => name)
                            .Select(shared => (index, shared.Key, shared.Value))
                )
                .OrderByDescending(match => match.Value)
        )
        {
            names[index] ??= taken.Add(name) ? name : null;
        }

        Queue<string> free = new(Enumerable.Range(1, 2 * chains.Length).Select(number => $"L{number}").Except(taken));
        return Array.ConvertAll(names, name => name ?? free.Dequeue());
    }

    /// <summary>
    /// A train may pass a station twice, so the duty begins where the departure is nearest to what it was.
    /// </summary>
    private static IEnumerable<int> LegsOf(Duty duty, TrainToHaul train, RosterProblem problem)
    {
        int? first = train
            .Legs.Where(leg => problem.Legs[leg].From == duty.From.Index)
            .Select(leg => (int?)leg)
            .MinBy(leg => Math.Abs(problem.Legs[leg!.Value].Departure - duty.Start.Seconds));
        int[] onward = [.. train.Legs.SkipWhile(leg => leg != first)];
        int? last = onward
            .Index()
            .Where(leg => problem.Legs[leg.Item].To == duty.To.Index)
            .OrderBy(leg => Math.Abs(problem.Legs[leg.Item].Arrival - duty.End.Seconds))
            .Select(leg => (int?)leg.Index)
            .FirstOrDefault();
        return onward.Take((last + 1) ?? 0);
    }
}
