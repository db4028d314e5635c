using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>
/// The published method (Buyanov and Kibzun, Bulletin of the South Ural State University, 2018). One locomotive after
/// another grows a tree of the trips that it could haul next, to a given depth, takes the branch with the most trips,
/// and grows the next tree from the end of that branch. The paper leaves ties open. Here the branch that ends first
/// wins, which also lets most of the tree go unvisited.
/// </summary>
internal sealed class RouteTree(
    RosterProblem problem,
    IReadOnlyDictionary<Territory, ConnectionTimes> connections,
    int depth,
    Deadline deadline
)
{
    // By trip: how many more locomotives it needs.
    private readonly int[] openTasks =
    [
        .. Enumerable
            .Range(0, problem.TripCount)
            .Select(trip => problem.IsHaulable[problem.Trips[trip].Train] ? problem.LocomotivesNeeded(trip) : 0),
    ];

    // The current locomotive's trips, followed by the branch that is being explored.
    private readonly TentativeRoster roster = new(problem);

    // The trips that the current locomotive could take, in order of departure.
    private int[] candidates = [];
    private int[] bestBranch = [];

    // The position in the roster at which the current tree begins.
    private int root;

    /// <summary>
    /// A given fleet is taken in the table's order. A sized fleet gains a locomotive at the first trip that is left.
    /// </summary>
    public List<TripSequence> Build()
    {
        IEnumerable<TripSequence> sequences = problem.SizesFleet ? RosterSizedFleet() : RosterGivenFleet();
        return [.. sequences.Where(sequence => sequence.Trips.Length > 0)];
    }

    private IEnumerable<TripSequence> RosterGivenFleet()
    {
        for (int locomotive = 0; locomotive < problem.Fleet.Count; locomotive++)
        {
            LocomotiveType type = problem.Types.First(type => type.Locomotives.Contains(locomotive));
            yield return RosterOneLocomotive(type, problem.StartOf(locomotive), firstTrips: []);
        }
    }

    private IEnumerable<TripSequence> RosterSizedFleet()
    {
        for (int trip = 0; trip < openTasks.Length; trip++)
        {
            while (openTasks[trip] > 0)
            {
                yield return RosterOneLocomotive(problem.TypesFor(trip).First(), Trip.None, firstTrips: [trip]);
            }
        }
    }

    private TripSequence RosterOneLocomotive(LocomotiveType type, int start, int[] firstTrips)
    {
        roster.Reset(type, connections[type.Territory], start);
        candidates = Array.FindAll(type.Territory.Trips, trip => type.MayHaul[trip] && openTasks[trip] > 0);
        Take(firstTrips);
        do
        {
            root = roster.Count;
            bestBranch = [];
            Explore();
            Take(bestBranch);
        } while (bestBranch.Length > 0);

        return roster.ToSequence();
    }

    private void Take(int[] trips)
    {
        foreach (int trip in trips)
        {
            roster.Append(trip);
            openTasks[trip]--;
        }
    }

    /// <summary>
    /// Tries each trip after the roster's last, depth first. Once the time is up, a tree takes the first branch that it
    /// finds.
    /// </summary>
    private void Explore()
    {
        int count = roster.Count;
        int level = count + 1 - root;
        int firstCandidate = count == 0 ? 0 : SortedNumbers.FirstAtLeast(candidates, roster[count - 1].Trip + 1);
        foreach (int trip in candidates.AsSpan(firstCandidate))
        {
            // No trip that leaves after a branch of full depth has ended can be part of a better branch.
            if (bestBranch.Length == depth && problem.Trips[trip].Departure >= problem.Trips[bestBranch[^1]].Arrival)
            {
                return;
            }

            if (roster.Connections.Connect(roster.TripBefore(count), trip).Lateness > 0)
            {
                continue;
            }

            bool isFeasible = roster.Append(trip).Evaluate().IsFeasible;
            if (isFeasible && BeatsBestBranch(level, trip))
            {
                bestBranch = roster.ToSequence().Trips[root..];
            }

            if (isFeasible && level < depth)
            {
                Explore();
            }

            roster.Truncate(count);
            if (isFeasible && deadline.HasPassed)
            {
                return;
            }
        }
    }

    private bool BeatsBestBranch(int length, int lastTrip) =>
        length > bestBranch.Length
        || (length == bestBranch.Length && problem.Trips[lastTrip].Arrival < problem.Trips[bestBranch[^1]].Arrival);
}
