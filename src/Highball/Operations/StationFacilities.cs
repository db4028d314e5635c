using Highball.Model;

namespace Highball.Operations;

/// <summary>What the rules allow at one station, for every train alike.</summary>
/// <param name="Room">How many trains may be present at once; null for no limit.</param>
/// <param name="LoopLengthM">The longest train that may stand there between its ends; null for no limit.</param>
/// <param name="ExchangeTime">
/// The least and the most seconds from a wagon group's arrival until it leaves again.
/// </param>
/// <param name="AllowsReversing">Whether a planned train may leave the way it came.</param>
/// <param name="AllowsLocomotiveChange">Whether a locomotive can join or leave a train between its ends.</param>
/// <param name="IsDepot">Whether locomotives can be maintained there.</param>
internal sealed record StationFacilities(
    int? Room,
    decimal? LoopLengthM,
    Interval ExchangeTime,
    bool AllowsReversing,
    bool AllowsLocomotiveChange,
    bool IsDepot
)
{
    public static StationFacilities Of(Station station, Settings settings) =>
        new(
            station.Tracks,
            station.LoopLengthM,
            new Interval(
                station.LeastExchangeSeconds ?? settings.LeastExchangeSeconds,
                station.MostExchangeSeconds ?? settings.MostExchangeSeconds
            ),
            station.AllowsReversing,
            station.AllowsLocoChange,
            station.IsDepot
        );
}
