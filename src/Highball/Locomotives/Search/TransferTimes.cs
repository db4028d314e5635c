using Highball.Operations;

namespace Highball.Locomotives;

/// <summary>A maintenance between two legs.</summary>
/// <param name="Depot">The yard.</param>
/// <param name="Moves">Until when the locomotive moves to get there; the least number if it is there already.</param>
/// <param name="Leaves">When it must leave for the next leg, which is when its clock starts again.</param>
/// <param name="Detour">The metres that it adds.</param>
internal readonly record struct DepotVisit(int Depot, int Moves, int Leaves, float Detour)
{
    public static DepotVisit None { get; } = new(-1, 0, 0, 0);

    /// <summary>Whether the locomotive can reach the depot only after another maintenance where it is.</summary>
    public bool IsSecond { get; init; }

    public bool Exists => Depot >= 0;
}

/// <summary>For how long a run that was not found counts as having no way.</summary>
internal enum BanDuration
{
    None,

    /// <summary>Other light engines were in its way, which the next plan may not have.</summary>
    Passing,
    Lasting,
}

/// <summary>A leg in a chain, and how the locomotive gets to it from the one before.</summary>
internal struct RosterStep
{
    public int Leg;
    public int Arrival;

    /// <summary>By how many seconds it would miss the leg.</summary>
    public int Late;

    public float Metres;

    /// <summary>The maintenance with the least detour that there is time for on the way.</summary>
    public DepotVisit Visit;
}

/// <summary>
/// What the search believes about getting from one leg to another in a territory. It starts from the territory's
/// hopeful times, and is corrected whenever no real path is found. Several threads may read it between corrections.
/// </summary>
internal sealed class TransferTimes
{
    private const int Never = RosterProblem.Never;

    // A connection that can't be made at all counts as this late, so that it does not drown every other fault.
    private const int MostLate = 86_400;
    private const long MostMetres = 100_000_000;

    private readonly RosterProblem problem;
    private readonly Territory territory;
    private readonly Trip[] legs;
    private readonly int[][] earliest;
    private readonly int[][] latest;
    private readonly int turnaround;
    private readonly Stack<(int[] Row, int Yard, int Time)> passing = [];

    public TransferTimes(RosterProblem problem, Territory territory)
    {
        (this.problem, this.territory, legs, turnaround) = (problem, territory, problem.Legs, problem.Turnaround);
        DepotSeconds = Math.Max(problem.Scenario.Settings.MaintenanceSeconds, turnaround);
        (earliest, latest) = ([.. territory.Earliest], [.. territory.Latest]);

        // Staying aboard beyond a leg, or boarding before it, takes no turnaround.
        foreach (int leg in territory.Legs.Reverse().Where(leg => Holds(legs[leg].Next)))
        {
            earliest[leg] = [.. earliest[leg].Zip(earliest[legs[leg].Next], Math.Min)];
        }

        foreach (int leg in territory.Legs.Where(leg => Holds(legs[leg].Previous)))
        {
            latest[leg] = [.. latest[leg].Zip(latest[legs[leg].Previous], Math.Max)];
        }
    }

    /// <summary>The least stay at a depot for a maintenance.</summary>
    public int DepotSeconds { get; }

    /// <summary>
    /// The step to a leg from an earlier leg, a start or nothing. It has no <see cref="RosterStep.Visit"/> yet.
    /// </summary>
    public RosterStep Join(int before, int after)
    {
        ref readonly Trip next = ref legs[after];
        RosterStep step = new()
        {
            Leg = after,
            Arrival = next.Arrival,
            Visit = DepotVisit.None,
        };
        if (before == Trip.None)
        {
            return step;
        }

        ref readonly Trip last = ref legs[before];
        if (last.To == next.From)
        {
            step.Late =
                last.Train == next.Train ? 0 : Math.Clamp(last.Arrival + turnaround - next.Departure, 0, MostLate);
            return step;
        }

        step.Metres = Math.Min(territory.Metres(last.To, next.From), MostMetres);
        step.Late = Math.Clamp(Lateness(before, after), 0, MostLate);
        for (
            int earlier = next.Previous;
            step.Late > 0 && Holds(earlier) && earlier >= (before < problem.LegCount ? before : 0);
            earlier = legs[earlier].Previous
        )
        {
            step.Late = earlier == before || Lateness(before, earlier) <= 0 ? 0 : step.Late;
        }

        return step;
    }

    /// <summary>
    /// The maintenance between two legs with the least detour, and of those the latest, that the locomotive reaches by
    /// its deadline and that lets it finish the second leg.
    /// </summary>
    public DepotVisit Visit(int before, int after, int deadline = Never)
    {
        DepotVisit best = DepotVisit.None;
        if (before == Trip.None || legs[after].Departure - legs[before].Arrival < DepotSeconds)
        {
            return best;
        }

        (int from, int to) = (legs[before].To, legs[after].From);
        (int[] arrivals, int[] departures) = (earliest[before], latest[after]);
        for (int depot = 0; depot < departures.Length; depot++)
        {
            int station = territory.Yards[depot];
            (int arrives, int leaves) = (station == from ? problem.FreeAt(before) : arrivals[depot], departures[depot]);
            bool isSecond = station != from && arrives > deadline;
            if (
                leaves - arrives < (isSecond ? 2 : 1) * DepotSeconds
                || leaves + problem.Interval < legs[after].Arrival
                || (
                    isSecond
                    && (
                        territory.YardAt[from] >= departures.Length
                        || arrives - legs[before].Arrival - turnaround > problem.Interval
                    )
                )
            )
            {
                continue;
            }

            float detour = territory.Metres(from, station) + territory.Metres(to, station) - territory.Metres(from, to);
            if (!best.Exists || detour < best.Detour || (detour == best.Detour && leaves > best.Leaves))
            {
                best = new(depot, station == from || isSecond ? int.MinValue : arrives, leaves, detour)
                {
                    IsSecond = isSecond,
                };
            }
        }

        return best;
    }

    /// <summary>Learns that there is no way from the one leg to the other.</summary>
    public void Bar(int before, int after, BanDuration lesson)
    {
        for (int leg = after; Holds(leg); leg = legs[leg].Previous)
        {
            Delay(before, territory.YardAt[legs[leg].From], legs[leg].Departure - turnaround + 1, lesson);
        }
    }

    /// <summary>Learns that a locomotive from the leg reaches the yard no sooner than this.</summary>
    public void Delay(int leg, int yard, int time, BanDuration lesson) =>
        Learn(
            earliest,
            leg,
            yard,
            Math.Max(time, earliest[leg][yard]),
            territory.Yards[yard] == legs[leg].To ? BanDuration.None : lesson
        );

    /// <summary>Learns that a locomotive for the leg leaves the depot no later than this.</summary>
    public void Advance(int leg, int depot, int time, BanDuration lesson) =>
        Learn(
            latest,
            leg,
            depot,
            Math.Min(time, latest[leg][depot]),
            territory.Yards[depot] == legs[leg].From ? BanDuration.None : lesson
        );

    /// <summary>Forgets the passing lessons.</summary>
    public void Forget()
    {
        while (passing.TryPop(out (int[] Row, int Yard, int Time) before))
        {
            before.Row[before.Yard] = before.Time;
        }
    }

    private void Learn(int[][] table, int leg, int yard, int time, BanDuration lesson)
    {
        if (lesson == BanDuration.None || time == table[leg][yard])
        {
            return;
        }

        // The territory's own rows are for the bounds.
        table[leg] =
            table[leg] == territory.Earliest[leg] || table[leg] == territory.Latest[leg] ? [.. table[leg]] : table[leg];
        if (lesson == BanDuration.Passing)
        {
            passing.Push((table[leg], yard, table[leg][yard]));
        }

        table[leg][yard] = time;
    }

    private bool Holds(int leg) => leg != Trip.None && territory.Holds[leg];

    private int Lateness(int before, int after) =>
        earliest[before][territory.YardAt[legs[after].From]] + turnaround - legs[after].Departure;
}
