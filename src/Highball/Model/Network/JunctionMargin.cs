namespace Highball.Model;

/// <summary>A train's arrival at a station from a neighbour, or its departure to one.</summary>
/// <param name="IsArrival">True for a move <c>from</c> the neighbour, and false for a move <c>to</c> it.</param>
/// <param name="Neighbour">The neighbouring station's id.</param>
internal readonly record struct JunctionMove(bool IsArrival, string Neighbour)
{
    /// <summary>The move as the tables write it.</summary>
    public override string ToString() => IsArrival ? $"from {Neighbour}" : $"to {Neighbour}";
}

/// <summary>
/// Two moves at a station whose routes cross. Two trains that make them, one of which is planned, do so at least
/// <paramref name="Seconds"/> apart, in either order.
/// </summary>
/// <param name="Station">The station's id.</param>
/// <param name="Move">One move.</param>
/// <param name="OtherMove">The other move.</param>
/// <param name="Seconds">The least time between the two.</param>
internal sealed record JunctionMargin(string Station, JunctionMove Move, JunctionMove OtherMove, int Seconds);
