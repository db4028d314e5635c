using Highball.Model;

namespace Highball.Checking;

/// <summary>A locomotive's duty with a train, as the timetable has it.</summary>
/// <param name="Roster">The roster that has the duty.</param>
/// <param name="Duty">The duty as the plan states it.</param>
/// <param name="Train">The freight train or light engine.</param>
/// <param name="First">The position among the train's visits at which the duty starts.</param>
/// <param name="Last">The position at which the duty ends.</param>
internal sealed record CheckedDuty(Roster Roster, Duty Duty, Train Train, int First, int Last)
{
    /// <summary>
    /// Finds a duty on its train. The result is null if the train is not at those stations at those times.
    /// </summary>
    public static CheckedDuty? Find(Roster roster, Duty duty, Train train)
    {
        if (FindVisit(train, 0, visit => visit.Station == duty.From && visit.Departure == duty.Start) is not int first)
        {
            return null;
        }

        int? last = FindVisit(train, first + 1, visit => visit.Station == duty.To && visit.Arrival == duty.End);
        return last is null ? null : new CheckedDuty(roster, duty, train, first, last.Value);
    }

    /// <summary>
    /// A locomotive may join or leave at the train's ends, and where it stands at a station for that.
    /// </summary>
    public static bool AllowsChange(Train train, int position)
    {
        Visit visit = train.Visits[position];
        bool isEnd = position == 0 || position == train.Visits.Count - 1;
        bool stands = visit.Departure.Seconds > visit.Arrival.Seconds;
        return isEnd || (stands && visit.Station.AllowsLocoChange);
    }

    /// <summary>Whether the locomotive is with the train during one of the train's runs.</summary>
    public bool Covers(CheckedRun run) => First <= run.Step && run.Step < Last;

    /// <summary>Whether the locomotive just carries on, with the same train and activity, into the next duty.</summary>
    public bool RunsOnInto(CheckedDuty next) =>
        Train == next.Train && Last == next.First && Duty.Activity == next.Duty.Activity;

    public IEnumerable<Section> Sections(Network network) =>
        Enumerable
            .Range(First, Last - First)
            .Select(step => network.SectionBetween(Train.Visits[step].Station, Train.Visits[step + 1].Station))
            .OfType<Section>();

    public Violation Breaks(string rule, string fault) => RosterRules.Breaks(Roster, Duty, rule, fault);

    /// <summary>
    /// Where sections take no time, several visits can match. The first that allows a change of locomotives is then
    /// meant, or the last if no visit allows a change.
    /// </summary>
    private static int? FindVisit(Train train, int searchFrom, Func<Visit, bool> matches)
    {
        int? lastMatch = null;
        for (int position = searchFrom; position < train.Visits.Count; position++)
        {
            if (!matches(train.Visits[position]))
            {
                continue;
            }

            if (AllowsChange(train, position))
            {
                return position;
            }

            lastMatch = position;
        }

        return lastMatch;
    }
}
