using Highball.Model;

namespace Highball.Checking;

/// <summary>One track serves both directions. Of several, the odd ones run from→to and the even ones back.</summary>
internal static class TrackRules
{
    public static IEnumerable<Violation> Check(IEnumerable<CheckedRun> runs)
    {
        foreach (CheckedRun run in runs)
        {
            Section section = run.Section;
            if (run.Track < 1 || run.Track > section.Tracks)
            {
                yield return run.Breaks(
                    "track",
                    $"{run} takes track {run.Track} of {section}, which has {Words.Count(section.Tracks, "track")}."
                );
            }
            else if (section.Tracks > 1 && int.IsOddInteger(run.Track) != (run.From.Station == section.From))
            {
                yield return run.Breaks(
                    "track",
                    $"{run} takes track {run.Track} of {section}, which runs the other way."
                );
            }
        }
    }
}
