namespace Highball.Operations;

/// <summary>When a request would like to leave, and what it costs if it leaves at another time.</summary>
/// <param name="time">The preferred departure.</param>
/// <param name="costPerSecond">The seconds of journey time that each second of shift counts as; above zero.</param>
internal sealed class DeparturePreference(int time, decimal costPerSecond)
{
    private readonly ExactRatio ratio = new(costPerSecond, 1);

    public int Time => time;

    public decimal CostPerSecond => costPerSecond;

    /// <summary>Whether a train would rather leave on time and wait on its way than leave late.</summary>
    public bool OutweighsJourneyTime { get; } = costPerSecond > 1;

    /// <summary>The whole seconds of journey time that leaving at this time counts as, rounded down.</summary>
    public int CostOf(int departure) => ratio.Floor(Math.Abs(departure - time));

    /// <summary>An interval that holds every departure that costs at most so much.</summary>
    public Interval DeparturesCostingAtMost(int cost)
    {
        int reach = (int)Math.Min(Math.Ceiling((cost + 1.0) / (double)costPerSecond), Seconds.Endless);
        return new Interval(time - reach, time + reach);
    }
}
