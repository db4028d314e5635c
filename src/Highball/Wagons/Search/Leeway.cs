using Highball.Model;
using Highball.Operations;

namespace Highball.Wagons;

/// <summary>How far an itinerary may count on the timetable changing.</summary>
/// <param name="Seconds">How far requests may move in their windows. If at all, they may make new stands.</param>
/// <param name="NewStand">The seconds that a new stand counts for, since it holds up all other wagons.</param>
internal readonly record struct Leeway(int Seconds, int NewStand)
{
    public static Leeway None => default;

    /// <summary>
    /// All that any plan of the same trains could do, whatever the loads and the longest waits. The result is a bound.
    /// </summary>
    public static Leeway Any => new(Time.Horizon + 1, NewStand: 0);

    public bool IsAny => Seconds > Time.Horizon;

    /// <summary>Whether the itinerary may take trains that carry no wagons now, such as those that don't run.</summary>
    public bool TakesIdleTrains { get; init; }

    /// <summary>
    /// Requests may move anywhere in their windows, but the present loads and the longest waits hold.
    /// </summary>
    public static Leeway WholeWindows(OperatingModel model) =>
        new(Time.Horizon, WagonParameters.Default.NewStandCost * model.LeastStand(StandPurpose.Shunting));
}
