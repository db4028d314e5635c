using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>
/// The published method (Buyanov and Kibzun, Bulletin of the South Ural State University, 2018). One locomotive after
/// another grows a tree of the legs that it could haul next, to a given depth, takes the route with the most legs, and
/// grows the next tree from its end. The paper leaves ties open; here the route that ends first wins, which also lets
/// most of the tree go unvisited.
/// </summary>
internal sealed class RouteTree(
    RosterProblem problem,
    IReadOnlyDictionary<Territory, TransferTimes> connections,
    int depth,
    Deadline deadline
)
{
    private readonly int[] wanted =
    [
        .. Enumerable
            .Range(0, problem.LegCount)
            .Select(leg => problem.IsOpen[problem.Legs[leg].Train] ? problem.Need(leg) : 0),
    ];
    private readonly DraftRoster draft = new(problem);
    private int[] open = [];
    private int[] best = [];
    private int root;

    /// <summary>
    /// A given fleet goes in the table's order. A sized one gains a locomotive at the first leg that is left.
    /// </summary>
    public List<TripSequence> Chains()
    {
        List<TripSequence> chains = [];
        foreach (
            (int locomotive, LocomotiveType type) in problem
                .Types.SelectMany(type => type.Locomotives, (type, locomotive) => (locomotive, type))
                .OrderBy(pair => pair.locomotive)
        )
        {
            chains.Add(Grow(type, problem.StartOf(locomotive), Trip.None));
        }

        for (int leg = 0; leg < wanted.Length && problem.IsSized; leg++)
        {
            while (wanted[leg] > 0)
            {
                chains.Add(Grow(problem.TypesFor(leg).First(), Trip.None, leg));
            }
        }

        return chains.FindAll(chain => chain.Legs.Length > 0);
    }

    private TripSequence Grow(LocomotiveType type, int start, int first)
    {
        draft.Begin(type, connections[type.Territory], start);
        open = Array.FindAll(type.Territory.Legs, leg => type.MayHaul[leg] && wanted[leg] > 0);
        best = first == Trip.None ? [] : [first];
        do
        {
            foreach (int leg in best)
            {
                draft.Append(leg);
                wanted[leg]--;
            }

            (root, best) = (draft.Count, []);
            Branch();
        } while (best.Length > 0);

        return draft.ToChain();
    }

    /// <summary>Once time is up, a tree takes the first route that it finds.</summary>
    private void Branch()
    {
        int count = draft.Count;
        for (int i = count == 0 ? 0 : SortedNumbers.FirstAtLeast(open, draft[count - 1].Leg + 1); i < open.Length; i++)
        {
            Trip leg = problem.Legs[open[i]];
            if (best.Length == depth && leg.Departure >= problem.Legs[best[^1]].Arrival)
            {
                return;
            }

            if (draft.Connections.Join(draft.Before(count), open[i]).Late > 0)
            {
                continue;
            }

            int level = count + 1 - root;
            bool fits = draft.Append(open[i]).Judge().Fault == 0;
            if (fits && (level > best.Length || (level == best.Length && leg.Arrival < problem.Legs[best[^1]].Arrival)))
            {
                best = draft.ToChain().Legs[root..];
            }

            if (fits && level < depth)
            {
                Branch();
            }

            draft.CutAt(count);
            if (fits && deadline.HasPassed)
            {
                return;
            }
        }
    }
}
