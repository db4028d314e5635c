using Highball.Formats;
using Highball.Model;

namespace Highball.Cli.Report;

/// <summary>
/// A routed movement, with its times in seconds. What it holds is three numbers for each track: the track, from when,
/// and until when.
/// </summary>
internal sealed record MovementData(
    string Train,
    [property: WrittenAs(typeof(MovementKind))] string Kind,
    string From,
    string To,
    int Time,
    int Start,
    int End,
    int Delay,
    string Explanation,
    int[] Tracks,
    long[] Held
)
{
    public static MovementData Of(RoutedMovement movement, Layout layout)
    {
        List<long> held = [];
        foreach ((Track track, long from, long to) in movement.Occupation)
        {
            held.AddRange(track.Index, Math.Max(0, from), to);
        }

        StationRoute route = movement.Route;
        return new MovementData(
            route.Train,
            EnumNames.Of(movement.Wanted.Kind),
            route.From,
            route.To,
            route.Time.Seconds,
            route.Start?.Seconds ?? 0,
            route.End?.Seconds ?? 0,
            movement.Delay,
            movement.Explanation,
            TrackData.PositionsOf(route.Tracks.Select(id => layout.TracksById[id])),
            [.. held]
        );
    }
}

internal sealed record UnroutedData(string Train, int Time, string Reason, string Explanation)
{
    public static UnroutedData Of(UnroutedCall call) =>
        new(call.Name.Train, call.Time.Seconds, EnumNames.Of(call.Reason), call.Explanation);
}
