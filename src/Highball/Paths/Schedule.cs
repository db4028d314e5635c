using Highball.Model;
using Highball.Occupation;
using Highball.Operations;

namespace Highball.Paths;

/// <summary>The objectives in their order: the greatest weight, and then the least total journey time.</summary>
internal readonly record struct PathScore(decimal Weight, long Journey)
{
    public bool IsBetterThan(PathScore other) =>
        Weight > other.Weight || (Weight == other.Weight && Journey < other.Journey);

    public PathScore With(CandidateTrain candidate, TimedPath? before, TimedPath? after) =>
        new(
            before is null == after is null ? Weight : Weight + (after is null ? -candidate.Weight : candidate.Weight),
            Journey + (after?.Journey ?? 0) - (before?.Journey ?? 0)
        );
}

/// <summary>A path or none for each demand, with the traffic that they make together with the fixed trains.</summary>
internal sealed class Schedule
{
    private readonly CandidateTrain[] demands;
    private readonly OperatingModel model;
    private readonly TimedPath?[] paths;

    public Schedule(PathProblem problem, IReadOnlyList<TimedPath?>? start = null)
    {
        (demands, model) = (problem.Trains, problem.Model);
        paths = new TimedPath?[demands.Length];
        Traffic = new(problem.FixedTraffic);
        for (int demand = 0; demand < start?.Count; demand++)
        {
            Set(demand, start[demand]);
        }
    }

    public Traffic Traffic { get; }

    public PathScore Score { get; private set; }

    public TimedPath? this[int demand] => paths[demand];

    public TimedPath?[] Snapshot() => [.. paths];

    /// <summary>The trains that run, in the demands' order.</summary>
    public Train[] Trains() =>
        [
            .. demands
                .Where(candidate => paths[candidate.Index] is not null)
                .Select(candidate =>
                    paths[candidate.Index]!.ToTrain(candidate.Request.Id, model, candidate.CataloguePath?.Train)
                ),
        ];

    /// <summary>Gives a demand a path, which must fit, or takes its path away.</summary>
    public void Set(int demand, TimedPath? path)
    {
        if (paths[demand] is TimedPath old)
        {
            Traffic.Set(old, demand, present: false);
        }

        if (path is not null)
        {
            Traffic.Set(path, demand, present: true);
        }

        Score = Score.With(demands[demand], paths[demand], path);
        paths[demand] = path;
    }
}
