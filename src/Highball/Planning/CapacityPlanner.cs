using Highball.Capacity;
using Highball.Checking;
using Highball.Model;
using Highball.Optimization;

namespace Highball.Planning;

/// <summary>Answers questions about capacity. Flows take each element at its mean.</summary>
internal sealed class CapacityPlanner
{
    private readonly Scenario scenario;
    private readonly Infrastructure infrastructure;
    private readonly Compression timetable;
    private readonly Distribution[] capacities;

    public CapacityPlanner(Scenario scenario)
    {
        (this.scenario, infrastructure, timetable) = (
            scenario,
            scenario.Infrastructure,
            new(Operations.OperatingModel.WithoutCatalogueLegs(scenario), scenario.FixedTrains)
        );
        capacities = Array.ConvertAll(infrastructure.Elements, element =>
            element.Capacity
            ?? (
                element.Section is null
                    ? Distribution.Unlimited
                    : timetable.Derived(element.Section, scenario.Settings.DayLimit)
            )
        );
    }

    /// <summary>The same study, with the occupancy under a plan's trains too.</summary>
    public static CapacityStudy With(CapacityStudy study, Scenario scenario, Plan plan) =>
        study with
        {
            Planned = new Compression(
                Operations.OperatingModel.WithoutCatalogueLegs(scenario),
                scenario.FixedTrains.Concat(plan.Trains)
            ).Occupancies(),
        };

    /// <exception cref="InputException">No line joins the stations of a route.</exception>
    /// <exception cref="InvalidOperationException">
    /// The further trains failed their check, which is a fault in Highball.
    /// </exception>
    public CapacityStudy Study(CapacityQuestion question, Plan? plan, SearchBudget budget)
    {
        CapacityStudy study = new(question, capacities) { Timetable = timetable.Occupancies() };
        study = plan is null ? study : With(study, scenario, plan);
        IFlowModel? model = question.Stations switch
        {
            [] => infrastructure.Demands.Length == 0 || infrastructure.Faults.Count > 0
                ? null
                : new MulticommodityFlowModel(scenario.Network, infrastructure, infrastructure.Demands),
            [Station from, Station to] => new MaxFlowModel(scenario.Network, infrastructure, from, to),
            _ => new SingleRouteModel(scenario.Network, infrastructure, question.Stations),
        };
        using (model as IDisposable)
        {
            return model is null ? study : Study(study, model, plan, budget);
        }
    }

    private CapacityStudy Study(CapacityStudy study, IFlowModel model, Plan? plan, SearchBudget budget)
    {
        CapacityQuestion question = study.Question;
        double[] intact = Array.ConvertAll(capacities, capacity => capacity.Mean);
        double[] now = RepairSearch.During(intact, question.Outages);
        Flow? heaviest = infrastructure.Demands.MaxBy(demand => demand.Units * demand.Weight);
        (Station, Station) between = question.Stations is [Station first, .., Station last]
            ? (first, last)
            : (heaviest!.Origin, heaviest.Destination);
        bool isUncertain =
            question.AtLeast is not null || !Array.TrueForAll(capacities, capacity => capacity.IsCertain);

        // The parts that are asked for share the time evenly.
        int parts =
            1
            + (
                (bool[])
                    [
                        question.Outages.Length > 0,
                        question.Outages.Length > 0,
                        infrastructure.Upgrades.Length > 0,
                        question.Extra is not null,
                        isUncertain,
                    ]
            ).Count(asked => asked);
        Deadline Next() => budget.ForProof(1.0 / parts--);
        return study with
        {
            Carried = model.Describe(now, Next().WithGrace(1)),
            Intact = question.Outages.Length == 0 ? null : model.Describe(intact, Next().WithGrace(1)),
            Repairs =
                question.Outages.Length == 0 ? null : new RepairSearch(model, intact, question.Outages, Next()).Order(),
            Upgrades =
                infrastructure.Upgrades.Length == 0
                    ? null
                    : new UpgradeSearch(
                        model,
                        now,
                        [
                            .. infrastructure.Upgrades.Select(upgrade =>
                                upgrade with
                                {
                                    Changes = Array.ConvertAll(upgrade.Changes, change =>
                                        (change.Element, Limited(change.Element, change.Capacity, question))
                                    ),
                                }
                            ),
                        ]
                    ).Choose(question.Budget, Next()),
            Extra = question.Extra is null ? null : Fit(question, model, plan, now, Next()),
            Between = between,
            Reliability = isUncertain ? Chances(question, model, between, budget) : null,
        };
    }

    /// <summary>An outage holds whatever the element's capacity, so no upgrade reopens it.</summary>
    private static Distribution Limited(Element element, Distribution capacity, CapacityQuestion question) =>
        Array.Find(question.Outages, outage => outage.Element == element) is Outage own
            ? capacity.InSeries(Distribution.Of(own.Units))
            : capacity;

    private Reliability Chances(
        CapacityQuestion question,
        IFlowModel model,
        (Station From, Station To) between,
        SearchBudget budget
    )
    {
        Distribution[] now = Array.ConvertAll(infrastructure.Elements, element =>
            Limited(element, capacities[element.Index], question)
        );
        Reliability found = model is SingleRouteModel route
            ? route.Reliability(now)
            : Capacity.MaxFlowDistribution.Of(
                new(scenario.Network, infrastructure, now, between.From, between.To),
                question,
                budget
            );
        return question.AtLeast is double units ? Capacity.MaxFlowDistribution.Reaching(found, units) : found;
    }

    private ExtraTrains Fit(CapacityQuestion question, IFlowModel model, Plan? plan, double[] now, Deadline deadline)
    {
        (Network network, Train[] running) = (scenario.Network, [.. scenario.FixedTrains, .. plan?.Trains ?? []]);
        Station[] stations = (model as SingleRouteModel)?.Stations ?? question.Stations;
        HashSet<Section> open =
        [
            .. ((model as SingleRouteModel)?.Sections ?? network.Sections).Where(section =>
                infrastructure
                    .OnSections[section.Index]
                    .Append(section.From.Index)
                    .Append(section.To.Index)
                    .All(element => now[element] > 0)
            ),
        ];
        Settings settings = scenario.Settings with { RunsOnLegs = false };
        Saturation saturation = new(
            Operations.OperatingModel.WithoutCatalogueLegs(scenario),
            running,
            new("", stations[0], stations[^1], default, default)
            {
                Via = stations[1..^1],
                SpeedKmh = question.Extra!.Value.SpeedKmh,
                LengthM = question.Extra.Value.LengthM,
            },
            open
        );
        List<(Request Request, Train Train)> found = saturation.Fill(deadline.WithGrace(1));
        Verification.Pass(
            Checker.Check(
                new(network, running, found.ConvertAll(own => own.Request), settings),
                new(found.ConvertAll(own => own.Train), [])
            )
        );

        Compression used = new(Operations.OperatingModel.WithoutCatalogueLegs(scenario), running);
        double[] spare =
        [
            .. infrastructure.Elements.Select(element =>
                Math.Max(
                    0,
                    now[element.Index]
                        - (
                            element.Section is Section section ? used.UnitsOn(section)
                            : double.IsInfinity(now[element.Index]) ? 0
                            : Distribution.Unit
                                * running
                                    .SelectMany(train => train.Visits)
                                    .Count(visit =>
                                        visit.Station.Index == element.Index && visit.Arrival.Seconds < 86_400
                                    )
                                / 2
                        )
                )
            ),
        ];
        return new(
            [.. found.Select(own => own.Train)],
            found.Count(own => own.Request.Origin == stations[0]),
            new(
                found.Count,
                (decimal)model.Appraise(saturation.Room(infrastructure), deadline).Value,
                "all further trains that set off on the first day and take no longer than these may"
            ),
            model.Appraise(spare, deadline).Value
        );
    }
}
