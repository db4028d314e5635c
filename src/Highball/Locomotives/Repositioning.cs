using Highball.Paths;

namespace Highball.Locomotives;

/// <summary>
/// Turns chains into real rosters: a ride or a conflict-free light engine for every empty run. A chain that stays keeps
/// its paths. One that other light engines shut out takes their place, and they look again. Where that does not help,
/// the search's connections are corrected, so that the chain shows a fault.
/// </summary>
internal sealed class Repositioning
{
    private const int MostDisplacements = 3;

    private readonly RosterProblem problem;
    private readonly bool[] hauled;
    private readonly Dispatcher together;
    private readonly Lazy<Dispatcher> alone;
    private readonly Dictionary<Chain, Working> workings = [];

    public Repositioning(RosterProblem problem, IReadOnlyDictionary<Territory, Connections> connections)
    {
        (this.problem, hauled) = (problem, new bool[problem.Trains.Length]);
        (together, alone) = (new(problem, connections, hauled), new(() => new(problem, connections, hauled)));
    }

    /// <summary>The real rosters of chains that have no fault; null if some now have.</summary>
    /// <param name="chains">The chains.</param>
    /// <param name="mayDisplace">Whether there is time to move light engines for each other.</param>
    public List<Working>? Realise(List<Chain> chains, bool mayDisplace)
    {
        Array.Clear(hauled);
        chains.ForEach(chain => Array.ForEach(chain.Legs, leg => hauled[problem.Legs[leg].Train] = true));
        HashSet<Chain> wanted = [.. chains];
        Withdraw(working =>
            !wanted.Contains(working.Chain)
            || working.Empty.Exists(trip => trip.Light is null && !hauled[problem.Legs[trip.Leg].Train])
        );

        Queue<Chain> open = new(chains.Where(chain => !workings.ContainsKey(chain)));
        Dictionary<Chain, int> displacements = [];
        while (open.TryDequeue(out Chain? chain))
        {
            Working? working = together.Work(chain, Lesson.None);
            if (working is null && alone.Value.Work(chain, Lesson.Lasting) is Working wish)
            {
                alone.Value.Release(wish);
                bool displaces =
                    mayDisplace
                    && (displacements[chain] = displacements.GetValueOrDefault(chain) + 1) <= MostDisplacements;
                HashSet<TimedPath> inTheWay = displaces ? [.. together.InTheWayOf(wish)] : [];
                Withdraw(other => other.Lights.Any(inTheWay.Contains)).ForEach(open.Enqueue);
                working = together.Work(chain, Lesson.Passing);
            }

            if (working is not null)
            {
                workings[chain] = working;
            }
        }

        return workings.Count == chains.Count ? chains.ConvertAll(chain => workings[chain]) : null;
    }

    private List<Chain> Withdraw(Func<Working, bool> goes)
    {
        List<Working> going = [.. workings.Values.Where(goes)];
        going.ForEach(together.Release);
        going.ForEach(working => workings.Remove(working.Chain));
        return going.ConvertAll(working => working.Chain);
    }
}
