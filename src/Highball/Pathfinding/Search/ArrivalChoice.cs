using Highball.Operations;

namespace Highball.Pathfinding;

/// <summary>
/// The paths of one label at the destination, with their exact costs: the journey from a rounded departure, any
/// penalties, and the shift from the preferred departure.
/// </summary>
/// <param name="Label">The label.</param>
/// <param name="Rules">The train's rules.</param>
/// <param name="Penalty">The penalties that the label's cost holds. Only a preferred departure needs them.</param>
internal readonly record struct ArrivalChoice(PathLabel Label, TrainRules Rules, int Penalty = 0)
{
    /// <summary>The arrival that costs least, and the earliest of those.</summary>
    public int Cheapest
    {
        get
        {
            int round = Rules.RoundSeconds;
            int best = Cheaper(Label.From, EarliestQuickest);
            if (Rules.Preference is DeparturePreference preference)
            {
                best = Cheaper(best, ArrivalAfter(Rounding.Down(preference.Time - Penalty, round)));
                best = Cheaper(best, ArrivalAfter(Rounding.Up(preference.Time - Penalty, round)));
            }

            return best;
        }
    }

    /// <summary>The first arrival that loses no time to the rounding. No journey of the label is shorter.</summary>
    public int EarliestQuickest => ArrivalAfter(Rounding.Up(Label.From - Label.LeastCost, Rules.RoundSeconds));

    /// <summary>The first arrival of the latest departure. No journey of the label is shorter.</summary>
    public int LatestQuickest => ArrivalAfter(ClockStartFor(Label.To));

    /// <summary>The journey time of the path that arrives at this time, with its penalties.</summary>
    public int JourneyAt(int arrival) => arrival - ClockStartFor(arrival);

    /// <summary>The whole cost of the path that arrives at this time.</summary>
    public int CostAt(int arrival) => JourneyAt(arrival) + Rules.ShiftCost(ClockStartFor(arrival) + Penalty);

    /// <summary>The departure of the path that arrives at this time, less its penalties.</summary>
    public int ClockStartFor(int arrival) => Rounding.Down(arrival - Label.CostAt(arrival), Rules.RoundSeconds);

    /// <summary>The first arrival of the path whose clock starts nearest to this time.</summary>
    private int ArrivalAfter(int clockStart) =>
        Math.Max(Label.From, Math.Min(clockStart, ClockStartFor(Label.To)) + Label.LeastCost);

    private int Cheaper(int arrival, int other) => CostAt(other) < CostAt(arrival) ? other : arrival;
}
