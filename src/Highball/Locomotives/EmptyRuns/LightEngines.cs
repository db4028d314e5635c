using Highball.Occupation;

namespace Highball.Locomotives;

/// <summary>The light engines that are planned, and the traffic that they make with all other trains.</summary>
internal sealed class LightEngines(RosterProblem problem)
{
    private readonly Dictionary<TimedPath, (int Owner, int Locomotives)> engines = [];
    private readonly Dictionary<(int From, int To), List<TimedPath>> byEnds = [];
    private readonly Dictionary<int, TimedPath> byOwner = [];
    private int nextOwner = problem.PlannedCount;

    public Traffic Traffic { get; } = problem.Traffic.Copy();

    public List<TimedPath> Between(int from, int to) => byEnds[(from, to)] = byEnds.GetValueOrDefault((from, to)) ?? [];

    public IEnumerable<TimedPath> InTheWayOf(TimedPath path) =>
        Traffic.Conflicts(path).Select(conflict => byOwner.GetValueOrDefault(conflict.Owner)).OfType<TimedPath>();

    /// <summary>
    /// Puts a locomotive on a light engine, which is planned if it is new. Returns false if it does not fit.
    /// </summary>
    public bool Join(TimedPath path)
    {
        if (engines.TryGetValue(path, out (int Owner, int Locomotives) engine))
        {
            engines[path] = (engine.Owner, engine.Locomotives + 1);
            return true;
        }

        if (!Traffic.Fits(path))
        {
            return false;
        }

        Traffic.Set(path, nextOwner, present: true);
        byOwner[nextOwner] = path;
        engines[path] = (nextOwner++, 1);
        Like(path).Add(path);
        return true;
    }

    /// <summary>Takes a locomotive off a light engine, which is cancelled if it was the last.</summary>
    public void Leave(TimedPath path)
    {
        (int owner, int locomotives) = engines[path];
        engines[path] = (owner, locomotives - 1);
        if (locomotives == 1)
        {
            engines.Remove(path);
            byOwner.Remove(owner);
            Like(path).Remove(path);
            Traffic.Set(path, owner, present: false);
        }
    }

    private List<TimedPath> Like(TimedPath path) =>
        Between(
            problem.Model.Tracks[path.Runs[0].Track].From.Index,
            problem.Model.Tracks[path.Runs[^1].Track].To.Index
        );
}
