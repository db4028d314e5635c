using Highball.Model;

namespace Highball.Cli.Report;

/// <summary>How full a study finds the network, for its page and for its text alike.</summary>
internal static class SectionLoads
{
    /// <summary>The sections beyond a limit, under the plan if there is one, with the fullest first.</summary>
    public static Section[] Overloaded(Scenario scenario, CapacityStudy study) =>
        [.. FullestFirst(scenario, study).TakeWhile(section => ShareOfLimit(scenario, study, section) > 1)];

    public static IOrderedEnumerable<Section> FullestFirst(Scenario scenario, CapacityStudy study) =>
        scenario.Network.Sections.OrderByDescending(section => ShareOfLimit(scenario, study, section));

    /// <summary>What an element carries on average, or during its outage if it has one.</summary>
    public static double UnitsOf(Element element, CapacityStudy study)
    {
        Outage? outage = Array.Find(study.Question.Outages, outage => outage.Element == element);
        return Math.Min(study.Capacities[element.Index].Mean, outage?.Units ?? double.PositiveInfinity);
    }

    private static double ShareOfLimit(Scenario scenario, CapacityStudy study, Section section)
    {
        Occupancy occupancy = (study.Planned ?? study.Timetable)[section.Index];
        return Math.Max(occupancy.Peak / scenario.Settings.PeakLimit, occupancy.Day / scenario.Settings.DayLimit);
    }
}
