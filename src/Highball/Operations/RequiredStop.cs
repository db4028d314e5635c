using Highball.Model;

namespace Highball.Operations;

/// <summary>A commercial stop, as the planners keep it.</summary>
/// <param name="Station">The station's index.</param>
/// <param name="LeastSeconds">The least stand, which is at least the train's shortest.</param>
/// <param name="Within">The train arrives and leaves within this interval.</param>
internal sealed record RequiredStop(int Station, int LeastSeconds, Interval Within)
{
    /// <summary>What the stop is for, in the user's words; null if the scenario does not say.</summary>
    public string? Purpose { get; init; }

    public static RequiredStop Of(CommercialStop stop, int shortestStand) =>
        new(
            stop.Station.Index,
            Math.Max(stop.StandSeconds, shortestStand),
            new Interval(stop.Earliest?.Seconds ?? 0, stop.Latest?.Seconds ?? Time.Horizon)
        )
        {
            Purpose = stop.Purpose,
        };

    public bool IsMadeBy(int station, Interval stay) =>
        station == Station && stay.Length >= LeastSeconds && Within.From <= stay.From && stay.To <= Within.To;
}
