using Highball.Model;

namespace Highball.Checking;

/// <summary>No planned train is on a track while it is closed.</summary>
internal static class ClosureRules
{
    public static IEnumerable<Violation> Check(IEnumerable<CheckedRun> runs, IEnumerable<SectionClosure> closures)
    {
        ILookup<Section, SectionClosure> bySection = closures.ToLookup(closure => closure.Section);
        return from run in runs
            from closure in bySection[run.Section]
            where
                (closure.Track ?? run.Track) == run.Track
                && run.Enters < closure.End.Seconds
                && run.Leaves > closure.Start.Seconds
            select run.Breaks(
                "closure",
                $"{run} is on {run.Section} during {closure.Id}, from {closure.Start} to {closure.End}."
            );
    }
}
