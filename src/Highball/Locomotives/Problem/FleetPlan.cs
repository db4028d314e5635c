using Highball.Model;

namespace Highball.Locomotives;

/// <summary>A valid plan for the locomotives, in which every empty run has its real path.</summary>
/// <param name="Rosters">The rosters of the locomotives that are used.</param>
/// <param name="Unhauled">The haulable trains that the rosters leave unhauled.</param>
/// <param name="Score">The plan's objectives.</param>
internal sealed record FleetPlan(List<RealisedRoster> Rosters, List<int> Unhauled, FleetScore Score)
{
    /// <summary>Stands in until there is a plan. Every plan is better.</summary>
    public static FleetPlan None => new([], [], new FleetScore(new UnhauledLoad(decimal.MaxValue, 0, 0), 0, 0));

    public static FleetPlan Of(List<RealisedRoster> rosters, List<int> unhauled, RosterProblem problem)
    {
        FleetScore score = new(problem.LoadOf(unhauled), rosters.Count, rosters.Sum(roster => roster.EmptyMetres));
        return new FleetPlan(rosters, unhauled, score);
    }

    public List<TripSequence> Sequences() => Rosters.ConvertAll(roster => roster.Sequence);
}
