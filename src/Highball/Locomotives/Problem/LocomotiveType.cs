using Highball.Model;

namespace Highball.Locomotives;

/// <summary>The locomotives of one class on one haul. They differ only in where and how they start.</summary>
internal sealed class LocomotiveType(string? ofClass, Territory territory, int[] locomotives, bool[] mayHaul)
{
    public string? Class => ofClass;

    public Territory Territory => territory;

    /// <summary>Their positions in the given fleet; empty in a fleet that is being sized.</summary>
    public int[] Locomotives => locomotives;

    /// <summary>By leg. It is false for every leg of a train that nothing could haul.</summary>
    public bool[] MayHaul => mayHaul;

    public bool SharesLegWith(LocomotiveType other) =>
        Array.Exists(territory.Legs, leg => mayHaul[leg] && other.MayHaul[leg]);

    public bool Suits(Traction traction) => traction.Classes.Count == 0 || traction.Classes.Contains(ofClass);
}

/// <summary>
/// Types that are joined by legs which more than one of them may haul. Each pool has its own legs, and its own bounds.
/// </summary>
internal sealed record Pool(LocomotiveType[] Types, int[] Legs)
{
    public static Pool[] Of(LocomotiveType[] types)
    {
        List<Pool> pools = [];
        foreach (LocomotiveType type in types)
        {
            int[] legs = [.. type.Territory.Legs.Where(leg => type.MayHaul[leg])];
            Pool[] joined = [.. pools.Where(pool => pool.Types.Any(type.SharesLegWith))];
            pools.RemoveAll(joined.Contains);
            if (legs.Length > 0)
            {
                pools.Add(
                    new(
                        [.. joined.SelectMany(pool => pool.Types), type],
                        [.. joined.SelectMany(pool => pool.Legs).Union(legs).Order()]
                    )
                );
            }
        }

        return [.. pools];
    }
}
