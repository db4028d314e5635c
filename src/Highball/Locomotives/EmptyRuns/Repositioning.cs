using Highball.Occupation;

namespace Highball.Locomotives;

/// <summary>
/// Turns trip sequences into real rosters, with a ride or a conflict-free light engine for every empty run. A sequence
/// that stays in the plan keeps its paths. A sequence that other light engines shut out takes their place, and their
/// rosters look for paths again. Where that does not help, the search's connection times are corrected, so that the
/// search sees the sequence as infeasible.
/// </summary>
internal sealed class Repositioning
{
    private readonly EmptyRunParameters parameters = EmptyRunParameters.Default;
    private readonly RosterProblem problem;
    private readonly bool[] isHauled;

    // The first planner holds the plan's light engines. The second holds none, and shows what a roster could do alone.
    private readonly EmptyRunPlanner together;
    private readonly Lazy<EmptyRunPlanner> alone;
    private readonly Dictionary<TripSequence, RealisedRoster> realised = [];

    public Repositioning(RosterProblem problem, IReadOnlyDictionary<Territory, ConnectionTimes> connections)
    {
        this.problem = problem;
        isHauled = new bool[problem.Trains.Length];
        together = new EmptyRunPlanner(problem, connections, isHauled);
        alone = new Lazy<EmptyRunPlanner>(() => new EmptyRunPlanner(problem, connections, isHauled));
    }

    /// <summary>The real rosters of sequences that seem feasible; null if some of them turn out not to be.</summary>
    /// <param name="sequences">The sequences.</param>
    /// <param name="mayDisplace">Whether there is time to move light engines out of each other's way.</param>
    public List<RealisedRoster>? Realise(List<TripSequence> sequences, bool mayDisplace)
    {
        MarkHauledTrains(sequences);
        HashSet<TripSequence> wanted = [.. sequences];
        Withdraw(roster => !wanted.Contains(roster.Sequence) || RidesWithUnhauledTrain(roster));

        Queue<TripSequence> pending = new(sequences.Where(sequence => !realised.ContainsKey(sequence)));
        Dictionary<TripSequence, int> displacements = [];
        while (pending.TryDequeue(out TripSequence? sequence))
        {
            RealisedRoster? roster = together.Realise(sequence, BanDuration.None);
            if (roster is null && alone.Value.Realise(sequence, BanDuration.Permanent) is RealisedRoster unhindered)
            {
                alone.Value.Release(unhindered);
                displacements[sequence] = displacements.GetValueOrDefault(sequence) + 1;
                if (mayDisplace && displacements[sequence] <= parameters.MostDisplacements)
                {
                    MakeWayFor(unhindered, pending);
                }

                roster = together.Realise(sequence, BanDuration.Temporary);
            }

            if (roster is not null)
            {
                realised[sequence] = roster;
            }
        }

        return realised.Count == sequences.Count ? sequences.ConvertAll(sequence => realised[sequence]) : null;
    }

    private void MarkHauledTrains(List<TripSequence> sequences)
    {
        Array.Clear(isHauled);
        foreach (int trip in sequences.SelectMany(sequence => sequence.Trips))
        {
            isHauled[problem.Trips[trip].Train] = true;
        }
    }

    private bool RidesWithUnhauledTrain(RealisedRoster roster) =>
        roster.EmptyMoves.Exists(move => move.LightPath is null && !isHauled[problem.Trips[move.Trip].Train]);

    /// <summary>Withdraws the rosters whose light engines are in a roster's way, and queues them again.</summary>
    private void MakeWayFor(RealisedRoster roster, Queue<TripSequence> pending)
    {
        HashSet<TimedPath> inTheWay = [.. together.InTheWayOf(roster)];
        foreach (RealisedRoster displaced in Withdraw(other => other.LightPaths.Any(inTheWay.Contains)))
        {
            pending.Enqueue(displaced.Sequence);
        }
    }

    private List<RealisedRoster> Withdraw(Func<RealisedRoster, bool> mustGo)
    {
        List<RealisedRoster> withdrawn = [.. realised.Values.Where(mustGo)];
        foreach (RealisedRoster roster in withdrawn)
        {
            together.Release(roster);
            realised.Remove(roster.Sequence);
        }

        return withdrawn;
    }
}
