using Highball.Model;

namespace Highball.Capacity;

/// <summary>
/// A link between two nodes. Each element is in one link or node only, so all of them are independent.
/// </summary>
internal sealed record ReducedLink(int A, int B, Distribution Capacity)
{
    public int Beyond(int node) => node == A ? B : A;
}

/// <summary>
/// A part of the network that all flow must cross from one node to another, with the capacities of its other nodes.
/// </summary>
internal sealed record NetworkBlock(int From, int To, ReducedLink[] Strands, Dictionary<int, Distribution> Nodes);

/// <summary>
/// Simplifies the network between two stations without changing the distribution of its flow. Dead ends go; lines in
/// series and side by side become one; and the rest falls into blocks, at the stations that every route passes.
/// </summary>
internal sealed class NetworkReduction
{
    /// <summary>Sums can have as many values as their terms' product, so two lines stay apart beyond this.</summary>
    private const int MostOutcomes = 20_000;

    private readonly HashSet<ReducedLink>[] strands;
    private readonly Distribution[] capacities;

    public NetworkReduction(
        Network network,
        Infrastructure infrastructure,
        Distribution[] capacities,
        Station from,
        Station to
    )
    {
        (this.capacities, strands) = (
            capacities,
            [.. network.Stations.Select(_ => new HashSet<ReducedLink>(ReferenceEqualityComparer.Instance))]
        );
        foreach (Section section in network.Sections)
        {
            Add(
                new(
                    section.From.Index,
                    section.To.Index,
                    infrastructure
                        .OnSections[section.Index]
                        .Aggregate(Distribution.Unlimited, (least, element) => least.InSeries(capacities[element]))
                )
            );
        }

        for (Stack<int> open = new(Enumerable.Range(0, strands.Length)); open.TryPop(out int node); )
        {
            Array.ForEach(
                node != from.Index && node != to.Index && strands[node].Count is 1 or 2 ? Remove(node) : [],
                open.Push
            );
        }

        int[] path = Path(from.Index, to.Index);
        Blocks = path.Length == 0 ? [] : Split(path);
        Certain =
            path.Length == 0
                ? Distribution.Of(0)
                : Blocks
                    .Select(block => capacities[block.To])
                    .Concat(Blocks.Where(IsPlain).Select(block => block.Strands[0].Capacity))
                    .Aggregate(capacities[from.Index], (least, next) => least.InSeries(next));
        Blocks = Array.FindAll(Blocks, block => !IsPlain(block));
    }

    /// <summary>All that is known exactly, which is in series with the blocks.</summary>
    public Distribution Certain { get; }

    /// <summary>What does not reduce.</summary>
    public NetworkBlock[] Blocks { get; }

    private static bool IsPlain(NetworkBlock block) => block.Strands.Length == 1;

    private void Add(ReducedLink strand)
    {
        if (strand.A == strand.B || strand.Capacity.Outcomes[^1].Value == 0)
        {
            return;
        }

        if (
            strands[strand.A]
                .FirstOrDefault(other =>
                    other.Beyond(strand.A) == strand.B
                    && (long)other.Capacity.Outcomes.Length * strand.Capacity.Outcomes.Length <= MostOutcomes
                )
            is ReducedLink beside
        )
        {
            Drop(beside);
            strand = strand with { Capacity = strand.Capacity.InParallel(beside.Capacity) };
        }

        strands[strand.A].Add(strand);
        strands[strand.B].Add(strand);
    }

    private void Drop(ReducedLink strand)
    {
        strands[strand.A].Remove(strand);
        strands[strand.B].Remove(strand);
    }

    /// <summary>Takes out a node with one strand or two, and returns its neighbours.</summary>
    private int[] Remove(int node)
    {
        ReducedLink[] own = [.. strands[node]];
        Array.ForEach(own, Drop);
        if (own is [ReducedLink one, ReducedLink other])
        {
            Add(
                new(
                    one.Beyond(node),
                    other.Beyond(node),
                    one.Capacity.InSeries(capacities[node]).InSeries(other.Capacity)
                )
            );
        }

        return Array.ConvertAll(own, strand => strand.Beyond(node));
    }

    /// <summary>The nodes of some route; none if there is none.</summary>
    private int[] Path(int from, int to)
    {
        Dictionary<int, int> next = new() { [to] = to };
        for (Queue<int> open = new([to]); open.TryDequeue(out int node); )
        {
            Array.ForEach(
                [.. strands[node].Select(strand => strand.Beyond(node)).Where(other => next.TryAdd(other, node))],
                open.Enqueue
            );
        }

        List<int> path = next.ContainsKey(from) ? [from] : [];
        while (path.Count > 0 && path[^1] != to)
        {
            path.Add(next[path[^1]]);
        }

        return [.. path];
    }

    /// <summary>
    /// What hangs on one node of the path only is of no use. Every route passes a node of the path that no other part
    /// spans.
    /// </summary>
    private NetworkBlock[] Split(int[] path)
    {
        Dictionary<int, int> positions = path.Index().ToDictionary(node => node.Item, node => node.Index);
        (HashSet<ReducedLink> seen, List<(List<ReducedLink> Strands, int Last)> blocks) = (
            new(ReferenceEqualityComparer.Instance),
            []
        );
        foreach ((int position, int node) in path.Index())
        {
            foreach (ReducedLink first in strands[node].Where(seen.Add))
            {
                List<ReducedLink> part = [first];
                for (int i = 0; i < part.Count; i++)
                {
                    part.AddRange(
                        ((int[])[part[i].A, part[i].B])
                            .Where(end => !positions.ContainsKey(end))
                            .SelectMany(end => strands[end])
                            .Where(seen.Add)
                    );
                }

                int last = part.Max(strand =>
                    Math.Max(positions.GetValueOrDefault(strand.A), positions.GetValueOrDefault(strand.B))
                );
                if (last > position && (blocks.Count == 0 || blocks[^1].Last == position))
                {
                    blocks.Add((part, last));
                }
                else if (last > position)
                {
                    blocks[^1].Strands.AddRange(part);
                    blocks[^1] = (blocks[^1].Strands, Math.Max(blocks[^1].Last, last));
                }
            }
        }

        return
        [
            .. blocks
                .Select(
                    (block, index) =>
                        (block.Strands, From: path[index == 0 ? 0 : blocks[index - 1].Last], To: path[block.Last])
                )
                .Select(block => new NetworkBlock(
                    block.From,
                    block.To,
                    [.. block.Strands],
                    block
                        .Strands.SelectMany(strand => new[] { strand.A, strand.B })
                        .Except([block.From, block.To])
                        .ToDictionary(node => node, node => capacities[node])
                )),
        ];
    }
}
