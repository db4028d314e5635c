namespace Highball.Formats;

/// <summary>
/// A node or a way of OpenStreetMap. Overpass may write one element several times, each time with other details.
/// </summary>
internal abstract record OsmElement(long Id, Dictionary<string, string> Tags)
{
    /// <summary>The element's version, if the file gives it.</summary>
    public long? Version { get; init; }

    public string? Tag(string key) => Tags.GetValueOrDefault(key);

    /// <summary>A speed limit such as <c>80</c> or <c>50 mph</c>, in km/h; null for any other text.</summary>
    public double? TagAsKmh(string key) => Tag(key) is string text ? OsmSpeed.Parse(text) : null;

    /// <summary>The tags of both mentions of an element. Where they differ, this mention's hold.</summary>
    protected Dictionary<string, string> TagsWith(OsmElement other) =>
        Tags.UnionBy(other.Tags, tag => tag.Key).ToDictionary();
}

/// <summary>A node. Its position is off the globe if the file does not give it.</summary>
internal sealed record OsmNode(long Id, GeoPosition Position, Dictionary<string, string> Tags) : OsmElement(Id, Tags)
{
    /// <summary>What two mentions of a node say together. A newer version takes the place of an older.</summary>
    public OsmNode MergedWith(OsmNode later)
    {
        if (Version < later.Version || Version > later.Version)
        {
            return Version < later.Version ? later : this;
        }

        return new OsmNode(Id, later.Position.IsOnGlobe ? later.Position : Position, later.TagsWith(this))
        {
            Version = Version ?? later.Version,
        };
    }
}

/// <summary>A way. It has no node ids if the file gives only its tags or its geometry.</summary>
internal sealed record OsmWay(long Id, long[] NodeIds, Dictionary<string, string> Tags) : OsmElement(Id, Tags)
{
    /// <summary>The positions of the way's nodes, where the file gives them in the way; otherwise empty.</summary>
    public GeoPosition[] Geometry { get; init; } = [];

    /// <summary>What two mentions of a way say together. A newer version takes the place of an older.</summary>
    public OsmWay MergedWith(OsmWay later)
    {
        if (Version < later.Version || Version > later.Version)
        {
            return Version < later.Version ? later : this;
        }

        return new OsmWay(Id, NodeIds.Length > 0 ? NodeIds : later.NodeIds, TagsWith(later))
        {
            Version = Version ?? later.Version,
            Geometry = KnownPositions(this) >= KnownPositions(later) ? Geometry : later.Geometry,
        };

        static int KnownPositions(OsmWay way) => way.Geometry.Count(position => position.IsOnGlobe);
    }
}
