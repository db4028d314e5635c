using Highball.Model;

namespace Highball.Checking;

/// <summary>A call's time on a part of a layout.</summary>
/// <param name="Part">A <see cref="Track"/>, a <see cref="LayoutNode"/>, or the name of a coupling.</param>
/// <param name="Call">The call.</param>
/// <param name="From">When the call takes the part.</param>
/// <param name="To">When the train's tail has cleared the part.</param>
/// <param name="Diverges">The position in which a coupling must lie; null for a track or a node.</param>
internal sealed record HeldPart(object Part, Call Call, long From, long To, bool? Diverges = null);

/// <summary>
/// The rule that two calls never hold a part of a layout at once, and leave the interval between them. Calls may share
/// a coupling if they need it in the same position.
/// </summary>
internal static class LayoutConflictRules
{
    /// <summary>Two calls that meet are reported once, at the first part where they do.</summary>
    public static IEnumerable<Violation> Check(StationWork work, List<HeldPart> holds) =>
        FindMeetings(holds, work.Settings.IntervalSeconds)
            .OrderBy(meeting => meeting.Second.From)
            .DistinctBy(meeting => (meeting.First.Call, meeting.Second.Call))
            .Select(meeting => Describe(work, meeting.First, meeting.Second));

    private static List<(HeldPart First, HeldPart Second)> FindMeetings(List<HeldPart> holds, int intervalSeconds)
    {
        List<(HeldPart, HeldPart)> meetings = [];
        IEnumerable<HeldPart> inOrder = holds.OrderBy(hold => hold.From).ThenBy(hold => hold.To);
        foreach (IGrouping<object, HeldPart> holdsOfPart in inOrder.GroupBy(hold => hold.Part))
        {
            List<HeldPart> unreleased = [];
            foreach (HeldPart hold in holdsOfPart)
            {
                unreleased.RemoveAll(earlier => earlier.To + intervalSeconds <= hold.From);
                foreach (HeldPart earlier in unreleased)
                {
                    bool canShare = hold.Diverges is not null && earlier.Diverges == hold.Diverges;
                    if (earlier.Call != hold.Call && !canShare)
                    {
                        meetings.Add((earlier, hold));
                    }
                }

                unreleased.Add(hold);
            }
        }

        return meetings;
    }

    private static Violation Describe(StationWork work, HeldPart first, HeldPart second)
    {
        string part = first.Part switch
        {
            Track => $"track {first.Part}",
            LayoutNode => $"node {first.Part}",
            _ => $"the coupled switches {first.Part}",
        };
        Time neededFrom = LayoutRules.TimeOf(second.From);
        Time heldUntil = LayoutRules.TimeOf(first.To);
        string message =
            $"{second.Call.Train} needs {part}{LayoutRules.AtStation(work.Station)} from {neededFrom}, "
            + $"but {first.Call.Train} has it until {heldUntil}, "
            + $"and {Words.Duration(work.Settings.IntervalSeconds)} must pass between them.";
        string[] trains = [first.Call.Train, second.Call.Train];
        return new Violation("station-conflict", trains, work.Station, neededFrom, heldUntil, message);
    }
}
