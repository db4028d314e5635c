namespace Highball.Occupation;

/// <summary>Where a path conflicts with another train.</summary>
internal enum ConflictPlace
{
    /// <summary>On the track of one of its runs.</summary>
    Track,

    /// <summary>At a station whose tracks are all taken. That may be one of the path's ends.</summary>
    Station,

    /// <summary>At a station where every loop that is long enough is taken.</summary>
    Loop,

    /// <summary>At a junction, where the other train makes a crossing move within the margin.</summary>
    Junction,

    /// <summary>Nowhere: the other train is another option of the same catalogue path.</summary>
    Option,
}

/// <summary>A train or a closure that a path conflicts with.</summary>
/// <param name="Owner">The other train or the closure; see <see cref="Owners"/>.</param>
/// <param name="Run">
/// The position of the run in the path. At a station it is the run that leaves there, or the last run at the
/// destination. For an option it is the first.
/// </param>
/// <param name="Place">What the two trains both need.</param>
internal readonly record struct Conflict(int Owner, int Run, ConflictPlace Place)
{
    /// <summary>For a conflict at a station: the path's claim that finds no room.</summary>
    public StationClaim? Claim { get; init; }

    public bool IsOnTrack => Place == ConflictPlace.Track;
}
