namespace Highball.Wagons;

/// <summary>What a second costs in the search for the best times.</summary>
/// <param name="Transit">The price of a wagon-second in transit.</param>
/// <param name="Standing">The price of a wagon-second at an exchange.</param>
/// <param name="Journey">The price of a second of a train's journey.</param>
internal readonly record struct TimePrices(long Transit, long Standing, long Journey)
{
    /// <summary>Prices at which one wagon-second outweighs a second of the journeys of so many trains.</summary>
    public static TimePrices TransitFirst(int trains) => new(Transit: trains + 1, Standing: 0, Journey: 1);
}
