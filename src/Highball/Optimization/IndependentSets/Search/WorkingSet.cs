using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Highball.Optimization;

/// <summary>
/// A set that a local search is changing, with what each other vertex would gain by pushing its way in.
/// </summary>
internal sealed class WorkingSet(WeightedGraph graph)
{
    /// <summary>The gains are padded to a multiple of this, so that a sweep needs no ragged end.</summary>
    public const int Block = 256;

    /// <summary>Gains below this mark the chosen vertices and the padding, so that no search picks them.</summary>
    public const long ChosenBelow = Chosen / 2;

    private const long Chosen = -4 * WeightedGraph.MostWeight;

    private readonly int[] used = new int[graph.Quotas.Length];

    public WeightedGraph Graph => graph;

    /// <summary>Each vertex's weight less that of its chosen neighbours. Quotas are not counted.</summary>
    public long[] Gains { get; } = new long[(graph.Count + Block - 1) / Block * Block];

    public long Weight { get; private set; }

    public int[] Members() => [.. Enumerable.Range(0, graph.Count).Where(IsChosen)];

    public bool IsChosen(int vertex) => Gains[vertex] < ChosenBelow;

    public void Reset(int[] members)
    {
        Array.Fill(Gains, Chosen);
        graph.Weights.CopyTo(Gains, 0);
        Array.Clear(used);
        Weight = 0;
        Array.ForEach(members, vertex => Flip(vertex, 1));
    }

    /// <summary>Chooses a vertex with a sign of 1, or drops it with -1, whatever is in its way.</summary>
    public void Flip(int vertex, int sign)
    {
        unchecked
        {
            long change = sign * graph.Weights[vertex];
            ref long gains = ref MemoryMarshal.GetArrayDataReference(Gains);
            foreach (int other in graph.Neighbours[vertex])
            {
                Unsafe.Add(ref gains, other) -= change;
            }

            Record(vertex, sign);
        }
    }

    /// <summary>
    /// The part of <see cref="Flip"/> that is left to do by a search that updates the neighbours' gains itself.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Record(int vertex, int sign)
    {
        unchecked
        {
            Gains[vertex] += sign * Chosen;
            Weight += sign * graph.Weights[vertex];
            foreach (int quota in used.Length == 0 ? [] : graph.QuotasOf[vertex])
            {
                used[quota] += sign;
            }
        }
    }

    /// <summary>
    /// Lists who must go, besides its neighbours, for a vertex to keep the quotas: the lightest member of each that is
    /// full. Returns false if they weigh <paramref name="margin"/> or more.
    /// </summary>
    public bool FindRoomInQuotas(int vertex, long margin, List<int> leaving)
    {
        leaving.Clear();
        foreach (int quota in used.Length == 0 ? [] : graph.QuotasOf[vertex])
        {
            if (
                used[quota] == graph.Quotas[quota].Most
                && LightestToDrop(graph.Quotas[quota], vertex, leaving) is >= 0 and int lightest
            )
            {
                leaving.Add(lightest);
                if ((margin -= graph.Weights[lightest]) <= 0)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <returns>-1 if a member goes anyway.</returns>
    private int LightestToDrop(Quota quota, int newcomer, List<int> leaving)
    {
        int lightest = -1;
        foreach (int member in quota.Members)
        {
            if (IsChosen(member))
            {
                if (leaving.Contains(member) || graph.AreAdjacent(member, newcomer))
                {
                    return -1;
                }

                lightest = lightest < 0 || graph.Weights[member] < graph.Weights[lightest] ? member : lightest;
            }
        }

        return lightest;
    }
}
