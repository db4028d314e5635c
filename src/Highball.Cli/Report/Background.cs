using Highball.Model;
using Highball.Optimization;
using Highball.Planning;
using Highball.Stations;

namespace Highball.Cli.Report;

/// <summary>
/// What a report shows that does not depend on the plan. It is worked out first, so that planning gets the rest of the
/// time.
/// </summary>
internal sealed class Background
{
    public Background(Scenario scenario, Stages stages, TimeSpan? timeLimit)
    {
        Deadline deadline = Moment(timeLimit);
        IReadOnlyList<StationSite> sites = stages.HasFlag(Stages.Stations) ? scenario.Sites : [];
        Surveys =
        [
            .. sites.Select(
                (site, index) => new LayoutAnalysis(site.Layout, deadline.Share(1.0 / (1 + sites.Count - index)))
            ),
        ];
        Capacity = new CapacityPlanner(scenario).Study(
            new() { Budget = scenario.Settings.UpgradeBudget, Precision = 0.01 },
            null,
            new(deadline, null, 1, 1)
        );
    }

    /// <summary>For each station whose layout is planned.</summary>
    public LayoutAnalysis[] Surveys { get; }

    public CapacityStudy Capacity { get; }

    /// <summary>The time for what is not a command's subject.</summary>
    public static Deadline Moment(TimeSpan? timeLimit) =>
        Deadline.After(TimeSpan.FromSeconds(Math.Clamp(timeLimit?.TotalSeconds / 10 ?? 2, 0.5, 5)), default);
}
