using Highball.Occupation;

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
    private readonly EmptyRunPlanner together;
    private readonly Lazy<EmptyRunPlanner> alone;
    private readonly Dictionary<TripSequence, RealisedRoster> workings = [];

    public Repositioning(RosterProblem problem, IReadOnlyDictionary<Territory, TransferTimes> connections)
    {
        (this.problem, hauled) = (problem, new bool[problem.Trains.Length]);
        (together, alone) = (new(problem, connections, hauled), new(() => new(problem, connections, hauled)));
    }

    /// <summary>The real rosters of chains that have no fault; null if some now have.</summary>
    /// <param name="chains">The chains.</param>
    /// <param name="mayDisplace">Whether there is time to move light engines for each other.</param>
    public List<RealisedRoster>? Realise(List<TripSequence> chains, bool mayDisplace)
    {
        Array.Clear(hauled);
        chains.ForEach(chain => Array.ForEach(chain.Legs, leg => hauled[problem.Legs[leg].Train] = true));
        HashSet<TripSequence> wanted = [.. chains];
        Withdraw(working =>
            !wanted.Contains(working.Chain)
            || working.Empty.Exists(trip => trip.Light is null && !hauled[problem.Legs[trip.Leg].Train])
        );

        Queue<TripSequence> open = new(chains.Where(chain => !workings.ContainsKey(chain)));
        Dictionary<TripSequence, int> displacements = [];
        while (open.TryDequeue(out TripSequence? chain))
        {
            RealisedRoster? working = together.Work(chain, BanDuration.None);
            if (working is null && alone.Value.Work(chain, BanDuration.Lasting) is RealisedRoster wish)
            {
                alone.Value.Release(wish);
                bool displaces =
                    mayDisplace
                    && (displacements[chain] = displacements.GetValueOrDefault(chain) + 1) <= MostDisplacements;
                HashSet<TimedPath> inTheWay = displaces ? [.. together.InTheWayOf(wish)] : [];
                Withdraw(other => other.Lights.Any(inTheWay.Contains)).ForEach(open.Enqueue);
                working = together.Work(chain, BanDuration.Passing);
            }

            if (working is not null)
            {
                workings[chain] = working;
            }
        }

        return workings.Count == chains.Count ? chains.ConvertAll(chain => workings[chain]) : null;
    }

    private List<TripSequence> Withdraw(Func<RealisedRoster, bool> goes)
    {
        List<RealisedRoster> going = [.. workings.Values.Where(goes)];
        going.ForEach(together.Release);
        going.ForEach(working => workings.Remove(working.Chain));
        return going.ConvertAll(working => working.Chain);
    }
}
