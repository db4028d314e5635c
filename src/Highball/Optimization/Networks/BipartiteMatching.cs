namespace Highball.Optimization;

/// <summary>
/// A maximum matching in a dense bipartite graph whose edges keep changing. Each left vertex holds its edges as bits.
/// <para>
/// By König's theorem, a matching is maximum if a vertex cover has the same size. The cover that proved the last
/// matching maximum is kept, and spares the next proof unless a new edge escapes the cover.
/// </para>
/// </summary>
internal sealed class BipartiteMatching(int lefts, int rights)
{
    private const int Unmatched = -1;

    private readonly ulong[][] edges =
    [
        .. Enumerable.Range(0, lefts).Select(_ => new ulong[BitWords.WordsFor(rights)]),
    ];
    private readonly int[] matchOfLeft = [.. Enumerable.Repeat(Unmatched, lefts)];
    private readonly int[] matchOfRight = [.. Enumerable.Repeat(Unmatched, rights)];
    private int size;

    // What the searches of one pass have reached, and from which left vertex each right vertex was reached.
    private readonly List<int> reachedLefts = [];
    private readonly ulong[] reachedRights = new ulong[BitWords.WordsFor(rights)];
    private readonly int[] reachedFrom = new int[rights];

    // The last vertex cover. Its size is null while some edge is not covered.
    private readonly bool[] isLeftOutsideCover = new bool[lefts];
    private readonly ulong[] rightsInCover = new ulong[BitWords.WordsFor(rights)];
    private int? coverSize;

    /// <summary>Adds or removes the edge between two vertices.</summary>
    public void Set(int left, int right, bool isEdge)
    {
        if (isEdge)
        {
            BitWords.Add(edges[left], right);
            if (isLeftOutsideCover[left] && !BitWords.Contains(rightsInCover, right))
            {
                coverSize = null;
            }
        }
        else
        {
            BitWords.Remove(edges[left], right);
            if (matchOfLeft[left] == right)
            {
                matchOfLeft[left] = Unmatched;
                matchOfRight[right] = Unmatched;
                size--;
            }
        }
    }

    /// <summary>The greatest number of edges that share no vertex.</summary>
    public int Largest()
    {
        while (size != coverSize)
        {
            int sizeBefore = size;
            Array.Clear(reachedRights);
            reachedLefts.Clear();
            for (int left = 0; left < lefts && size != coverSize; left++)
            {
                if (matchOfLeft[left] == Unmatched && TryAugmentFrom(left))
                {
                    size++;
                }
            }

            if (size == sizeBefore)
            {
                RecordCover();
            }
        }

        return size;
    }

    /// <summary>
    /// After a pass that found no augmenting path, every edge is covered by the right vertices that were reached and
    /// the left vertices that were not.
    /// </summary>
    private void RecordCover()
    {
        reachedRights.CopyTo(rightsInCover, 0);
        Array.Clear(isLeftOutsideCover);
        foreach (int left in reachedLefts)
        {
            isLeftOutsideCover[left] = true;
        }

        coverSize = size;
    }

    /// <summary>
    /// Looks breadth first for an augmenting path, over the vertices that no search of this pass has reached.
    /// </summary>
    private bool TryAugmentFrom(int root)
    {
        reachedLefts.Add(root);
        for (int position = reachedLefts.Count - 1; position < reachedLefts.Count; position++)
        {
            int left = reachedLefts[position];
            ulong[] row = edges[left];
            for (int word = 0; word < row.Length; word++)
            {
                for (ulong bits = row[word] & ~reachedRights[word]; bits != 0; bits &= bits - 1)
                {
                    int right = BitWords.LowestMember(word, bits);
                    reachedRights[word] |= BitWords.MaskOf(right);
                    reachedFrom[right] = left;
                    if (matchOfRight[right] == Unmatched)
                    {
                        FlipPathTo(right);
                        return true;
                    }

                    reachedLefts.Add(matchOfRight[right]);
                }
            }
        }

        return false;
    }

    /// <summary>Exchanges the matched and the unmatched edges of the augmenting path that ends at a vertex.</summary>
    private void FlipPathTo(int right)
    {
        while (right != Unmatched)
        {
            int left = reachedFrom[right];
            int displaced = matchOfLeft[left];
            matchOfRight[right] = left;
            matchOfLeft[left] = right;
            right = displaced;
        }
    }
}
