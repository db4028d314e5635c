using Highball.Occupation;
using Highball.Optimization;

namespace Highball.Pathfinding;

/// <summary>
/// Lets a search run through planned trains at a penalty in seconds, to find which few are best moved. Each train's
/// penalty is drawn anew for each search, so that repeated searches try different trains.
/// </summary>
/// <param name="fixedTrains">The traffic that no penalty lets a path run through.</param>
/// <param name="plannedCount">The number of planned trains.</param>
internal sealed class DisplacementPenalties(Traffic fixedTrains, int plannedCount)
{
    /// <summary>In place of a penalty, this marks a train that may not be displaced.</summary>
    public const int Immovable = -1;

    // A train's penalty is from 32/160 to 287/160 of the typical one, by eight random bits.
    private const int LeastPenaltyParts = 32;
    private const int TypicalPenaltyParts = 160;
    private const ulong RandomPartsMask = 255;

    // The penalty for a full station is from half the typical one to this many times it.
    private const int MostFullStationFactor = 3;

    private readonly bool[] isImmovable = new bool[plannedCount];
    private ulong salt;
    private int typical;

    public Traffic FixedTrains => fixedTrains;

    /// <summary>The penalty for using a station that planned trains have filled.</summary>
    public int FullStation { get; private set; }

    /// <summary>Draws new penalties around a typical one.</summary>
    public void Draw(Rng rng, int typicalSeconds)
    {
        salt = rng.NextBits();
        typical = typicalSeconds;
        FullStation = rng.Between(typical / 2, MostFullStationFactor * typical);
    }

    public void SetImmovable(int owner, bool immovable) => isImmovable[owner] = immovable;

    /// <summary>The penalty for displacing all of these trains on one section, or <see cref="Immovable"/>.</summary>
    public int Of(List<int> owners) => owners.Exists(owner => Of(owner) == Immovable) ? Immovable : owners.Sum(Of);

    /// <summary>The penalty for displacing a train on one section, or <see cref="Immovable"/>.</summary>
    public int Of(int owner)
    {
        if (!Owners.IsPlanned(owner) || isImmovable[owner])
        {
            return Immovable;
        }

        int randomParts = unchecked((int)(Rng.Mix(salt + (ulong)owner) & RandomPartsMask));
        return 1 + (typical * (LeastPenaltyParts + randomParts) / TypicalPenaltyParts);
    }
}
