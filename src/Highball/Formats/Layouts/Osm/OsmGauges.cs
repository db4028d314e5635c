using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Keeps routes to one gauge. A layout's tracks have no gauge, so wherever a train could run on from one gauge to
/// another, whether over mixed track or not, the gauge that has less track is severed from the rest.
/// </summary>
internal sealed class OsmGauges
{
    private const int StandardMillimetres = 1435;

    private readonly LayoutDraft draft;
    private readonly IReadOnlyList<OsmWay> waysByPiece;
    private readonly Gauge[] gaugesByPiece;
    private readonly Dictionary<string, double> metresByWidth = [];

    /// <summary>For each end, the ends to which a passage leads from it.</summary>
    private readonly ILookup<int, int> endsBeyond;

    private OsmGauges(LayoutDraft draft, IReadOnlyList<OsmWay> waysByPiece, Gauge[] gaugesByPiece)
    {
        this.draft = draft;
        this.waysByPiece = waysByPiece;
        this.gaugesByPiece = gaugesByPiece;
        endsBeyond = draft
            .Nodes.SelectMany(node => node.Pairs)
            .SelectMany(pair => new[] { new EndPair(pair.A, pair.B), new EndPair(pair.B, pair.A) })
            .ToLookup(pair => pair.A, pair => pair.B);
        foreach ((TrackPiece piece, Gauge gauge) in draft.Pieces.Zip(gaugesByPiece))
        {
            foreach (string width in gauge.Widths)
            {
                metresByWidth[width] = metresByWidth.GetValueOrDefault(width) + piece.Metres;
            }
        }
    }

    /// <summary>The draft must have all its nodes by now.</summary>
    public static void Separate(LayoutDraft draft, IReadOnlyList<OsmWay> waysByPiece)
    {
        Gauge[] gauges = [.. waysByPiece.Select(Gauge.Of)];
        Gauge[] distinct = [.. gauges.Distinct()];
        if (Array.Exists(distinct, one => Array.Exists(distinct, other => !one.Suits(other))))
        {
            new OsmGauges(draft, waysByPiece, gauges).SeverLesserGauges();
        }
    }

    private Gauge GaugeAt(int end) => gaugesByPiece[EndNumbers.Owner(end)];

    private void SeverLesserGauges()
    {
        for (int end = 0; end < 2 * draft.Pieces.Count; end++)
        {
            Gauge gauge = GaugeAt(end);
            bool changesHere = endsBeyond[end].Any(next => GaugeAt(next) != gauge);
            if (changesHere && FindGreaterGaugeBeyond(end) is Gauge greater)
            {
                draft.SeveredEnds.Add(end);
                draft.Guess(
                    "guessed-gauge",
                    $"Way {waysByPiece[EndNumbers.Owner(end)].Id} ({gauge}) leads on to track of another gauge "
                        + $"({greater}). It is taken to end where its gauge changes, so that no route uses both."
                );
            }
        }

        if (draft.SeveredEnds.Count == 0 && HasMixedTrack())
        {
            draft.Guess(
                "guessed-gauge",
                "Some track has several gauges. Every train is taken to suit the places that its movements name, "
                    + "even if it reverses between them."
            );
        }
    }

    private bool HasMixedTrack() => Array.Exists(gaugesByPiece, gauge => gauge.Widths.Length > 1);

    /// <summary>
    /// A gauge with more track that a train which leaves by this end could get to, and does not suit.
    /// </summary>
    private Gauge? FindGreaterGaugeBeyond(int end)
    {
        Gauge gauge = GaugeAt(end);
        HashSet<int> reached = [];
        Stack<int> entries = new(endsBeyond[end]);
        while (entries.TryPop(out int entry))
        {
            Gauge other = GaugeAt(entry);
            if (!gauge.Suits(other))
            {
                if (RankOf(other).CompareTo(RankOf(gauge)) > 0)
                {
                    return other;
                }
            }
            else if (other != gauge && reached.Add(entry))
            {
                foreach (int next in endsBeyond[EndNumbers.Opposite(entry)])
                {
                    entries.Push(next);
                }
            }
        }

        return null;
    }

    /// <summary>Main-line track outranks narrow gauge, and then more track outranks less.</summary>
    private (bool, double, int) RankOf(Gauge gauge) =>
        (
            !gauge.IsNarrow,
            gauge.Widths.Select(width => metresByWidth[width]).DefaultIfEmpty().Max(),
            Array.IndexOf(gaugesByPiece, gauge)
        );

    /// <summary>What a way's tags say of its gauge.</summary>
    /// <param name="Tag">The widths in millimetres, in order and with ; between them; empty if none is given.</param>
    /// <param name="IsNarrow">Whether the way is tagged as narrow gauge.</param>
    private sealed record Gauge(string Tag, bool IsNarrow)
    {
        public string[] Widths => Tag.Split(';', StringSplitOptions.RemoveEmptyEntries);

        public static Gauge Of(OsmWay way)
        {
            string tag = (way.Tag("gauge") ?? "").Replace("standard", $"{StandardMillimetres}").Replace("mm", "");
            IEnumerable<string> widths = tag.Split([';', ','], StringSplitOptions.TrimEntries)
                .Where(width => int.TryParse(width, out _))
                .Order(StringComparer.Ordinal);
            return new Gauge(string.Join(';', widths), way.Tag("railway") == "narrow_gauge");
        }

        /// <summary>Whether one train can use both. A way with no width suits the ways of its own class.</summary>
        public bool Suits(Gauge other)
        {
            if (Tag.Length > 0 && other.Tag.Length > 0)
            {
                return Widths.Intersect(other.Widths).Any();
            }

            return IsNarrow == other.IsNarrow || Widths.Length > 1 || other.Widths.Length > 1;
        }

        public override string ToString() =>
            (Tag.Length > 0, IsNarrow) switch
            {
                (true, _) => $"{Words.List(Widths)} mm",
                (false, true) => "narrow gauge",
                _ => "no gauge given",
            };
    }
}
