using Highball.Model;

namespace Highball.Checking;

/// <summary>
/// A train takes a track that exists, and that serves its direction. A single track serves both directions. Of several
/// tracks, the odd ones run from the section's first station to its second, and the even ones run back, unless
/// the section is signalled both ways.
/// </summary>
internal static class TrackRules
{
    public static IEnumerable<Violation> Check(IEnumerable<CheckedRun> runs)
    {
        foreach (CheckedRun run in runs)
        {
            Section section = run.Section;
            bool runsForward = run.From.Station == section.From;
            if (run.Track < 1 || run.Track > section.Tracks)
            {
                yield return WrongTrack(run, $"which has {Words.Count(section.Tracks, "track")}");
            }
            else if (section.Tracks > 1 && !section.IsBothWays && int.IsOddInteger(run.Track) != runsForward)
            {
                yield return WrongTrack(run, "which runs the other way");
            }
        }
    }

    private static Violation WrongTrack(CheckedRun run, string fault) =>
        run.Breaks("track", $"{run} takes track {run.Track} of {run.Section}, {fault}.");
}
