namespace Highball.Model;

/// <summary>Main signals start and end routes. Trains pass shunting signals, which only start routes.</summary>
internal enum SignalKind
{
    Main,
    Shunting,
}

/// <summary>A signal for trains on one directed track, so many metres from its track's first node.</summary>
internal sealed record Signal(string Id, int Dart, double At, SignalKind Kind);

/// <summary>A way through a node, between the track ends A and B, in either direction.</summary>
internal sealed record Passage(int Index, int Node, int A, int B, bool Diverges)
{
    /// <summary>The directed track by which a train leaves, if it comes to the node by this track end.</summary>
    public int Beyond(int trackEnd) => trackEnd == A ? B : A;
}

/// <summary>Where a route may start or end: a platform or stabling track, or else an exit's node.</summary>
/// <param name="Index">The position in <see cref="Layout.Places"/>.</param>
/// <param name="Id">The id of the track, or of the exit's node.</param>
/// <param name="Track">The track; null for an exit.</param>
/// <param name="Exit">The position of an exit in <see cref="Layout.Nodes"/>; -1 for a track.</param>
internal sealed record Place(int Index, string Id, Track? Track, int Exit = -1)
{
    public override string ToString() => Id;
}

/// <summary>The tracks of a station. Every track end is at exactly one node.</summary>
internal sealed class Layout
{
    public const int MostTracks = 20_000;

    private readonly int[] nodesByTrackEnd;
    private readonly Passage[][] passagesByTrackEnd;
    private readonly Dictionary<string, Place> placesById;

    public Layout(Track[] tracks, LayoutNode[] nodes, Signal[] signals)
    {
        Tracks = tracks;
        Nodes = nodes;
        Signals = signals;
        nodesByTrackEnd = new int[DirectedTrackCount];
        passagesByTrackEnd = new Passage[DirectedTrackCount][];
        List<Passage> passages = [];
        foreach ((int index, LayoutNode node) in nodes.Index())
        {
            int firstOfNode = passages.Count;
            foreach ((int a, int b, bool diverges) in node.Pairs)
            {
                passages.Add(new Passage(passages.Count, index, a, b, diverges));
            }

            List<Passage> ofNode = passages[firstOfNode..];
            foreach (int end in node.Legs)
            {
                nodesByTrackEnd[end] = index;
                passagesByTrackEnd[end] = [.. ofNode.Where(passage => passage.A == end || passage.B == end)];
            }
        }

        Passages = [.. passages];
        Places = FindPlaces(tracks, nodes);
        placesById = Places.ToDictionary(place => place.Id);
        TracksById = tracks.ToDictionary(track => track.Id);
    }

    public Track[] Tracks { get; }

    public LayoutNode[] Nodes { get; }

    public Signal[] Signals { get; }

    public Passage[] Passages { get; }

    /// <summary>The platform and stabling tracks, and then the exits.</summary>
    public Place[] Places { get; }

    public int DirectedTrackCount => 2 * Tracks.Length;

    public Dictionary<string, Track> TracksById { get; }

    /// <summary>What looked wrong in the source, and every guess that was made about it.</summary>
    public IReadOnlyList<InputFault> Warnings { get; init; } = [];

    /// <summary>A digest of the source.</summary>
    public string Hash { get; init; } = "";

    /// <summary>Whom a drawing of the layout must credit.</summary>
    public string? Credit { get; init; }

    public Track TrackOf(int directedTrack) => Tracks[Track.IndexOf(directedTrack)];

    /// <summary>The position in <see cref="Nodes"/> of the node at a track end.</summary>
    public int NodeAt(int trackEnd) => nodesByTrackEnd[trackEnd];

    /// <summary>The position in <see cref="Nodes"/> of the node to which a directed track leads.</summary>
    public int NodeAfter(int directedTrack) => nodesByTrackEnd[Track.FarEnd(directedTrack)];

    /// <summary>The passages open to a train that comes to a node by this track end.</summary>
    public Passage[] PassagesFrom(int trackEnd) => passagesByTrackEnd[trackEnd];

    /// <summary>The directed track that leads into the layout from an exit.</summary>
    public int InboundFrom(Place exit) => Nodes[exit.Exit].SideA[0];

    public Place? PlaceOf(Track track) => track.Kind == TrackKind.Plain ? null : placesById[track.Id];

    /// <summary>The place with this id; or else the exits of a line, or all tracks of a kind.</summary>
    public Place[] PlacesNamed(string name) =>
        placesById.TryGetValue(name, out Place? only) ? [only] : Array.FindAll(Places, place => IsInGroup(place, name));

    private static Place[] FindPlaces(Track[] tracks, LayoutNode[] nodes)
    {
        List<Place> places = [];
        foreach (Track track in tracks.Where(track => track.Kind != TrackKind.Plain))
        {
            places.Add(new Place(places.Count, track.Id, track));
        }

        foreach ((int index, LayoutNode node) in nodes.Index())
        {
            if (node.Kind == NodeKind.Exit)
            {
                places.Add(new Place(places.Count, node.Id, Track: null, Exit: index));
            }
        }

        return [.. places];
    }

    private bool IsInGroup(Place place, string lineOrKind) =>
        place.Track is null
            ? Nodes[place.Exit].Line == lineOrKind
            : lineOrKind.Equals(place.Track.Kind.ToString(), StringComparison.OrdinalIgnoreCase);
}

/// <summary>Places that belong together, such as the tracks of a yard.</summary>
internal sealed record Area(string Name, Place[] Places);
