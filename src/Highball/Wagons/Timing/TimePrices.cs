namespace Highball.Wagons;

/// <summary>What a second costs in the search for the best times.</summary>
/// <param name="Transit">The price of a wagon-second in transit.</param>
/// <param name="Standing">The price of a wagon-second at an exchange.</param>
/// <param name="Journey">The price of a second of a train's journey.</param>
internal readonly record struct TimePrices(long Transit, long Standing, long Journey)
{
    /// <summary>A second of journey costs so much that a shift's share of it is a whole number too.</summary>
    private const long JourneyPrice = 100;

    /// <summary>
    /// Prices at which one wagon-second outweighs a second of all these requests' journeys and shifts.
    /// </summary>
    public static TimePrices TransitFirst(FreightTrain[] requests)
    {
        decimal seconds = requests.Sum(train => 1 + (train.Route!.Rules.Preference?.CostPerSecond ?? 0));
        return new TimePrices(Transit: JourneyPrice * (1 + (long)Math.Ceiling(seconds)), Standing: 0, JourneyPrice);
    }
}
