namespace Highball.Occupation;

/// <summary>Where a path conflicts with another train.</summary>
internal enum ConflictPlace
{
    /// <summary>On the track of one of its runs.</summary>
    Track,

    /// <summary>At the station before one of its runs, which is full.</summary>
    Station,

    /// <summary>Nowhere: the other train is another option of the same catalogue path.</summary>
    Option,
}

/// <summary>A train or a closure that a path conflicts with.</summary>
/// <param name="Owner">The other train or the closure; see <see cref="Owners"/>.</param>
/// <param name="Run">The position of the run in the path. For an option it is the first.</param>
/// <param name="Place">Whether the conflict is on that run or before it.</param>
internal readonly record struct Conflict(int Owner, int Run, ConflictPlace Place)
{
    public bool IsOnTrack => Place == ConflictPlace.Track;
}
