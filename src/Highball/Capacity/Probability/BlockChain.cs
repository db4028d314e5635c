using Highball.Model;

namespace Highball.Capacity;

/// <summary>A part of the network that all flow must cross, from one station to another.</summary>
/// <param name="From">The station where the flow enters.</param>
/// <param name="To">The station where the flow leaves.</param>
/// <param name="Links">The block's links.</param>
/// <param name="InnerStations">The capacities of its other stations.</param>
internal sealed record NetworkBlock(int From, int To, ReducedLink[] Links, Dictionary<int, Distribution> InnerStations);

/// <summary>
/// Divides a reduced network into blocks in series, at the stations that every route passes.
/// <para>
/// One route serves as a spine. The links fall into branches, which are connected without passing a station of the
/// spine. A branch that hangs on only one station of the spine is of no use. Branches whose spans along the spine
/// overlap are in one block, and every route passes a station of the spine that no branch spans.
/// </para>
/// </summary>
internal static class BlockChain
{
    /// <summary>The blocks in the order of the flow; null if no route joins the two stations.</summary>
    /// <param name="from">Where the flow starts.</param>
    /// <param name="to">Where the flow ends.</param>
    /// <param name="linksAt">By station: its links.</param>
    /// <param name="capacities">By station: its capacity.</param>
    public static NetworkBlock[]? Between(int from, int to, HashSet<ReducedLink>[] linksAt, Distribution[] capacities)
    {
        List<int>? spine = FindRoute(from, to, linksAt);
        if (spine is null)
        {
            return null;
        }

        Dictionary<int, int> positions = spine.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        HashSet<ReducedLink> seen = new(ReferenceEqualityComparer.Instance);
        List<NetworkBlock> blocks = [];

        // The block in hand, and the positions on the spine where it starts and, so far, ends.
        List<ReducedLink> blockLinks = [];
        int blockStart = 0;
        int blockEnd = 0;
        foreach ((int position, int station) in spine.Index())
        {
            if (position > 0 && position == blockEnd)
            {
                blocks.Add(MakeBlock(spine[blockStart], station, [.. blockLinks], capacities));
                blockLinks.Clear();
                blockStart = position;
            }

            foreach (ReducedLink link in linksAt[station])
            {
                if (!seen.Add(link))
                {
                    continue;
                }

                List<ReducedLink> branch = CollectBranch(link, linksAt, positions, seen);
                int branchEnd = branch.SelectMany(Ends).Max(end => positions.GetValueOrDefault(end));
                if (branchEnd > position)
                {
                    blockLinks.AddRange(branch);
                    blockEnd = Math.Max(blockEnd, branchEnd);
                }
            }
        }

        return [.. blocks];
    }

    private static int[] Ends(ReducedLink link) => [link.A, link.B];

    /// <summary>The stations of a route with the fewest links; null if there is none.</summary>
    private static List<int>? FindRoute(int from, int to, HashSet<ReducedLink>[] linksAt)
    {
        Dictionary<int, int> nextTowardsEnd = new() { [to] = to };
        Queue<int> queue = new([to]);
        while (queue.TryDequeue(out int station))
        {
            foreach (ReducedLink link in linksAt[station])
            {
                if (nextTowardsEnd.TryAdd(link.Beyond(station), station))
                {
                    queue.Enqueue(link.Beyond(station));
                }
            }
        }

        if (!nextTowardsEnd.ContainsKey(from))
        {
            return null;
        }

        List<int> route = [from];
        while (route[^1] != to)
        {
            route.Add(nextTowardsEnd[route[^1]]);
        }

        return route;
    }

    /// <summary>
    /// A link, and all the links that it leads to without passing the spine. They are marked as seen.
    /// </summary>
    private static List<ReducedLink> CollectBranch(
        ReducedLink first,
        HashSet<ReducedLink>[] linksAt,
        Dictionary<int, int> spinePositions,
        HashSet<ReducedLink> seen
    )
    {
        List<ReducedLink> branch = [first];
        for (int i = 0; i < branch.Count; i++)
        {
            foreach (int end in Ends(branch[i]).Where(end => !spinePositions.ContainsKey(end)))
            {
                foreach (ReducedLink link in linksAt[end])
                {
                    if (seen.Add(link))
                    {
                        branch.Add(link);
                    }
                }
            }
        }

        return branch;
    }

    private static NetworkBlock MakeBlock(int from, int to, ReducedLink[] links, Distribution[] capacities)
    {
        IEnumerable<int> inner = links.SelectMany(Ends).Except([from, to]);
        return new NetworkBlock(
            from,
            to,
            links,
            inner.ToDictionary(station => station, station => capacities[station])
        );
    }
}
