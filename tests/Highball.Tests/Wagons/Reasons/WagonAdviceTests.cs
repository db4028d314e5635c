using System.Globalization;
using System.Text.RegularExpressions;
using Group = Highball.Model.Group;

namespace Highball.Tests.Wagons;

/// <summary>Reads a reason as a planner would, does what it advises, and plans again.</summary>
public partial class WagonAdviceTests
{
    private const int Seeds = 60;
    private const int MostSteps = 10;
    private const int Iterations = 200;
    private const int WideWindow = 2000;

    /// <summary>
    /// A reason gives one obstacle, and another may lie behind it. So advice works if its reason does not come back,
    /// and if following each new reason in turn gets the group delivered.
    /// </summary>
    [Fact]
    public void Following_the_advice_removes_the_reason_and_ends_in_a_delivery()
    {
        List<UndeliveredReason> followed = [];
        List<string> unfinished = [];
        int delivered = 0;
        for (int seed = 0; seed < Seeds; seed++)
        {
            Scenario original = RandomWagons.Crowded(seed);
            foreach (UndeliveredGroup first in original.Connect(Iterations).Wagons!.Undelivered.DistinctBy(Advice))
            {
                Scenario scenario = original;
                UndeliveredGroup? left = first;
                int steps = 0;
                for (; left is not null && steps < MostSteps && Follow(left, scenario) is Scenario changed; steps++)
                {
                    followed.Add(left.Reason);
                    scenario = changed;
                    UndeliveredGroup? next = scenario
                        .Connect(Iterations)
                        .Wagons!.Undelivered.SingleOrDefault(group => group.Group == first.Group);
                    Assert.True(next?.Explanation != left.Explanation, $"seed {seed}: {left.Explanation}");
                    left = next;
                }

                if (left is null)
                {
                    delivered++;
                }
                else if (steps == MostSteps)
                {
                    unfinished.Add($"seed {seed}: {left.Explanation}");
                }
            }
        }

        Assert.True(unfinished.Count <= delivered / 20, string.Join('\n', unfinished));
        Assert.InRange(delivered, Seeds / 2, int.MaxValue);
        Assert.Superset(
            new HashSet<UndeliveredReason>([
                UndeliveredReason.Route,
                UndeliveredReason.Full,
                UndeliveredReason.Contradiction,
                UndeliveredReason.Blocked,
            ]),
            followed.ToHashSet()
        );
    }

    private static (UndeliveredReason, string) Advice(UndeliveredGroup left) =>
        (left.Reason, left.Explanation.Split(". ")[^1].Split(' ')[0]);

    /// <summary>
    /// The scenario after the advice; null if the advice is to look at a train's reason, or at a mistake.
    /// </summary>
    private static Scenario? Follow(UndeliveredGroup left, Scenario scenario)
    {
        Changes changes = new(scenario);
        string text = left.Explanation;
        Group group = scenario.Groups.Single(group => group.Id == left.Group);
        if (RaiseLimit().Match(text) is { Success: true } raise)
        {
            int wagons = Number(raise.Groups["wagons"].Value);
            changes.SetMaxWagons(Names(raise), wagons);
        }
        else if (Withdraw().Match(text) is { Success: true } withdraw)
        {
            changes.Withdraw(Names(withdraw));
        }
        else if (Miss().Match(text) is { Success: true } miss)
        {
            return Ease(miss, changes) ? changes.ToScenario() : null;
        }
        else if (WidenWindows().Match(text) is { Success: true } widen)
        {
            changes.ChangeRequests(Names(widen), request =>
                request with
                {
                    Ready = default,
                    Due = new Time(request.Due.Seconds + WideWindow),
                }
            );
            changes.OpenWindow(group);
        }
        else if (text.Contains("Widen its window", StringComparison.Ordinal))
        {
            changes.OpenWindow(group);
        }
        else if (
            text.Contains("Add a train for each", StringComparison.Ordinal)
            || text.EndsWith("Add a train.", StringComparison.Ordinal)
        )
        {
            Station[] stations = [group.Origin, .. group.Exchanges, group.Destination];
            if (stations.Zip(stations.Skip(1)).Any(leg => leg.First == leg.Second))
            {
                return null;
            }

            foreach ((Station from, Station to) in stations.Zip(stations.Skip(1)))
            {
                changes.Requests.Add(
                    new Request($"New{changes.Requests.Count}", from, to, default, new Time(WideWindow))
                );
            }
        }
        else
        {
            return null;
        }

        return changes.ToScenario();
    }

    /// <summary>
    /// Eases one of the listed demands by the whole miss. Returns false if only stands and runs are listed.
    /// </summary>
    private static bool Ease(Match miss, Changes changes)
    {
        int seconds = Number(miss.Groups["s"].Value) + (60 * Number(miss.Groups["min"].Value));
        string list = miss.Groups["list"].Value;
        if (IsDue().Match(list) is { Success: true } due)
        {
            changes.ChangeRequests(Names(due), request =>
                request with
                {
                    Due = new Time(request.Due.Seconds + seconds),
                }
            );
            changes.ChangeGroups(Names(due), group => group with { Due = new Time(group.Due.Seconds + seconds) });
            return true;
        }

        if (list.Contains("may wait only", StringComparison.Ordinal))
        {
            changes.Settings = changes.Settings with
            {
                MostExchangeSeconds = changes.Settings.MostExchangeSeconds + seconds,
            };
            return true;
        }

        return false;
    }

    private static string[] Names(Match match) =>
        match.Groups["names"].Value.Split([", ", " and "], StringSplitOptions.None);

    private static int Number(string digits) =>
        digits.Length == 0 ? 0 : int.Parse(digits, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"aise the max_wagons of (?<names>.+) to (?<wagons>\d+)\.$")]
    private static partial Regex RaiseLimit();

    [GeneratedRegex(@"or withdraw (?<names>.+)\.$")]
    private static partial Regex Withdraw();

    [GeneratedRegex(@"miss each other by ((?<min>\d+) min ?)?((?<s>\d+) s)?: (?<list>.+)\. Ease")]
    private static partial Regex Miss();

    [GeneratedRegex(@"found for (?<names>.+), even on an empty line\. Widen")]
    private static partial Regex WidenWindows();

    [GeneratedRegex(@"(?<names>\w+) is due")]
    private static partial Regex IsDue();

    /// <summary>A scenario that is being edited.</summary>
    private sealed class Changes(Scenario scenario)
    {
        private List<Train> fixedTrains = [.. scenario.FixedTrains];
        private readonly List<CataloguePath> catalogue = [.. scenario.Catalogue];
        private List<Group> groups = [.. scenario.Groups];

        public List<Request> Requests { get; private set; } = [.. scenario.Requests];

        public Settings Settings { get; set; } = scenario.Settings;

        public void ChangeRequests(string[] ids, Func<Request, Request> change) =>
            Requests = Requests.ConvertAll(request => ids.Contains(request.Id) ? change(request) : request);

        public void ChangeGroups(string[] ids, Func<Group, Group> change) =>
            groups = groups.ConvertAll(group => ids.Contains(group.Id) ? change(group) : group);

        public void SetMaxWagons(string[] ids, int wagons)
        {
            ChangeRequests(ids, request => request with { MaxWagons = wagons });
            fixedTrains = fixedTrains.ConvertAll(train =>
                ids.Contains(train.Id)
                    ? new Train(train.Id, train.Kind, train.Visits) { Type = train.Type, MaxWagons = wagons }
                    : train
            );
        }

        public void OpenWindow(Group group) =>
            ChangeGroups([group.Id], _ => group with { Ready = default, Due = new Time(Time.Horizon) });

        public void Withdraw(string[] ids)
        {
            fixedTrains.RemoveAll(train => ids.Contains(train.Id));
            catalogue.RemoveAll(path => ids.Contains(path.Train.Id));
            Requests.RemoveAll(request => ids.Contains(request.Id));
            groups.RemoveAll(group => ids.Contains(group.Id));
        }

        public Scenario ToScenario() =>
            new(scenario.Network, fixedTrains, Requests, Settings) { Catalogue = catalogue, Groups = groups };
    }
}
