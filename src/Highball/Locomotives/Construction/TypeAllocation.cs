using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>
/// First chains for a pool of several types: <see cref="TypeFlows"/> allots the legs to the types, and each type's own
/// flow then links its legs. A large pool is taken a few neighbouring types at a time, from both ends. The first half
/// of each window keeps what it got, and the second half is there to see that it leaves something workable.
/// </summary>
internal sealed class TypeAllocation(RosterProblem problem, Pool pool, int threads, Deadline deadline)
{
    // The programme takes a few seconds at this size, and about the square of the size beyond.
    private const int WindowLegs = 10_000;

    // Many yards make many more passages for each leg. Beyond this the programme takes minutes.
    private const int MostPassages = 300_000;

    // With too few locomotives it is many times slower, and the search does as well from a plain start.
    private const int MostLegsIfShort = 1500;

    // What a locomotive is worth in usual legs of empty running, and a train in locomotives.
    private const double LegsPerLocomotive = 100;
    private const double LocomotivesPerTrain = 10;

    private readonly Dictionary<int, int> open = pool.Legs.ToDictionary(leg => leg, problem.Need);
    private readonly List<LocomotiveType> undecided = InLine(pool);
    private readonly List<(LocomotiveType Type, Dictionary<int, int> Needs)> allotted = [];

    /// <summary>The chains, and the legs that time ran out on, once for each locomotive.</summary>
    public (List<TripSequence> Chains, List<int> Loose) Make()
    {
        while (undecided.Count > 0 && AllotNext()) { }

        List<TripSequence>?[] chains = new List<TripSequence>?[allotted.Count];
        Cores.ForEach([.. allotted.Index()], threads, Deadline.Never, type =>
        {
            FleetFlow flow = new(problem, [type.Item.Type], type.Item.Needs);
            chains[type.Index] = flow.Best(deadline.WithGrace(0.5))?.Chains();
        });
        IEnumerable<KeyValuePair<int, int>> loose = allotted
            .Where((_, index) => chains[index] is null)
            .SelectMany(type => type.Needs)
            .Concat(undecided.Count > 0 ? open : []);
        return (
            [.. chains.SelectMany(some => some ?? [])],
            [.. loose.SelectMany(leg => Enumerable.Repeat(leg.Key, leg.Value))]
        );
    }

    /// <summary>The types breadth first, from one that is far from the first, so that neighbours stand close.</summary>
    private static List<LocomotiveType> InLine(Pool pool)
    {
        return From(From(pool.Types[0])[^1]);

        List<LocomotiveType> From(LocomotiveType first)
        {
            List<LocomotiveType> line = [first];
            for (int i = 0; i < line.Count; i++)
            {
                line.AddRange([.. pool.Types.Except(line).Where(line[i].SharesLegWith)]);
            }

            return line;
        }
    }

    private static LocomotiveType[] Window(IEnumerable<LocomotiveType> line)
    {
        int legs = 0;
        return
        [
            .. line.TakeWhile(
                (type, index) =>
                    (legs += type.Territory.Legs.Count(leg => type.MayHaul[leg])) <= WindowLegs || index < 2
            ),
        ];
    }

    private bool AllotNext()
    {
        (LocomotiveType[] front, LocomotiveType[] back) = (Window(undecided), Window(Enumerable.Reverse(undecided)));
        LocomotiveType[][] windows = front.Length + back.Length <= undecided.Count ? [front, back] : [front];
        List<(LocomotiveType Type, int Leg, double Count)>?[] shares = new List<(LocomotiveType, int, double)>?[
            windows.Length
        ];
        Cores.ForEach([.. windows.Index()], threads, deadline, window => shares[window.Index] = Share(window.Item));
        foreach ((LocomotiveType[] window, var share) in windows.Zip(shares).Where(window => window.Second is not null))
        {
            Keep(window.Length == undecided.Count ? window : window[..(window.Length / 2)], share!);
        }

        return Array.TrueForAll(shares, share => share is not null);
    }

    private List<(LocomotiveType, int, double)>? Share(LocomotiveType[] window)
    {
        LocomotiveType[] later = [.. undecided.Except(window)];
        Dictionary<int, int> needs = open.Where(leg =>
                leg.Value > 0
                && Array.Exists(window, type => type.MayHaul[leg.Key])
                && !Array.Exists(later, type => type.MayHaul[leg.Key])
            )
            .ToDictionary();
        (LocomotiveType, TimeSpaceNetwork Graph)[] graphs =
        [
            .. window.Select(type => (type, new TimeSpaceNetwork(problem, [type], withMaintenance: false))),
        ];
        if (graphs.Sum(graph => graph.Graph.Passages.Count) > MostPassages)
        {
            return null;
        }

        return Solve(null)
            ?? (
                deadline.HasPassed || needs.Count > MostLegsIfShort
                    ? null
                    : Solve(LocomotivesPerTrain * LegsPerLocomotive)
            );

        List<(LocomotiveType, int, double)>? Solve(double? trainPrice)
        {
            using TypeFlows flows = new(
                problem,
                graphs,
                needs,
                leg => open[leg] > 0 && !needs.ContainsKey(leg),
                (LegsPerLocomotive, 1 / problem.Metres.Average(), trainPrice)
            );
            return flows.Solve(deadline) ? flows.Dive(deadline) : null;
        }
    }

    /// <summary>Each locomotive that a leg needs is of the type that has most going with it.</summary>
    private void Keep(LocomotiveType[] types, List<(LocomotiveType Type, int Leg, double Count)> shares)
    {
        Dictionary<LocomotiveType, Dictionary<int, int>> needs = types.ToDictionary(
            type => type,
            _ => new Dictionary<int, int>()
        );
        foreach (IGrouping<int, (LocomotiveType Type, int Leg, double Count)> leg in shares.GroupBy(share => share.Leg))
        {
            bool isLastChance = !undecided.Exists(type =>
                type.MayHaul[leg.Key] && !leg.Any(share => share.Type == type)
            );
            IEnumerable<(LocomotiveType Type, double Count)> claims = leg.SelectMany(share =>
                Enumerable.Range(0, open[leg.Key]).Select(taken => (share.Type, share.Count - taken))
            );
            foreach (
                (LocomotiveType type, _) in claims
                    .OrderByDescending(claim => claim.Count)
                    .Take(open[leg.Key])
                    .Where(claim => needs.ContainsKey(claim.Type) && (isLastChance || claim.Count > 0.5))
                    .ToArray()
            )
            {
                needs[type][leg.Key] = needs[type].GetValueOrDefault(leg.Key) + 1;
                open[leg.Key]--;
            }
        }

        allotted.AddRange(needs.Select(type => (type.Key, type.Value)));
        undecided.RemoveAll(needs.ContainsKey);
    }
}
