using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>
/// Divides the locomotive types into random groups of neighbours. Two types are neighbours if both may haul a part of
/// one train, and only such types can help each other.
/// </summary>
internal sealed class TypeGroups
{
    // By train: the types that may haul a part of it.
    private readonly LocomotiveType[][] typesByTrain;
    private readonly Dictionary<LocomotiveType, LocomotiveType[]> neighbours;

    public TypeGroups(RosterProblem problem)
    {
        typesByTrain = Array.ConvertAll(problem.Trains, train =>
            Array.FindAll(problem.Types, type => Array.Exists(train.Trips, trip => type.MayHaul[trip]))
        );
        IEnumerable<IGrouping<LocomotiveType, LocomotiveType[]>> trainsByType = typesByTrain
            .SelectMany(types => types, (types, type) => (Type: type, OfTrain: types))
            .GroupBy(pair => pair.Type, pair => pair.OfTrain);
        neighbours = trainsByType.ToDictionary(
            trains => trains.Key,
            trains => trains.SelectMany(types => types).Distinct().ToArray()
        );
    }

    /// <summary>
    /// Groups of up to so many types. All the types of one of the unhauled trains are in one group, however many they
    /// are, so that the train has a chance to be hauled.
    /// </summary>
    public List<List<LocomotiveType>> Draw(int size, List<int> unhauled, Rng rng)
    {
        LocomotiveType[] order = [.. neighbours.Keys];
        rng.Shuffle(order.AsSpan());
        HashSet<LocomotiveType> grouped = [];
        List<List<LocomotiveType>> groups = [];
        if (unhauled.Count > 0)
        {
            groups.Add(Grow([.. typesByTrain[rng.Pick(unhauled)]], size, grouped, rng));
        }

        foreach (LocomotiveType type in order)
        {
            if (!grouped.Contains(type))
            {
                groups.Add(Grow([type], size, grouped, rng));
            }
        }

        return groups;
    }

    /// <summary>Adds random neighbours to a new group, and marks all of its types as grouped.</summary>
    private List<LocomotiveType> Grow(List<LocomotiveType> group, int size, HashSet<LocomotiveType> grouped, Rng rng)
    {
        grouped.UnionWith(group);
        while (group.Count < size)
        {
            LocomotiveType[] free = [.. group.SelectMany(type => neighbours[type]).Except(grouped)];
            if (free.Length == 0)
            {
                break;
            }

            group.Add(rng.Pick(free));
            grouped.Add(group[^1]);
        }

        return group;
    }
}
