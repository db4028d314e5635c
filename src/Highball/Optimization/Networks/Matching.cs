using System.Numerics;

namespace Highball.Optimization;

/// <summary>
/// A largest matching in a dense bipartite graph whose edges keep changing. Edges are bits. The vertex cover that
/// proved the last matching largest is kept, and spares the next proof unless a new edge escapes it.
/// </summary>
internal sealed class Matching(int lefts, int rights)
{
    private const int None = -1;

    private readonly ulong[][] edges = [.. Enumerable.Range(0, lefts).Select(_ => new ulong[(rights + 63) / 64])];
    private readonly int[] rightOf = [.. Enumerable.Repeat(None, lefts)];
    private readonly int[] leftOf = [.. Enumerable.Repeat(None, rights)];
    private readonly int[] cameFrom = new int[rights];
    private readonly List<int> queue = [];
    private readonly ulong[] reached = new ulong[(rights + 63) / 64];
    private readonly ulong[] rightCover = new ulong[(rights + 63) / 64];
    private readonly bool[] isUncovered = new bool[lefts];
    private int? coverSize;
    private int size;

    public void Set(int left, int right, bool isEdge)
    {
        (int word, ulong bit) = (right >> 6, 1UL << right);
        edges[left][word] = isEdge ? edges[left][word] | bit : edges[left][word] & ~bit;
        if (isEdge && isUncovered[left] && (rightCover[word] & bit) == 0)
        {
            coverSize = null;
        }
        else if (!isEdge && rightOf[left] == right)
        {
            (rightOf[left], leftOf[right], size) = (None, None, size - 1);
        }
    }

    /// <summary>The most edges that share no vertex.</summary>
    public int Largest()
    {
        while (size != coverSize)
        {
            int before = size;
            Array.Clear(reached);
            queue.Clear();
            for (int left = 0; left < lefts && size != coverSize; left++)
            {
                size += rightOf[left] == None && Augment(left) ? 1 : 0;
            }

            if (size == before)
            {
                // König: the right vertices that were reached, and the left ones that were not, cover every edge.
                reached.CopyTo(rightCover, 0);
                Array.Clear(isUncovered);
                queue.ForEach(left => isUncovered[left] = true);
                coverSize = size;
            }
        }

        return size;
    }

    /// <summary>A breadth-first search, over the vertices that no search of this pass has reached.</summary>
    private bool Augment(int root)
    {
        queue.Add(root);
        for (int next = queue.Count - 1; next < queue.Count; next++)
        {
            ulong[] row = edges[queue[next]];
            for (int word = 0; word < row.Length; word++)
            {
                for (ulong bits = row[word] & ~reached[word]; bits != 0; bits &= bits - 1)
                {
                    int right = (word << 6) + BitOperations.TrailingZeroCount(bits);
                    reached[word] |= 1UL << right;
                    cameFrom[right] = queue[next];
                    if (leftOf[right] == None)
                    {
                        Flip(right);
                        return true;
                    }

                    queue.Add(leftOf[right]);
                }
            }
        }

        return false;
    }

    private void Flip(int right)
    {
        while (right != None)
        {
            int left = leftOf[right] = cameFrom[right];
            (rightOf[left], right) = (right, rightOf[left]);
        }
    }
}
