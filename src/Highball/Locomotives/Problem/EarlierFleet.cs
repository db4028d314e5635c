using Highball.Model;
using Highball.Occupation;

namespace Highball.Locomotives;

/// <summary>What an earlier plan did with its locomotives.</summary>
/// <param name="Rosters">Its rosters.</param>
/// <param name="LightEngines">Its light engines that could still run.</param>
/// <param name="Unhauled">The ids of the trains that it left unhauled.</param>
internal sealed record EarlierFleet(
    IReadOnlyList<Roster> Rosters,
    IReadOnlyList<Train> LightEngines,
    IReadOnlyList<string> Unhauled
)
{
    /// <summary>
    /// Whether users have seen the names of its locomotives and light engines. If not, the earlier plan was only a
    /// step on the way to this plan, and its names need not be kept.
    /// </summary>
    public bool HasNames { get; init; } = true;
}

/// <summary>A light engine of an earlier plan, which keeps its name if it keeps its path.</summary>
internal sealed record EarlierLightEngine(string Name, TimedPath Path);
