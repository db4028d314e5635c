using Highball.Optimization;

namespace Highball.Benchmarks;

/// <summary>Junctions on a square grid, numbered row by row. A line joins each two neighbours.</summary>
internal sealed class SquareGrid(int side)
{
    public int JunctionCount => side * side;

    public int RowOf(int junction) => junction / side;

    public int ColumnOf(int junction) => junction % side;

    /// <summary>The fewest lines that lead from one junction to another.</summary>
    public int Distance(int from, int to) =>
        Math.Abs(RowOf(from) - RowOf(to)) + Math.Abs(ColumnOf(from) - ColumnOf(to));

    /// <summary>Each line once, from its lower junction to its higher.</summary>
    public IEnumerable<(int From, int To)> Lines()
    {
        for (int from = 0; from < JunctionCount; from++)
        {
            foreach (int to in Neighbours(from))
            {
                if (to > from)
                {
                    yield return (from, to);
                }
            }
        }
    }

    /// <summary>
    /// The junctions of a random walk that leads ever further from its start. It has so many lines, unless it reaches a
    /// corner first.
    /// </summary>
    public List<int> WalkOutward(int start, int lines, Rng rng)
    {
        List<int> walk = [start];
        while (walk.Count <= lines)
        {
            int[] further = [.. Neighbours(walk[^1]).Where(next => Distance(start, next) == walk.Count)];
            if (further.Length == 0)
            {
                break;
            }

            walk.Add(rng.Pick(further));
        }

        return walk;
    }

    private IEnumerable<int> Neighbours(int junction)
    {
        int[] candidates = [junction - side, junction - 1, junction + 1, junction + side];
        return candidates.Where(other => other >= 0 && other < JunctionCount && Distance(junction, other) == 1);
    }
}
