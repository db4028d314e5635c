namespace Highball.Wagons;

/// <summary>The trains that have their times but can't really run, and so carry no wagons.</summary>
/// <param name="Unhauled">The ids of the trains that have no locomotive.</param>
/// <param name="Unrouted">By the id of a train: a station that has no route for it.</param>
internal sealed record StrandedTrains(IReadOnlySet<string> Unhauled, IReadOnlyDictionary<string, string> Unrouted)
{
    public bool Contains(string train) => Unhauled.Contains(train) || Unrouted.ContainsKey(train);
}
