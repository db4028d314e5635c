namespace Highball.Capacity;

/// <summary>An element's dual price: the most that each further unit of its capacity can add to the flow.</summary>
internal readonly record struct ElementPrice(int Element, double Price);

/// <summary>
/// What the network carries at some capacities, with a dual solution that bounds what it carries at any capacities: no
/// more than the constant, and each priced element's capacity times its price.
/// </summary>
internal sealed record Appraisal(double Value, double Constant, ElementPrice[] Prices)
{
    public double BoundAt(double[] capacities) =>
        Constant + Prices.Sum(priced => priced.Price * capacities[priced.Element]);

    /// <summary>A text that is the same for appraisals with the same prices.</summary>
    public string PricesKey() => string.Join(' ', Prices.Select(priced => (priced.Element, priced.Price)));
}
