namespace Highball.Model;

/// <summary>Why a planned train stands between its ends.</summary>
internal enum StandCause
{
    /// <summary>It makes one of its request's stops.</summary>
    Stop,

    /// <summary>It leaves by the side that it came by.</summary>
    Reversal,

    /// <summary>It picks up or sets down a wagon group.</summary>
    Wagons,

    /// <summary>A locomotive joins or leaves it.</summary>
    Locomotive,

    /// <summary>It has nothing else to do there, and waits for another train or for its time.</summary>
    Wait,
}

/// <summary>A planned train's stand between its ends. A reversal counts as one even if it takes no time.</summary>
/// <param name="Train">The train.</param>
/// <param name="Visit">The position among the train's visits.</param>
/// <param name="Causes">Why it stands; at least one cause.</param>
/// <param name="Purpose">
/// What its stop is for, in the user's words; null if it is no stop, or has no stated purpose.
/// </param>
internal sealed record PlannedStand(Train Train, int Visit, StandCause[] Causes, string? Purpose);
