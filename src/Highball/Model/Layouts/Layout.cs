namespace Highball.Model;

/// <summary>Main signals start and end routes. Trains pass shunting signals, so those only start them.</summary>
internal enum SignalKind
{
    Main,
    Shunting,
}

/// <summary>A signal for trains on one dart, so many metres from its track's first node.</summary>
internal sealed record Signal(string Id, int Dart, double At, SignalKind Kind);

/// <summary>A way through a node, between two of its legs, in either direction.</summary>
internal sealed record Passage(int Index, int Node, int A, int B, bool Diverges)
{
    public int Beyond(int leg) => leg == A ? B : A;
}

/// <summary>Where a route may start or end: a platform or stabling track, or else an exit's node.</summary>
internal sealed record Place(int Index, string Id, Track? Track, int Exit = -1)
{
    public override string ToString() => Id;
}

/// <summary>The tracks of a station. Every leg of every track is at exactly one node.</summary>
internal sealed class Layout
{
    public const int MostTracks = 20_000;

    private readonly int[] nodesByLeg;
    private readonly Passage[][] passagesByLeg;
    private readonly Dictionary<string, Place> placesById;

    public Layout(Track[] tracks, LayoutNode[] nodes, Signal[] signals)
    {
        (Tracks, Nodes, Signals, nodesByLeg) = (tracks, nodes, signals, new int[2 * tracks.Length]);
        List<Passage> passages = [];
        List<Place> places = [];
        foreach (Track track in tracks.Where(track => track.Kind != TrackKind.Plain))
        {
            places.Add(new(places.Count, track.Id, track));
        }

        passagesByLeg = new Passage[nodesByLeg.Length][];
        foreach ((int index, LayoutNode node) in nodes.Index())
        {
            int first = passages.Count;
            foreach ((int a, int b, bool diverges) in node.Pairs)
            {
                passages.Add(new(passages.Count, index, a, b, diverges));
            }

            foreach (int leg in node.Legs)
            {
                (nodesByLeg[leg], passagesByLeg[leg]) = (
                    index,
                    [.. passages[first..].Where(passage => passage.A == leg || passage.B == leg)]
                );
            }

            if (node.Kind == NodeKind.Exit)
            {
                places.Add(new(places.Count, node.Id, null, index));
            }
        }

        (Passages, Places) = ([.. passages], [.. places]);
        (placesById, TracksById) = (places.ToDictionary(place => place.Id), tracks.ToDictionary(track => track.Id));
    }

    public Track[] Tracks { get; }

    public LayoutNode[] Nodes { get; }

    public Signal[] Signals { get; }

    public Passage[] Passages { get; }

    public Place[] Places { get; }

    public Dictionary<string, Track> TracksById { get; }

    /// <summary>What looked wrong in the source, and every guess that was made about it.</summary>
    public IReadOnlyList<InputFault> Warnings { get; init; } = [];

    /// <summary>A digest of the source.</summary>
    public string Hash { get; init; } = "";

    /// <summary>Whom a drawing of it must credit.</summary>
    public string? Credit { get; init; }

    public Track TrackOf(int dart) => Tracks[dart / 2];

    /// <summary>The position in <see cref="Nodes"/>.</summary>
    public int NodeAt(int leg) => nodesByLeg[leg];

    /// <summary>The ways on for a train that comes to a node by this leg.</summary>
    public Passage[] PassagesFrom(int leg) => passagesByLeg[leg];

    public Place? PlaceOf(Track track) => track.Kind == TrackKind.Plain ? null : placesById[track.Id];

    /// <summary>The place with this id; or else the exits of a line, or all tracks of a kind.</summary>
    public Place[] PlacesNamed(string name) =>
        placesById.TryGetValue(name, out Place? only)
            ? [only]
            : Array.FindAll(Places, place =>
                place.Track is null
                    ? Nodes[place.Exit].Line == name
                    : name.Equals(place.Track.Kind.ToString(), StringComparison.OrdinalIgnoreCase)
            );
}

/// <summary>Places that belong together, such as the tracks of a yard.</summary>
internal sealed record Area(string Name, Place[] Places);
