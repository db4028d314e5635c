using System.Runtime.CompilerServices;
using Highball.Operations;

namespace Highball.Occupation;

/// <summary>
/// When one train may enter and leave a directed track between the trains before it and the trains after it. All four
/// limits are inclusive. Every search and every bound learns from a gap when a train can cross a track.
/// </summary>
/// <param name="EnterFrom">The earliest entry.</param>
/// <param name="EnterBy">The latest entry.</param>
/// <param name="ExitFrom">The earliest exit.</param>
/// <param name="ExitBy">The latest exit.</param>
/// <param name="LeaderExit">When the last train ahead in the same direction leaves, for the distance rule.</param>
/// <param name="FollowerEntry">When the first train behind in the same direction enters, for the same rule.</param>
internal readonly record struct Gap(
    int EnterFrom,
    int EnterBy,
    int ExitFrom,
    int ExitBy,
    int LeaderExit,
    int FollowerEntry
)
{
    /// <summary>A free catalogue leg is a gap that admits one entry and one exit.</summary>
    public static Gap Exactly(TimedRun leg) => new(leg.Enter, leg.Enter, leg.Exit, leg.Exit, leg.Exit, leg.Enter);

    /// <summary>
    /// What the distance rule leaves of the gap for a run with this <see cref="Separation.DistanceTime"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Gap KeepingDistance(int distanceTime) =>
        this with
        {
            EnterBy = Math.Min(EnterBy, unchecked(FollowerEntry - distanceTime)),
            ExitFrom = Math.Max(ExitFrom, unchecked(LeaderExit + distanceTime)),
        };

    /// <summary>The part of the gap in which a run leaves no later than this time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Gap LeavingBy(int time) =>
        new(EnterFrom, EnterBy, ExitFrom, Math.Min(ExitBy, time), LeaderExit, FollowerEntry);

    /// <summary>The earliest entry of a run that takes at most so many seconds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int EarliestEntry(int most) => Math.Max(EnterFrom, unchecked(ExitFrom - most));

    /// <summary>The latest entry of a run that takes at least so many seconds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LatestEntry(int least) => Math.Min(EnterBy, unchecked(ExitBy - least));

    /// <summary>The earliest exit of a run that enters at this time and takes at least so many seconds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int EarliestExit(int entry, int least) => Math.Max(ExitFrom, unchecked(entry + least));

    /// <summary>The latest exit of a run that enters at this time and takes at most so many seconds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LatestExit(int entry, int most) => Math.Min(ExitBy, unchecked(entry + most));

    /// <summary>Whether the run keeps clear of the trains before the gap.</summary>
    public bool IsBehindLeaders(TimedRun run) => run.Enter >= EnterFrom && run.Exit >= ExitFrom;

    /// <summary>Whether the run keeps clear of the trains after the gap.</summary>
    public bool IsAheadOfFollowers(TimedRun run) => run.Enter <= EnterBy && run.Exit <= ExitBy;
}
