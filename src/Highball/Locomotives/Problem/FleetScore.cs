using Highball.Model;

namespace Highball.Locomotives;

/// <summary>The objectives, with the most important first.</summary>
/// <param name="Unhauled">The haulable trains that are not hauled.</param>
/// <param name="Used">The locomotives that haul at least one trip.</param>
/// <param name="EmptyMetres">The distance that locomotives ride with trains or run light.</param>
internal readonly record struct FleetScore(UnhauledLoad Unhauled, int Used, long EmptyMetres)
{
    private const decimal MetresPerKm = 1000;

    public decimal EmptyKm => EmptyMetres / MetresPerKm;

    /// <summary>The score by the first two objectives alone.</summary>
    public FleetScore WithoutEmptyRunning() => this with { EmptyMetres = 0 };

    public bool IsBetterThan(FleetScore other) => InOrderOfImportance().CompareTo(other.InOrderOfImportance()) < 0;

    /// <summary>A key that sorts scores from the best to the worst.</summary>
    public ((decimal, long, int) Unhauled, int Used, long EmptyMetres) InOrderOfImportance() =>
        (Unhauled.InOrderOfImportance(), Used, EmptyMetres);
}
