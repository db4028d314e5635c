using Highball.Model;

namespace Highball.Checking;

/// <summary>
/// A duty on a train, from the train's visit number <paramref name="First"/> to <paramref name="Last"/>.
/// </summary>
internal sealed record Stint(Roster Roster, Duty Duty, Train Train, int First, int Last)
{
    /// <summary>
    /// The part of the train that the duty names; null if the train has none with those places and times.
    /// </summary>
    public static Stint? Find(Roster roster, Duty duty, Train train)
    {
        int first = Match(train, 0, visit => visit.Station == duty.From && visit.Departure == duty.Start);
        int last = Match(train, first + 1, visit => visit.Station == duty.To && visit.Arrival == duty.End);
        return first < 0 || last < 0 ? null : new(roster, duty, train, first, last);
    }

    public static bool AllowsChange(Train train, int visit) =>
        visit == 0
        || visit == train.Visits.Count - 1
        || (
            train.Visits[visit] is { Station.AllowsLocoChange: true } stand
            && stand.Departure.Seconds > stand.Arrival.Seconds
        );

    public IEnumerable<Section> Sections(Network network) =>
        Enumerable
            .Range(First, Last - First)
            .Select(step => network.SectionBetween(Train.Visits[step].Station, Train.Visits[step + 1].Station))
            .OfType<Section>();

    /// <summary>
    /// Where sections take no time, several visits can match. One that allows a change is then meant.
    /// </summary>
    private static int Match(Train train, int from, Func<Visit, bool> matches)
    {
        int found = -1;
        for (int visit = from; visit < train.Visits.Count && (found < 0 || !AllowsChange(train, found)); visit++)
        {
            found = matches(train.Visits[visit]) ? visit : found;
        }

        return found;
    }
}
