using Highball.Operations;

namespace Highball.Occupation;

/// <summary>What a train does with one of the <see cref="StationResources"/>.</summary>
internal enum ClaimKind : byte
{
    /// <summary>It needs and holds one of the station's tracks.</summary>
    Track,

    /// <summary>It needs and holds a loop while it stands.</summary>
    Loop,

    /// <summary>It makes a move at a junction, and needs no other train to hold that move.</summary>
    Move,

    /// <summary>It holds a move that crosses its own, so that no other train makes it.</summary>
    CrossingMove,
}

/// <summary>A train's use of one of the <see cref="StationResources"/> for a period.</summary>
/// <param name="Resource">The resource's number.</param>
/// <param name="Period">When the train uses it.</param>
/// <param name="Visit">The position of the station in the train's route, from zero.</param>
/// <param name="Kind">What the train does with it.</param>
/// <param name="IsTimedAtArrival">For a move: whether the train's arrival times it, and not its departure.</param>
internal readonly record struct StationClaim(
    int Resource,
    Interval Period,
    int Visit,
    ClaimKind Kind,
    bool IsTimedAtArrival = false
)
{
    /// <summary>Whether the train can run only if the resource has room for it throughout the period.</summary>
    public bool NeedsRoom => Kind != ClaimKind.CrossingMove;

    /// <summary>Whether the train counts against the resource's capacity for other trains.</summary>
    public bool TakesRoom => Kind != ClaimKind.Move;
}
