using Highball.Model;

namespace Highball.Checking;

/// <summary>
/// A locomotive does one thing after another, where it is, with time to turn round and to be maintained.
/// </summary>
internal static class RosterRules
{
    /// <param name="roster">The duties.</param>
    /// <param name="given">The locomotive; null in a sized fleet, where it starts as needed, just maintained.</param>
    /// <param name="scenario">The settings, and whether there is any depot.</param>
    public static IEnumerable<Violation> Check(Roster roster, Locomotive? given, Scenario scenario)
    {
        if (roster.Duties is not [Duty first, ..])
        {
            return [];
        }

        Locomotive locomotive = given ?? new(roster.Locomotive, first.From, first.Start, first.Start.Seconds);
        return
        [
            .. CheckSequence(roster, locomotive),
            .. CheckTurnarounds(roster, scenario.Settings),
            .. CheckMaintenance(roster, locomotive, scenario),
        ];
    }

    public static Violation Breaks(Roster roster, Duty duty, string rule, string fault) =>
        new(
            rule,
            duty.Train is null ? [] : [duty.Train],
            duty.From.Id,
            duty.Start,
            duty.End,
            $"{roster.Locomotive} {Describe(duty)}, {fault}."
        )
        {
            Locomotive = roster.Locomotive,
        };

    private static string Describe(Duty duty) =>
        duty.Activity switch
        {
            Activity.Maintenance => $"is maintained at {duty.From} from {duty.Start} to {duty.End}",
            _ =>
                $"{duty.Activity switch { Activity.Haul => "hauls", Activity.Ride => "rides with", _ => "runs light as" }} {duty.Train} "
                    + $"({duty.From} {duty.Start} to {duty.To} {duty.End})",
        };

    private static IEnumerable<Violation> CheckSequence(Roster roster, Locomotive locomotive)
    {
        (Station at, Time free) = (locomotive.Station, locomotive.Available);
        foreach ((int index, Duty duty) in roster.Duties.Index())
        {
            if (duty.From != at)
            {
                yield return Breaks(roster, duty, "position", $"but it is at {at}");
            }

            if (duty.Start.Seconds < free.Seconds)
            {
                yield return index == 0
                    ? Breaks(roster, duty, "available", $"but it is not available until {free}")
                    : Breaks(roster, duty, "overlap", $"but its duty before ends at {free}");
            }

            (at, free) = (duty.To, duty.End);
        }
    }

    private static IEnumerable<Violation> CheckTurnarounds(Roster roster, Settings settings)
    {
        Duty[] moves = [.. roster.Duties.Where(duty => duty.Activity != Activity.Maintenance)];
        return from pair in moves.Zip(moves.Skip(1))
            let gap = pair.Second.Start.Seconds - pair.First.End.Seconds
            where pair.First.Train != pair.Second.Train && gap >= 0 && gap < settings.TurnaroundSeconds
            select Breaks(
                roster,
                pair.Second,
                "turnaround",
                $"only {Words.Duration(gap)} after it arrives with {pair.First.Train}; it needs {Words.Duration(settings.TurnaroundSeconds)}"
            );
    }

    private static IEnumerable<Violation> CheckMaintenance(Roster roster, Locomotive locomotive, Scenario scenario)
    {
        Settings settings = scenario.Settings;
        bool isPlanned = scenario.Network.HasDepot;
        long maintained = locomotive.MaintainedAt;
        foreach (Duty duty in roster.Duties)
        {
            if (duty.Activity != Activity.Maintenance)
            {
                if (isPlanned && duty.End.Seconds - maintained > settings.MaintenanceIntervalSeconds)
                {
                    yield return Breaks(
                        roster,
                        duty,
                        "maintenance-interval",
                        $"until {Words.Duration(duty.End.Seconds - maintained)} after its last maintenance; the limit is {Words.Duration(settings.MaintenanceIntervalSeconds)}"
                    );
                }

                continue;
            }

            if (!duty.From.IsDepot || duty.To != duty.From)
            {
                yield return Breaks(
                    roster,
                    duty,
                    "depot",
                    duty.To != duty.From ? $"but ends at {duty.To}" : "but that is no depot"
                );
            }

            if (duty.Seconds < settings.MaintenanceSeconds)
            {
                yield return Breaks(
                    roster,
                    duty,
                    "maintenance-time",
                    $"but that takes {Words.Duration(settings.MaintenanceSeconds)}"
                );
            }

            maintained = duty.End.Seconds;
        }
    }
}
