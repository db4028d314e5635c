using Highball.Model;
using Highball.Optimization;

namespace Highball.Dispatching;

/// <summary>
/// A lower bound on the cost of some trains, as if there were no others, by best-first branching on conflicts. A branch
/// says that one train uses a resource, if at all, only once another train has left it. Every solution lies in one
/// branch or the other, whatever its routes. <see cref="OrderRelaxation"/> bounds each branch, and the cheapest open
/// branch bounds them all.
/// </summary>
internal sealed class OrderTree(IEnumerable<OperationNode[]> trains)
{
    private const int NoOperation = OrderRelaxation.NoOperation;
    private const long NoOverlap = -1;

    private readonly OrderRelaxation relaxation = new([.. trains]);
    private BranchDecision? cheapestBranch;

    /// <summary>The bound, which is the known cost if the trains have no cheaper solution, or no solution.</summary>
    /// <param name="knownCost">The cost of a known solution. Branches that cost as much are dropped.</param>
    /// <param name="work">How many operations may be timed, over all branches.</param>
    /// <param name="deadline">When to stop in any case.</param>
    public long Bound(long knownCost, long work, Deadline deadline)
    {
        // The work that is left only falls, so it makes the newest branch win a tie.
        PriorityQueue<OpenOrderBranch, (long Cost, long WorkLeft)> open = new();
        Evaluate(decisions: null);
        while (open.TryDequeue(out OpenOrderBranch branch, out (long Cost, long WorkLeft) priority))
        {
            if (branch.NextDecision is null || work < 0 || deadline.HasPassed)
            {
                cheapestBranch = branch.Decisions;
                return priority.Cost;
            }

            Evaluate(branch.NextDecision with { Parent = branch.Decisions });
            Evaluate(branch.NextDecision.Opposite() with { Parent = branch.Decisions });
        }

        return knownCost;

        void Evaluate(BranchDecision? decisions)
        {
            work -= relaxation.OperationCount;
            long? cost = relaxation.Solve(decisions);
            if (cost < knownCost)
            {
                open.Enqueue(new OpenOrderBranch(decisions, ChooseDecision()), (cost.Value, work));
            }
        }
    }

    /// <summary>
    /// Each train's path in the branch that gave the last bound. Each start is put off by a tick for every earlier
    /// start. If that branch had no conflict left, the paths are mostly a solution.
    /// </summary>
    public TimedOperation[][] CheapestPaths()
    {
        relaxation.Solve(cheapestBranch);
        return Array.ConvertAll(relaxation.Exits, CheapestPathTo);
    }

    private TimedOperation[] CheapestPathTo(int exit)
    {
        List<TimedOperation> path = [];
        for (int operation = exit; operation != NoOperation; operation = relaxation.PredecessorOf(operation))
        {
            RankedTime start = relaxation.StartOf(operation);
            path.Add(new TimedOperation(relaxation.NodeOf(operation), start.Time + start.Rank));
        }

        path.Reverse();
        return [.. path];
    }

    /// <summary>
    /// Of the conflicts among the trains' cheapest paths, finds the one that costs the most time whichever train gives
    /// way, and returns a decision that bears on it. Returns null if no conflict is left to branch on.
    /// </summary>
    private BranchDecision? ChooseDecision()
    {
        Dictionary<int, List<RelaxedHold>> holdsByResource = [];
        BranchDecision? chosen = null;
        long largestOverlap = NoOverlap;
        foreach (int exit in relaxation.Exits)
        {
            int successor = NoOperation;
            for (int operation = exit; operation != NoOperation; operation = relaxation.PredecessorOf(operation))
            {
                foreach (Claim claim in relaxation.NodeOf(operation).Claims)
                {
                    AddHold(HoldOf(operation, successor, claim), claim.Resource);
                }

                successor = operation;
            }
        }

        return chosen;

        void AddHold(RelaxedHold hold, int resource)
        {
            if (!holdsByResource.TryGetValue(resource, out List<RelaxedHold>? others))
            {
                others = [];
                holdsByResource[resource] = others;
            }

            foreach (RelaxedHold other in others)
            {
                long overlap = hold.Overlap(other);
                if (overlap <= largestOverlap || relaxation.TrainOf(other.EndedBy) == relaxation.TrainOf(hold.EndedBy))
                {
                    continue;
                }

                if (DecisionOn(hold.EndedBy, other.EndedBy, resource) is BranchDecision decision)
                {
                    chosen = decision;
                    largestOverlap = overlap;
                }
            }

            others.Add(hold);
        }
    }

    private RelaxedHold HoldOf(int operation, int successor, Claim claim)
    {
        RankedTime start = relaxation.StartOf(operation);
        if (successor == NoOperation)
        {
            return new RelaxedHold(operation, start, new RankedTime(Ticks.Never, Rank: 0));
        }

        // A release of one tick stands for none, so the hold ends with the successor's start, at that event's rank.
        // A real release ends before every event of its instant.
        RankedTime end = relaxation.StartOf(successor);
        int rank = claim.Release > 1 ? -1 : end.Rank;
        return new RelaxedHold(
            successor,
            start,
            new RankedTime(end.Time + Ticks.RoundDownToSecond(claim.Release), rank)
        );
    }

    /// <summary>
    /// A decision that bears on the conflict between the holds that two operations end; null if none is left. If the
    /// two trains are ordered on the resource already, that order was met on another route. The decision is then
    /// whether a train takes its present route.
    /// </summary>
    private BranchDecision? DecisionOn(int operation, int otherOperation, int resource)
    {
        int train = relaxation.TrainOf(operation);
        int otherTrain = relaxation.TrainOf(otherOperation);
        OrderDecision? order = relaxation.Orders.Find(made => made.Orders(train, otherTrain, resource));
        if (order is null)
        {
            return new OrderDecision(train, otherTrain, resource);
        }

        return order.First == train
            ? LastRouteChoice(operation) ?? LastRouteChoice(otherOperation)
            : LastRouteChoice(otherOperation) ?? LastRouteChoice(operation);
    }

    /// <summary>The last operation on the cheapest path to an operation that the train could still avoid.</summary>
    private RouteDecision? LastRouteChoice(int operation)
    {
        while (operation != NoOperation && !relaxation.CanBeAvoided(operation))
        {
            operation = relaxation.PredecessorOf(operation);
        }

        return operation == NoOperation ? null : new RouteDecision(operation, IsOnRoute: true);
    }

    /// <summary>A branch's decisions, and the decision by which to split it; null if it has no conflict left.</summary>
    private readonly record struct OpenOrderBranch(BranchDecision? Decisions, BranchDecision? NextDecision);

    /// <summary>A train's time on a resource in the relaxation, and the operation whose start ends that time.</summary>
    private readonly record struct RelaxedHold(int EndedBy, RankedTime From, RankedTime To)
    {
        /// <summary>The least by which one of two holds must move to clear the other.</summary>
        public long Overlap(RelaxedHold other) =>
            From.IsBefore(other.To) && other.From.IsBefore(To)
                ? Math.Min(other.To.Time - From.Time, To.Time - other.From.Time)
                : NoOverlap;
    }
}
