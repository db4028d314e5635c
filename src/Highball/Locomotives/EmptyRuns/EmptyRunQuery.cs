using Highball.Operations;

namespace Highball.Locomotives;

/// <summary>What an empty run should be best at.</summary>
internal enum EmptyRunObjective
{
    Shortest,
    ArriveEarly,
    LeaveLate,
}

/// <summary>An empty run that is wanted.</summary>
/// <param name="From">The index of the station where it begins.</param>
/// <param name="To">The index of the station where it ends.</param>
/// <param name="Window">
/// The earliest departure and the latest arrival. They allow for a turnaround at each end, and so don't apply to the
/// trains of the trips before and after.
/// </param>
/// <param name="TripBefore">The trip that the locomotive came with, and whose train it may stay on; or none.</param>
/// <param name="TripAfter">The trip that it is to go on with, and whose train it may join sooner; or none.</param>
internal sealed record EmptyRunQuery(int From, int To, Interval Window, int TripBefore, int TripAfter)
{
    /// <summary>The empty run from a trip, or from a start, to a later trip.</summary>
    public static EmptyRunQuery Between(int before, int after, RosterProblem problem)
    {
        Trip last = problem.Trips[before];
        Trip next = problem.Trips[after];
        Interval window = new(last.Arrival + problem.Turnaround, next.Departure - problem.Turnaround);
        return new EmptyRunQuery(last.To, next.From, window, problem.IsStart(before) ? Trip.None : before, after);
    }
}
