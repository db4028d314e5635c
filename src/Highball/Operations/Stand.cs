namespace Highball.Operations;

/// <summary>Why a train stands at a station between its ends.</summary>
internal enum StandPurpose
{
    /// <summary>To let another train cross or overtake, or only to lose time.</summary>
    Wait,

    /// <summary>To pick up or set down wagons.</summary>
    Shunting,

    /// <summary>For a locomotive to join or leave the train.</summary>
    LocomotiveChange,
}

/// <summary>Whether a train may do something at a station, and how long it must stand there for it.</summary>
/// <param name="IsAllowed">Whether the train may do it there at all.</param>
/// <param name="LeastSeconds">The least stand. If it is zero, the train may do it in passing.</param>
internal readonly record struct Stand(bool IsAllowed, int LeastSeconds)
{
    /// <summary>The train need not stand at all.</summary>
    public static Stand NotNeeded => new(IsAllowed: true, LeastSeconds: 0);

    /// <summary>Whether a stand of so many seconds serves the purpose.</summary>
    public bool IsMetBy(int seconds) => IsAllowed && seconds >= LeastSeconds;
}
