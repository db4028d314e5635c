using Highball.Model;
using Highball.Optimization;

namespace Highball.Planning;

/// <summary>Which stages run, and how they share the time. What one leaves over goes to those after it.</summary>
internal sealed class StageShares
{
    private readonly SortedDictionary<Stages, int> defaultSeconds = [];
    private readonly int feedbackSeconds;

    /// <param name="scenario">The tables.</param>
    /// <param name="asked">The stages; null for those that the scenario has data for.</param>
    /// <param name="feedsBack">Whether the later stages may retime trains.</param>
    public StageShares(Scenario scenario, Stages? asked, bool feedsBack = false)
    {
        defaultSeconds[Stages.Paths] = Math.Min(
            1 + (scenario.Requests.Count / 40) + (scenario.PathsOnOffer.Count / 1000),
            120
        );
        if (
            asked?.HasFlag(Stages.Wagons)
            ?? (scenario.Groups.Count > 0 || scenario.Requests.Any(request => request.Service is not null))
        )
        {
            defaultSeconds[Stages.Wagons] = Math.Min(
                2
                    + (
                        Math.Min(
                            scenario.Requests.Count,
                            40
                                + (3 * scenario.Groups.Count)
                                + scenario.Requests.Count(request => request.Service is not null)
                        ) / 20
                    )
                    + (scenario.Groups.Count / 100),
                240
            );
        }

        int freight = scenario.FixedTrains.Count(train => train.Kind == TrainKind.Freight);
        if (
            asked?.HasFlag(Stages.Locomotives)
            ?? (SpeaksOfLocomotives(scenario) || (freight > 0 && !scenario.Wanted.Any()))
        )
        {
            defaultSeconds[Stages.Locomotives] = Math.Min(
                1
                    + (
                        (freight + scenario.Requests.Count + (scenario.PathsOnOffer.Count / 10))
                        / (scenario.Network.HasDepot ? 75 : 150)
                    ),
                240
            );
        }

        if (asked?.HasFlag(Stages.Stations) ?? scenario.Sites.Count > 0)
        {
            HashSet<Station> sites = [.. scenario.Sites.Select(site => site.Station)];
            defaultSeconds[Stages.Stations] = StationSeconds(
                scenario.FixedTrains.Sum(train => train.Visits.Count(visit => sites.Contains(visit.Station)))
                    + (int)(
                        sites.Count
                        * scenario.Requests.Count
                        * Math.Min(0.25, 25.0 / Math.Max(1, scenario.Network.Stations.Count))
                    )
            );
        }

        if (feedsBack && scenario.Requests.Count > 0)
        {
            feedbackSeconds =
                (
                    Runs(Stages.Locomotives)
                        ? Math.Min(1 + (scenario.Requests.Count / 60), 180) + defaultSeconds[Stages.Locomotives]
                        : 0
                ) + (scenario.Sites.Count > 0 ? (defaultSeconds.GetValueOrDefault(Stages.Stations) + 1) / 2 : 0);
        }
    }

    /// <summary>The default time for routing so many calls.</summary>
    public static int StationSeconds(int calls) => Math.Min(1 + (calls / 40), 240);

    /// <summary>The names of the stages that run, in order.</summary>
    public string[] Names => [.. defaultSeconds.Keys.Select(stage => stage.ToString().ToLowerInvariant())];

    public TimeSpan DefaultTimeLimit =>
        TimeSpan.FromSeconds(Math.Min(defaultSeconds.Values.Sum() + feedbackSeconds, 270));

    public bool FeedsBack => feedbackSeconds > 0;

    public bool Runs(Stages stage) => defaultSeconds.ContainsKey(stage);

    /// <summary>A stage's part of the time that is left. An iteration limit holds for each stage.</summary>
    public SearchBudget BudgetFor(Stages stage, SearchBudget all) =>
        all with
        {
            Deadline = all.Deadline.Share(
                defaultSeconds[stage] / (SecondsFrom(stage) + (stage < Stages.Locomotives ? feedbackSeconds : 0))
            ),
        };

    /// <summary>The feedback's part of the time that is left. It comes after the wagons.</summary>
    public SearchBudget BudgetForFeedback(SearchBudget all) =>
        all with
        {
            Deadline = all.Deadline.Share(feedbackSeconds / (feedbackSeconds + SecondsFrom(Stages.Locomotives))),
        };

    private double SecondsFrom(Stages stage) =>
        defaultSeconds.Where(later => later.Key >= stage).Sum(later => later.Value);

    private static bool SpeaksOfLocomotives(Scenario scenario) =>
        scenario.Fleet is not null
        || scenario.Hauls.Count > 0
        || scenario.Network.Stations.Any(station => station.IsDepot || station.AllowsLocoChange)
        || scenario.FixedTrains.Any(train => train.Traction.IsStated)
        || scenario.Requests.Any(request => request.Traction.IsStated);
}
