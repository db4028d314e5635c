namespace Highball.Wagons;

/// <summary>What a move of the search may make worse. No move may lose weight of trains.</summary>
internal enum Tolerance
{
    None,
    MoreTime,
    FewerWagons,
}

/// <summary>
/// The objectives in their order: weight run, wagons delivered, their seconds in transit, and journey time, which
/// includes what the shifts from preferred departures count as.
/// </summary>
internal readonly record struct WagonScore(decimal Weight, long Wagons, long Transit, long Journey)
{
    public bool IsBetterThan(WagonScore other) =>
        (Weight, Wagons, -Transit, -Journey).CompareTo((other.Weight, other.Wagons, -other.Transit, -other.Journey))
        > 0;

    /// <summary>Whether it runs more weight, or else delivers more wagons, whatever the times.</summary>
    public bool CarriesMoreThan(WagonScore other) => (Weight, Wagons).CompareTo((other.Weight, other.Wagons)) > 0;

    public bool IsAcceptableAfter(WagonScore before, Tolerance tolerance) =>
        tolerance switch
        {
            Tolerance.FewerWagons => Weight >= before.Weight,
            Tolerance.MoreTime => !before.CarriesMoreThan(this),
            _ => !before.IsBetterThan(this),
        };
}
