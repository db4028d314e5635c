namespace Highball.Locomotives;

/// <summary>
/// The simplest bound on a fleet: the most locomotives that are hauling or turning round at one instant.
/// </summary>
internal static class PeakBound
{
    /// <param name="problem">The legs.</param>
    /// <param name="tasks">Each leg, once for each locomotive that hauls it.</param>
    public static int Of(RosterProblem problem, IEnumerable<int> tasks)
    {
        int[] legs = [.. tasks.Order()];
        int[] ends = [.. legs.Select(leg => End(problem, leg)).Order()];
        int most = Math.Sign(legs.Length);
        for (int begun = 0, ended = 0; begun < legs.Length; begun++)
        {
            while (ended < ends.Length && ends[ended] <= problem.Legs[legs[begun]].Departure)
            {
                ended++;
            }

            most = Math.Max(most, begun + 1 - ended);
        }

        return most;
    }

    /// <summary>From its departure until just before this, a leg's locomotive can begin no other.</summary>
    public static int End(RosterProblem problem, int leg) =>
        Math.Min(
            problem.Legs[leg].Arrival + problem.Turnaround,
            problem.Legs[leg].Next == Trip.None ? int.MaxValue : problem.Legs[problem.Legs[leg].Next].Departure
        );
}
