using Highball.Model;

namespace Highball.Benchmarks;

/// <summary>
/// A station of the size that Branishtov, Shirvanyan and Tumchenko give: 108 tracks, 14 exits and 222 switches. A yard
/// and the lines lie on either side of the platforms. Each throat is four tracks with crossovers, between two fans.
/// </summary>
internal sealed class LargeStation
{
    private readonly List<Track> tracks = [];
    private readonly List<LayoutNode> nodes = [];

    public static Layout Build()
    {
        LargeStation station = new();
        int[] platforms =
        [
            .. Enumerable.Range(1, 36).Select(number => station.Add($"P{number}", 450, TrackKind.Platform)),
        ];
        foreach ((string side, int end, int exits) in new[] { ("W", 0, 8), ("E", 1, 6) })
        {
            int[] sidings =
            [
                .. Enumerable.Range(1, 36).Select(number => station.Add($"{side}S{number}", 600, TrackKind.Stabling)),
            ];
            int[] lines = [.. Enumerable.Range(1, exits).Select(number => station.Add($"{side}L{number}", 300))];
            station.nodes.AddRange(
                sidings.Select(leg => new LayoutNode($"b{leg}", NodeKind.BufferStop, [leg + 1], []))
            );
            station.nodes.AddRange(
                lines.Select(
                    (leg, index) => new LayoutNode($"{side}{index + 1}", NodeKind.Exit, [leg + 1], []) { Line = side }
                )
            );
            int[] inner = station.Fans([.. platforms.Select(leg => leg + end)]);
            int[] outer = station.Fans([.. lines, .. sidings]);
            for (int crossover = 0; crossover < 20; crossover++)
            {
                station.Cross(inner, crossover % 3, towardsHigher: crossover % 6 < 3);
            }

            station.nodes.AddRange(
                inner.Zip(outer, (one, other) => new LayoutNode($"j{one}", NodeKind.Joint, [one], [other]))
            );
        }

        return new([.. station.tracks], [.. station.nodes], []);
    }

    private int Add(string? id, double metres, TrackKind kind = TrackKind.Plain)
    {
        tracks.Add(new(tracks.Count, id ?? $"t{tracks.Count}", metres) { Kind = kind });
        return 2 * (tracks.Count - 1);
    }

    private void Switch(int toe, int straight, int branch) =>
        nodes.Add(new($"s{nodes.Count}", NodeKind.Switch, [toe], [straight, branch]));

    /// <summary>Gathers legs into four by ladders, and returns the free legs of those.</summary>
    private int[] Fans(int[] legs) =>
        [
            .. legs.Chunk((legs.Length + 3) / 4)
                .Select(fan =>
                    fan.Aggregate(
                        (ladder, leg) =>
                        {
                            int next = Add(null, 30);
                            Switch(next, ladder, leg);
                            return next + 1;
                        }
                    )
                ),
        ];

    private void Cross(int[] ends, int lower, bool towardsHigher)
    {
        (int from, int to) = towardsHigher ? (lower, lower + 1) : (lower + 1, lower);
        (int link, int onFrom, int onTo) = (Add(null, 40), Add(null, 50), Add(null, 50));
        Switch(ends[from], onFrom, link);
        Switch(onTo, ends[to], link + 1);
        (ends[from], ends[to]) = (onFrom + 1, onTo + 1);
    }
}
