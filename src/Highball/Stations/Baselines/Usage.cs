using Highball.Model;

namespace Highball.Stations;

/// <summary>
/// The sum of a track's shares in the routes of pairs of places, and the number of pairs that use the track.
/// </summary>
internal readonly record struct TrackUsage(double Shares, int Pairs)
{
    /// <summary>Rounding lets usages that differ only by floating-point error compare as equal.</summary>
    private const int Decimals = 9;

    /// <summary>The track's mean share, among the pairs that use it.</summary>
    public double Usage => Math.Round(Shares / Pairs, Decimals);

    public static TrackUsage operator +(TrackUsage left, TrackUsage right) =>
        new(left.Shares + right.Shares, left.Pairs + right.Pairs);
}

/// <summary>How the routes from one area to another use the tracks, as <see cref="UsageMeasure"/> finds it.</summary>
internal sealed record Usage(Layout Layout, Area From, Area To, Dictionary<Track, TrackUsage> Tracks)
{
    /// <summary>
    /// The cuts that the measure suggests: of the plain tracks that several pairs use, those with the highest usage.
    /// A route's first and last tracks are no cuts, since nothing lies beyond them.
    /// </summary>
    public IEnumerable<Track> Suggested
    {
        get
        {
            Track[] shared = [.. Tracks.Keys.Where(track => !EndsRoutes(track) && Tracks[track].Pairs > 1)];
            double? highest = shared.Max(track => (double?)Tracks[track].Usage);
            return shared.Where(track => Tracks[track].Usage == highest).OrderBy(track => track.Index);
        }
    }

    private bool EndsRoutes(Track track) =>
        track.Kind != TrackKind.Plain || IsExit(track.Forward) || IsExit(track.Backward);

    private bool IsExit(int trackEnd) => Layout.Nodes[Layout.NodeAt(trackEnd)].Kind == NodeKind.Exit;
}
