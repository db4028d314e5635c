using Highball.Occupation;
using Highball.Optimization;

namespace Highball.Pathfinding;

/// <summary>
/// Lets a search run through planned trains at a price in seconds, to find which few are best moved. Each train's price
/// is drawn anew for each search, so that repeated searches try different trains.
/// </summary>
internal sealed class DisplacementPenalties(Traffic fixedTrains, int requests)
{
    /// <summary>A train that may not be displaced.</summary>
    public const int Barred = -1;

    private readonly bool[] barred = new bool[requests];
    private ulong salt;
    private int typical;

    /// <summary>What must be avoided at any price.</summary>
    public Traffic FixedTrains => fixedTrains;

    /// <summary>The price of using a station that planned trains have filled.</summary>
    public int FullStation { get; private set; }

    public void Draw(Rng rng, int typicalSeconds)
    {
        (salt, typical) = (rng.NextBits(), typicalSeconds);
        FullStation = rng.Between(typical / 2, 3 * typical);
    }

    public void Bar(int request, bool isBarred) => barred[request] = isBarred;

    /// <summary>The price of displacing all of these trains on one section.</summary>
    public int Of(List<int> owners) => owners.Exists(owner => Of(owner) == Barred) ? Barred : owners.Sum(Of);

    /// <summary>The price of displacing a train on one section.</summary>
    public int Of(int owner)
    {
        if (!Owners.IsPlanned(owner) || barred[owner])
        {
            return Barred;
        }

        int draw = unchecked((int)(Rng.Mix(salt + (ulong)owner) & 255));
        return 1 + (typical * (32 + draw) / 160);
    }
}
