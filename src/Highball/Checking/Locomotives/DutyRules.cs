using Highball.Model;

namespace Highball.Checking;

/// <summary>
/// A locomotive joins and leaves trains only where it can, hauls only trains that take its class, and stays on its
/// haul. Each check takes one locomotive's duties in order of time. The locomotive is null where the fleet is sized.
/// </summary>
internal static class DutyRules
{
    public static IEnumerable<Violation> CheckChanges(CheckedDuty[] duties, Settings settings)
    {
        foreach ((int index, CheckedDuty duty) in duties.Index())
        {
            bool joins = index == 0 || !duties[index - 1].RunsOnInto(duty);
            if (joins && CheckChange(duty, duty.First, settings) is Violation onJoining)
            {
                yield return onJoining;
            }

            bool leaves = index == duties.Length - 1 || !duty.RunsOnInto(duties[index + 1]);
            if (leaves && CheckChange(duty, duty.Last, settings) is Violation onLeaving)
            {
                yield return onLeaving;
            }
        }
    }

    /// <summary>A locomotive of a sized fleet may be of any class that all its trains accept.</summary>
    public static IEnumerable<Violation> CheckClass(
        CheckedDuty[] duties,
        Locomotive? given,
        Func<Train, Traction> tractionOf
    )
    {
        // The classes that the locomotive can still have; null while it can have any.
        string?[]? possible = given is null ? null : [given.Class];
        foreach (CheckedDuty duty in duties.Where(duty => duty.Duty.Activity == Activity.Haul))
        {
            IReadOnlyList<string> accepted = tractionOf(duty.Train).Classes;
            if (accepted.Count == 0)
            {
                continue;
            }

            possible ??= [.. accepted];
            string?[] stillPossible = [.. possible.Intersect(accepted)];
            if (stillPossible.Length > 0)
            {
                possible = stillPossible;
                continue;
            }

            string cause = given is null
                ? $"its earlier trains take {string.Join('|', possible)}"
                : $"it has {given.Class ?? "no class"}";
            yield return duty.Breaks("class", $"which takes class {string.Join('|', accepted)}; {cause}");
        }
    }

    public static IEnumerable<Violation> CheckHaul(CheckedDuty[] duties, Locomotive? given, Scenario scenario)
    {
        if (given?.Haul is Haul haul)
        {
            return CheckGivenHaul(duties, haul, scenario.Network);
        }

        if (scenario.Fleet is null && scenario.Hauls.Count > 0)
        {
            return CheckAnyOneHaul(duties, scenario);
        }

        return [];
    }

    private static IEnumerable<Violation> CheckGivenHaul(CheckedDuty[] duties, Haul haul, Network network)
    {
        foreach (CheckedDuty duty in duties)
        {
            Section? outside = duty.Sections(network).FirstOrDefault(section => !haul.Sections.Contains(section));
            if (outside is not null)
            {
                yield return duty.Breaks("haul", $"but {outside} is not on its haul, {haul.Id}");
            }
        }
    }

    /// <summary>A locomotive of a sized fleet may belong to any haul that holds all its duties.</summary>
    private static IEnumerable<Violation> CheckAnyOneHaul(CheckedDuty[] duties, Scenario scenario)
    {
        IReadOnlyList<Haul> possible = scenario.Hauls;
        foreach (CheckedDuty duty in duties)
        {
            Section[] sections = [.. duty.Sections(scenario.Network)];
            Haul[] stillPossible = [.. possible.Where(haul => sections.All(haul.Sections.Contains))];
            if (stillPossible.Length > 0)
            {
                possible = stillPossible;
            }
            else
            {
                yield return duty.Breaks("haul", "but no haul holds both that and its earlier duties");
            }
        }
    }

    /// <summary>Checks that the locomotive can join or leave the duty's train at one of the train's visits.</summary>
    private static Violation? CheckChange(CheckedDuty duty, int position, Settings settings)
    {
        Visit visit = duty.Train.Visits[position];
        if (!CheckedDuty.AllowsChange(duty.Train, position))
        {
            return NoChangeAt(visit.Station, duty);
        }

        bool isEnd = position == 0 || position == duty.Train.Visits.Count - 1;
        int stand = StandRules.StandSeconds(visit);
        if (isEnd || stand >= settings.LocoChangeSeconds)
        {
            return null;
        }

        string fault =
            $"but the train stands only {Words.Duration(stand)} at {visit.Station}; "
            + $"a change of locomotives takes {Words.Duration(settings.LocoChangeSeconds)}";
        return duty.Breaks("loco-change-time", fault);
    }

    private static Violation NoChangeAt(Station station, CheckedDuty duty)
    {
        string fault = station.AllowsLocoChange
            ? $"but the train does not stand at {station}"
            : $"but {station} is no loco_change station";
        return duty.Breaks("loco-change", fault);
    }
}
