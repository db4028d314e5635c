using Highball.Capacity;
using Highball.Cli.Report;
using Highball.Formats;
using Highball.Model;

namespace Highball.Cli.Output;

/// <summary>A study in a few lines, for a person at a terminal.</summary>
internal sealed class CapacityText(Scenario scenario, CapacityStudy study)
{
    private const int MostRows = 8;

    public IEnumerable<string> Lines() =>
        [
            .. study.Question.Stations.Length == 0 ? Occupancy() : [],
            .. study.Carried is null ? [] : Carried(study.Carried),
            .. study.Reliability is null or { Chance: null, Distribution.IsCertain: true }
                ? []
                : Chances(study.Reliability),
            .. study.Repairs is not { Steps.Length: > 1 } ? [] : Repairs(study.Repairs),
            .. study.Upgrades is null ? [] : Upgrades(study.Upgrades),
            .. study.Extra is null ? [] : Extra(study.Extra),
        ];

    private static string Pairs(double? units) =>
        units is double known ? Words.Number(CapacityFigures.Rounded(known)) : "?";

    private static string Percent(double share) => $"{100 * share:0}%";

    private static IEnumerable<string> Rows(IEnumerable<string> rows) =>
        [
            .. rows.Take(MostRows).Select(row => "  " + row),
            .. rows.Count() > MostRows
                ? [$"  And {rows.Count() - MostRows:N0} more; --json has all."]
                : Array.Empty<string>(),
        ];

    private IEnumerable<string> Occupancy()
    {
        int over = SectionLoads.Overloaded(scenario, study).Length;
        yield return $"{over:N0} of {Words.Count(scenario.Network.Sections.Count, "section")} are beyond {Percent(scenario.Settings.PeakLimit)} in their peak hour or {Percent(scenario.Settings.DayLimit)} in a day, under the {(study.Planned is null ? "timetable" : "plan")}.";
        foreach (Section section in SectionLoads.FullestFirst(scenario, study).Take(MostRows))
        {
            (Occupancy own, Occupancy before) = (
                (study.Planned ?? study.Timetable)[section.Index],
                study.Timetable[section.Index]
            );
            if (own.Trains > 0)
            {
                yield return $"  {section, -14} {Percent(own.Peak), 4} from {own.PeakStart}, {Percent(own.Day), 4} of the day, {Words.Count(own.Trains, "train")}{(study.Planned is null ? "" : $" (without the plan, {Percent(before.Peak)} and {Percent(before.Day)})")}";
            }
        }
    }

    private IEnumerable<string> Carried(Throughput carried)
    {
        (Station[] stations, FlowRoute[] routes) = (
            study.Question.Stations,
            [
                .. carried
                    .Routes.SelectMany(own => own)
                    .Where(route => route.Units > 0)
                    .OrderByDescending(route => route.Units),
            ]
        );
        string means = study.Reliability?.Distribution.IsCertain == false ? ", with each element at its mean" : "";
        string worth = scenario.Infrastructure.Demands.All(demand => demand.Weight == 1)
            ? ""
            : $" (worth {Pairs(carried.Value)} by their weights, as are the gains below)";
        string intact = study.Intact is null
            ? ""
            : $" Without the outages it is {Pairs(study.Intact.Routes.SelectMany(own => own).Sum(route => route.Units))}.";
        return
        [
            stations.Length > 0
                ? $"{stations[0]} to {stations[^1]} carries {Pairs(carried.Value)} pairs of trains a day, {(stations.Length > 2 ? "on this route" : "over all routes")}{means}.{intact}{(carried.Bottlenecks.Length == 0 ? " No line joins them." : "")}"
                : $"Of {Pairs(scenario.Infrastructure.Demands.Sum(demand => demand.Units))} pairs a day that are wanted, {Pairs(routes.Sum(route => route.Units))} fit at once{worth}{means}{(CapacityFigures.AtMost(carried.Value, carried.Bound, "").IsOptimal ? "" : $"; time ran out, and they could be worth up to {Pairs(carried.Bound)}")}.{intact}",
            .. Rows(routes.Select(route => $"{Pairs(route.Units), 7}  {Way(route.Stations)}")),
            .. carried.Bottlenecks.Length == 0
                ? []
                : new[]
                {
                    $"Bottlenecks{(carried.AsTight.Length > 0 ? $" ({Words.List(carried.AsTight.Select(element => element.Name), 4)} would limit it as much)" : "")}:",
                },
            .. Rows(
                carried.Bottlenecks.Select(element =>
                    $"{Pairs(SectionLoads.UnitsOf(element, study)), 7}  {Formats.Names.Of(element.Kind)} {element}{(Array.Exists(study.Question.Outages, outage => outage.Element == element) ? ", in its outage" : element.Capacity is null ? ", derived" : "")}{(carried.Worth.TryGetValue(element, out (double, double? Worth) own) ? $"; one more pair is worth {Pairs(own.Worth)}" : "")}"
                )
            ),
        ];
    }

    /// <summary>A long route is told by its junctions.</summary>
    private string Way(Station[] stations)
    {
        Station[] shown =
        [
            .. stations.Where(
                (station, at) =>
                    stations.Length <= 10
                    || at == 0
                    || at == stations.Length - 1
                    || scenario.Network.SectionsAt(station).Count > 2
            ),
        ];
        return string.Join(
            " – ",
            shown.Where((_, at) => at % (1 + (shown.Length / 12)) == 0 || at == shown.Length - 1)
        );
    }

    private IEnumerable<string> Chances(Reliability reliability)
    {
        (double Value, double)[] outcomes = reliability.Distribution.Outcomes;
        string method =
            reliability.Samples > 0
                ? $"From {Words.Count(reliability.Samples, "sample")}"
                : $"Exactly, by {reliability.Method}";
        yield return $"{method}: {study.Between!.Value.From} to {study.Between.Value.To}{(study.Question.Stations.Length == 0 ? " alone" : "")} carries from {Pairs(outcomes[0].Value)} to {Pairs(outcomes[^1].Value)} pairs, and {Pairs(reliability.Distribution.Mean)} on average.";
        foreach (
            (double value, _) in outcomes.Where(
                (_, at) => reliability.Chance is null && at % (1 + (outcomes.Length / MostRows)) == 0
            )
        )
        {
            yield return $"  At least {Pairs(value)}: {reliability.Distribution.AtLeast(value):0.####}";
        }

        if (reliability.Chance is (double chance, double low, double high))
        {
            yield return $"The probability of at least {Pairs(study.Question.AtLeast)} is {(reliability.Samples > 0 ? $"{chance:0.####}, and at 95% between {Math.Floor(1e4 * low) / 1e4:0.####} and {Math.Ceiling(1e4 * high) / 1e4:0.####}" : $"{chance:0.############}")}.";
        }
    }

    private static IEnumerable<string> Repairs(RepairOrder repairs) =>
        [
            $"Repairs in this order lose {Words.Number(repairs.LostPairDays.Value)} pair-days ({(repairs.LostPairDays.IsOptimal ? "optimal" : $"no order loses under {Words.Number(repairs.LostPairDays.Bound)}")}):",
            .. Rows(
                repairs.Steps.Select(step =>
                    $"{step.Outage.Element}, by day {Words.Number(step.Day)}: then {Pairs(step.Value)}"
                )
            ),
        ];

    private static IEnumerable<string> Upgrades(UpgradeChoice choice) =>
        [
            choice.Value is Figure figure
                ? $"Upgrades for {Words.Number(choice.Ranked.Where(own => own.IsChosen).Sum(own => own.Upgrade.Cost))} of {Words.Number(choice.Budget!.Value)} bring it to {Words.Number(figure.Value)} ({(figure.IsOptimal ? "optimal" : $"no choice brings over {Words.Number(figure.Bound)}")}):"
                : "Upgrades, by their gain for their cost. To choose among them, give --budget.",
            .. Rows(
                choice.Ranked.Select(own =>
                    $"{(own.IsChosen ? "chosen: " : "")}{own.Upgrade.Id} costs {Words.Number(own.Upgrade.Cost)}, and gains {Pairs(own.Alone)} alone or {Pairs(own.Together)} with {(choice.Budget is null ? "all the others" : "those chosen")}"
                )
            ),
        ];

    private static IEnumerable<string> Extra(ExtraTrains extra) =>
        [
            $"The path planner fits {Words.Count(extra.Trains.Length, "more freight train")} into the first day, {extra.Outward:N0} out and {extra.Trains.Length - extra.Outward:N0} back ({(extra.Count.IsOptimal ? "optimal" : $"no more than {extra.Count.Bound:N0} can fit")}).",
            $"The capacities, less the trains that run, leave {Pairs(extra.SpareUnits)} pairs. They keep a margin, and the paths keep none.",
        ];
}
