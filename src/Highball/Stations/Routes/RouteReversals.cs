using Highball.Model;

namespace Highball.Stations;

/// <summary>
/// Reads the reversals in a route that is given as directed tracks. A train reverses where a directed track is followed
/// by the same track in the other direction.
/// </summary>
internal static class RouteReversals
{
    /// <summary>The positions of the directed tracks by which the train sets back.</summary>
    public static int[] PositionsIn(int[] route) =>
        [.. Enumerable.Range(1, route.Length - 1).Where(i => route[i] == Track.Reverse(route[i - 1]))];

    /// <summary>
    /// The lengths of the tracks that the train draws into before a reversal and comes back over after it, in the order
    /// in which it comes back.
    /// </summary>
    public static double[] RetracedMetres(Layout layout, int[] route, int reversal)
    {
        List<double> metres = [];
        for (int back = 0; back < reversal && reversal + back < route.Length; back++)
        {
            if (route[reversal + back] != Track.Reverse(route[reversal - 1 - back]))
            {
                break;
            }

            metres.Add(layout.TrackOf(route[reversal + back]).Metres);
        }

        return [.. metres];
    }
}
