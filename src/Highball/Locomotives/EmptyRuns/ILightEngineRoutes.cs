using Highball.Occupation;
using Highball.Operations;

namespace Highball.Locomotives;

/// <summary>
/// The routes of light engines through the stations that have a layout. The stations stage provides it, so that the
/// locomotives need know nothing of layouts.
/// </summary>
internal interface ILightEngineRoutes
{
    ILightEngineRoutes Copy();

    /// <summary>Whether every station can route a further light engine on this path.</summary>
    bool Admits(TimedPath path);

    /// <summary>
    /// The nearest path on the same route and within a window that is admitted; null if none is found.
    /// </summary>
    TimedPath? NearestAdmitted(TimedPath wanted, Traffic traffic, Interval window);

    /// <summary>Routes a light engine if every station can, and returns whether it did.</summary>
    bool TryAdd(TimedPath path);

    void Remove(TimedPath path);
}
