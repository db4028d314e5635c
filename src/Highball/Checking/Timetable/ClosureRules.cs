using Highball.Model;

namespace Highball.Checking;

/// <summary>
/// No planned train is on a track while it is closed. A train may leave the track as the closure starts, or enter it as
/// the closure ends.
/// </summary>
internal static class ClosureRules
{
    public static IEnumerable<Violation> Check(IEnumerable<CheckedRun> runs, IEnumerable<SectionClosure> closures)
    {
        ILookup<Section, SectionClosure> closuresBySection = closures.ToLookup(closure => closure.Section);
        foreach (CheckedRun run in runs)
        {
            foreach (SectionClosure closure in closuresBySection[run.Section])
            {
                bool closesTrack = closure.Track is null || closure.Track == run.Track;
                bool overlaps = run.Enters < closure.End.Seconds && run.Leaves > closure.Start.Seconds;
                if (closesTrack && overlaps)
                {
                    yield return run.Breaks(
                        "closure",
                        $"{run} is on {run.Section} during {closure.Id}, from {closure.Start} to {closure.End}."
                    );
                }
            }
        }
    }
}
