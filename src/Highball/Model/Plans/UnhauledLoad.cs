namespace Highball.Model;

/// <summary>
/// What some freight trains amount to if they are left unhauled, with the most important figure first.
/// </summary>
/// <param name="Weight">Their weight. A fixed train weighs as much as a request that gives no weight.</param>
/// <param name="Wagons">The wagons of groups that ride with each of them, added up.</param>
/// <param name="Trains">Their number.</param>
internal readonly record struct UnhauledLoad(decimal Weight, long Wagons, int Trains)
{
    public const decimal WeightOfFixedTrain = 1;

    public static UnhauledLoad None => default;

    public UnhauledLoad Plus(UnhauledLoad other) =>
        new(Weight + other.Weight, Wagons + other.Wagons, Trains + other.Trains);

    public UnhauledLoad Minus(UnhauledLoad other) =>
        new(Weight - other.Weight, Wagons - other.Wagons, Trains - other.Trains);

    public bool IsLessThan(UnhauledLoad other) => InOrderOfImportance().CompareTo(other.InOrderOfImportance()) < 0;

    /// <summary>A key that sorts loads from the least to the greatest.</summary>
    public (decimal Weight, long Wagons, int Trains) InOrderOfImportance() => (Weight, Wagons, Trains);
}
