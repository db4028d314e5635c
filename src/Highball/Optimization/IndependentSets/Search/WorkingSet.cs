using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Highball.Optimization;

/// <summary>
/// A set that a local search is changing, with what each other vertex would gain by pushing its way in. Membership is
/// held in the gains too: a chosen vertex's gain is lowered so far that no search picks the vertex, and one comparison
/// tells it apart.
/// </summary>
internal sealed class WorkingSet(WeightedGraph graph)
{
    /// <summary>The gains are padded to a multiple of this, so that a sweep has no ragged end.</summary>
    public const int BlockLength = 256;

    /// <summary>The gains of the chosen vertices and of the padding are below this, and all others above.</summary>
    public const long ChosenBelow = ChosenOffset / 2;

    private const long ChosenOffset = -4 * WeightedGraph.MostWeight;
    private const int NoVertex = -1;
    private const int Adding = 1;
    private const int Removing = -1;

    private readonly int[] chosenInQuota = new int[graph.Quotas.Length];

    public WeightedGraph Graph => graph;

    /// <summary>Each vertex's weight less the weight of its chosen neighbours. Quotas are not counted.</summary>
    public long[] Gains { get; } = new long[(graph.Count + BlockLength - 1) / BlockLength * BlockLength];

    public long Weight { get; private set; }

    private bool HasQuotas => chosenInQuota.Length > 0;

    public int[] Members() => [.. Enumerable.Range(0, graph.Count).Where(IsChosen)];

    public bool IsChosen(int vertex) => Gains[vertex] < ChosenBelow;

    /// <summary>Makes the set hold just these vertices.</summary>
    public void Reset(int[] members)
    {
        Array.Fill(Gains, ChosenOffset);
        graph.Weights.CopyTo(Gains, 0);
        Array.Clear(chosenInQuota);
        Weight = 0;
        foreach (int vertex in members)
        {
            Add(vertex);
        }
    }

    /// <summary>Chooses a vertex, whatever is in its way.</summary>
    public void Add(int vertex) => Change(vertex, Adding);

    public void Remove(int vertex) => Change(vertex, Removing);

    /// <summary>
    /// Does the rest of <see cref="Add"/>, for a search that has lowered the neighbours' gains itself.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RecordAdded(int vertex) => Record(vertex, Adding);

    /// <summary>Does the rest of <see cref="Remove"/>, for a search that has raised the neighbours' gains.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RecordRemoved(int vertex) => Record(vertex, Removing);

    /// <summary>
    /// Lists the vertices that must leave, besides its neighbours, for a new vertex to keep the quotas: the lightest
    /// member of each full quota. Returns false if they weigh <paramref name="margin"/> or more.
    /// </summary>
    public bool FindRoomInQuotas(int vertex, long margin, List<int> leaving)
    {
        leaving.Clear();
        if (!HasQuotas)
        {
            return true;
        }

        foreach (int quota in graph.QuotasOf[vertex])
        {
            if (chosenInQuota[quota] != graph.Quotas[quota].Most)
            {
                continue;
            }

            int lightest = LightestToRemove(graph.Quotas[quota], vertex, leaving);
            if (lightest != NoVertex)
            {
                leaving.Add(lightest);
                margin -= graph.Weights[lightest];
                if (margin <= 0)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>A quota's lightest chosen member; <see cref="NoVertex"/> if some member is leaving anyway.</summary>
    private int LightestToRemove(Quota quota, int newcomer, List<int> leaving)
    {
        int lightest = NoVertex;
        foreach (int member in quota.Members)
        {
            if (!IsChosen(member))
            {
                continue;
            }

            if (leaving.Contains(member) || graph.AreAdjacent(member, newcomer))
            {
                return NoVertex;
            }

            if (lightest == NoVertex || graph.Weights[member] < graph.Weights[lightest])
            {
                lightest = member;
            }
        }

        return lightest;
    }

    private void Change(int vertex, int sign)
    {
        unchecked
        {
            long change = sign * graph.Weights[vertex];
            ref long gains = ref MemoryMarshal.GetArrayDataReference(Gains);
            foreach (int neighbour in graph.Neighbours[vertex])
            {
                Unsafe.Add(ref gains, neighbour) -= change;
            }

            Record(vertex, sign);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Record(int vertex, int sign)
    {
        unchecked
        {
            Gains[vertex] += sign * ChosenOffset;
            Weight += sign * graph.Weights[vertex];
            if (HasQuotas)
            {
                foreach (int quota in graph.QuotasOf[vertex])
                {
                    chosenInQuota[quota] += sign;
                }
            }
        }
    }
}
