namespace Highball.Locomotives;

/// <summary>
/// Locomotive types that are joined by trips which more than one of the types may haul. No trip belongs to two pools,
/// so each pool has bounds of its own.
/// </summary>
/// <param name="Types">The types.</param>
/// <param name="Trips">The trips that any of the types may haul, in order of departure.</param>
internal sealed record Pool(LocomotiveType[] Types, int[] Trips)
{
    /// <summary>Divides types into pools. A type that may haul nothing is in no pool.</summary>
    public static Pool[] Of(LocomotiveType[] types)
    {
        List<Pool> pools = [];
        foreach (LocomotiveType type in types)
        {
            int[] trips = [.. type.HaulableTrips()];
            if (trips.Length == 0)
            {
                continue;
            }

            Pool[] joined = [.. pools.Where(pool => pool.Types.Any(type.SharesTripWith))];
            LocomotiveType[] joinedTypes = [.. joined.SelectMany(pool => pool.Types), type];
            int[] joinedTrips = [.. joined.SelectMany(pool => pool.Trips).Union(trips).Order()];
            pools.RemoveAll(joined.Contains);
            pools.Add(new Pool(joinedTypes, joinedTrips));
        }

        return [.. pools];
    }
}
