using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>
/// The one move of the simulated annealing on rosters: two locomotives swap their trips from some moment on, either for
/// good or until a later moment. The cost of a solution is its empty running plus a penalty for its infeasibility, and
/// moves are tried most where the rules are broken.
/// </summary>
internal sealed class TripSwaps(RosterSolution solution, Rng rng)
{
    /// <summary>Keeps the logarithm of a random draw finite.</summary>
    private const float LeastDraw = 1e-12f;

    /// <summary>A penalty weight at which no saving of empty running pays for any infeasibility.</summary>
    private const float ProhibitiveWeight = 1e9f;

    private readonly SwapParameters parameters = SwapParameters.Default;
    private readonly RosterProblem problem = solution.Problem;
    private readonly SwapCuts cuts = new(solution, rng);
    private TentativeRoster newFirst = new(solution.Problem);
    private TentativeRoster newSecond = new(solution.Problem);

    /// <summary>The temperature, in metres of empty running.</summary>
    public float Temperature { get; set; }

    /// <summary>The metres of empty running that a second of infeasibility costs.</summary>
    public float PenaltyWeight { get; set; }

    /// <summary>No move raises the number of locomotives in use above this.</summary>
    public int MostUsed { get; set; }

    public long MovesTried { get; private set; }

    /// <summary>Tries one move, and returns whether it was made.</summary>
    /// <param name="breachChance">The chance that the move is aimed at a breach of the rules, if there is one.</param>
    public bool TryMove(double breachChance)
    {
        MovesTried++;
        RosterCut firstCut = cuts.DrawFirst(breachChance);
        TentativeRoster first = solution[firstCut.Roster];
        if (first.Count == 0)
        {
            return false;
        }

        RosterCut secondCut = cuts.DrawPartner(first, firstCut.Position);
        if (secondCut.Roster == firstCut.Roster)
        {
            return false;
        }

        TentativeRoster second = solution[secondCut.Roster];
        if (second.Count == 0 && solution.Used >= MostUsed)
        {
            // An idle locomotive may then only take over a whole roster.
            return MayHaulTail(second.Type, first, 0)
                && TrySwap(firstCut with { Position = 0 }, first.Count, secondCut with { Position = 0 }, 0);
        }

        if (first.Type == second.Type && rng.Chance(parameters.TailSwapChance))
        {
            return TrySwap(firstCut, first.Count, secondCut, second.Count);
        }

        (int firstEnd, int secondEnd) = cuts.DrawEnds(firstCut, secondCut);
        bool swapsAnyTrip = firstEnd > firstCut.Position || secondEnd > secondCut.Position;
        return swapsAnyTrip && TrySwap(firstCut, firstEnd, secondCut, secondEnd);
    }

    /// <summary>
    /// Keeps each locomotive on its train past a station where it could change, if that costs nothing.
    /// </summary>
    public void KeepLocomotivesAboard()
    {
        Temperature = 0;
        PenaltyWeight = ProhibitiveWeight;
        MostUsed = solution.Used;
        int[] laterTrips =
        [
            .. solution.CoveredTasks().Where(trip => problem.Trips[trip].Previous != Trip.None).Distinct().Order(),
        ];
        foreach (int trip in laterTrips)
        {
            KeepAboard(problem.Trips[trip].Previous, trip);
        }
    }

    private static bool MayHaulTail(LocomotiveType type, TentativeRoster roster, int from)
    {
        for (int position = from; position < roster.Count; position++)
        {
            if (!type.MayHaul[roster[position].Trip])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Tries to give a train's next trip to the locomotive that hauls the trip before.</summary>
    private void KeepAboard(int previous, int next)
    {
        TentativeRoster first = solution[solution.RosterOf(previous)];
        TentativeRoster second = solution[solution.RosterOf(next)];
        RosterCut firstCut = new(solution.RosterOf(previous), first.PositionOf(previous + 1));
        RosterCut secondCut = new(solution.RosterOf(next), second.PositionOf(next));
        if (
            first == second
            || first.HasTripAt(firstCut.Position, next)
            || second.TripBefore(secondCut.Position) == previous
        )
        {
            return;
        }

        bool maySwapTails =
            MayHaulTail(first.Type, second, secondCut.Position) && MayHaulTail(second.Type, first, firstCut.Position);
        bool isSwapped = maySwapTails && TrySwap(firstCut, first.Count, secondCut, second.Count);
        for (int tries = 0; !isSwapped && tries < parameters.StayAboardTries; tries++)
        {
            (int firstEnd, int secondEnd) = cuts.DrawEnds(firstCut, secondCut);
            isSwapped = secondEnd > secondCut.Position && TrySwap(firstCut, firstEnd, secondCut, secondEnd);
        }
    }

    /// <summary>
    /// Swaps the steps from each cut up to its end, if the Metropolis rule accepts the change in cost.
    /// </summary>
    private bool TrySwap(RosterCut firstCut, int firstEnd, RosterCut secondCut, int secondEnd)
    {
        TentativeRoster first = solution[firstCut.Roster];
        TentativeRoster second = solution[secondCut.Roster];
        int firstFrom = firstCut.Position;
        int secondFrom = secondCut.Position;

        // This is Annealing.DrawAllowedLoss in single precision, which is quicker in this innermost loop.
        float allowedLoss = -Temperature * MathF.Log((float)rng.NextDouble() + LeastDraw);

        // Maintenance can at best cost nothing, so the new connections alone rule most moves out.
        float leastLoss =
            ChangeAtJoins(first, firstFrom, firstEnd, second, secondFrom, secondEnd)
            + ChangeAtJoins(second, secondFrom, secondEnd, first, firstFrom, firstEnd)
            - first.MaintenanceMetres
            - second.MaintenanceMetres
            - (PenaltyWeight * (first.MaintenanceInfeasibility + second.MaintenanceInfeasibility));
        if (leastLoss > allowedLoss)
        {
            return false;
        }

        newFirst.ResetToPrefix(first, firstFrom).Append(second, secondFrom, secondEnd);
        newFirst.Append(first, firstEnd, first.Count).Evaluate();
        if (leastLoss + newFirst.MaintenanceMetres + (PenaltyWeight * newFirst.MaintenanceInfeasibility) > allowedLoss)
        {
            return false;
        }

        newSecond.ResetToPrefix(second, secondFrom).Append(first, firstFrom, firstEnd);
        newSecond.Append(second, secondEnd, second.Count).Evaluate();
        float metres = newFirst.EmptyMetres + newSecond.EmptyMetres - first.EmptyMetres - second.EmptyMetres;
        float infeasibility =
            newFirst.Infeasibility + newSecond.Infeasibility - first.Infeasibility - second.Infeasibility;
        if (metres + (PenaltyWeight * infeasibility) > allowedLoss)
        {
            return false;
        }

        newFirst = solution.Replace(firstCut.Roster, newFirst);
        newSecond = solution.Replace(secondCut.Roster, newSecond);
        return true;
    }

    /// <summary>
    /// How much more a roster's connections cost at the two joins, when a range of its steps is replaced by a range of
    /// another roster's steps.
    /// </summary>
    private float ChangeAtJoins(
        TentativeRoster roster,
        int from,
        int end,
        TentativeRoster other,
        int otherFrom,
        int otherEnd
    )
    {
        float change = from < end ? -Cost(roster[from]) : 0;
        int last = roster.TripBefore(from);
        if (otherFrom < otherEnd)
        {
            change += ConnectionCost(roster, last, other[otherFrom].Trip);
            last = other[otherEnd - 1].Trip;
        }

        return end < roster.Count
            ? change + ConnectionCost(roster, last, roster[end].Trip) - Cost(roster[end])
            : change;
    }

    /// <summary>
    /// A roster's trips must stay in ascending order, so a connection backwards costs infinitely much.
    /// </summary>
    private float ConnectionCost(TentativeRoster roster, int before, int after) =>
        before >= after && !problem.IsStart(before)
            ? float.PositiveInfinity
            : Cost(roster.Connections.Connect(before, after));

    private float Cost(in RosterStep step) =>
        step.EmptyMetres + (PenaltyWeight * TentativeRoster.InfeasibilityOf(step));
}
