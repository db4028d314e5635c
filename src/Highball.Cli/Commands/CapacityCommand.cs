using System.CommandLine;
using System.Globalization;
using Highball.Checking;
using Highball.Cli.Output;
using Highball.Cli.Report;
using Highball.Formats;
using Highball.Model;
using Highball.Planning;

namespace Highball.Cli.Commands;

/// <summary>
/// <c>highball capacity</c>: what the network can carry, where it is full, and what to improve first.
/// </summary>
internal sealed class CapacityCommand : Command
{
    private const int MostOutages = 200;

    private readonly Terminal terminal;
    private readonly Option<bool> json;
    private readonly SearchOptions search;
    private readonly Argument<string> scenarioPath = new("SCENARIO") { Description = ScenarioArgument.Description };
    private readonly Option<string> from = new("--from")
    {
        HelpName = "A",
        Description = "With --to: what can run between two stations, over all routes.",
    };
    private readonly Option<string> to = new("--to") { HelpName = "B", Description = "The other station." };
    private readonly Option<string[]> via = new("--via")
    {
        HelpName = "C",
        Description = "Only the shortest route over these stations, in order.",
    };
    private readonly Option<decimal?> atLeast = SearchOptions.Number(
        "--at-least",
        "W",
        "Give the probability of at least so many pairs of trains a day.",
        0,
        1_000_000_000,
        whole: false
    );
    private readonly Option<decimal?> precision = SearchOptions.Number(
        "--precision",
        "P",
        "How near a sampled probability must be, at 95%. The default is 0.002.",
        0,
        1,
        whole: false
    );
    private readonly Option<bool> sample = new("--sample")
    {
        Description = "Sample even where the answer can be had exactly.",
    };
    private readonly Option<string[]> close = new("--close")
    {
        HelpName = "ELEMENT",
        Description = "Close stations, structures or sections such as A-B.",
    };
    private readonly Option<string[]> reduce = new("--reduce")
    {
        HelpName = "ELEMENT=PAIRS",
        Description = "Let elements carry no more than so many pairs.",
    };
    private readonly Option<string> outages = new("--outages")
    {
        HelpName = "FILE.csv",
        Description = "The same as a table, with the days that each repair takes.",
    };
    private readonly Option<decimal?> budget = SearchOptions.Number(
        "--budget",
        "COST",
        "Choose the best of the scenario's upgrades for this much.",
        0,
        1_000_000_000_000_000,
        whole: false
    );
    private readonly Option<string> planPath = new("--plan")
    {
        HelpName = "DIR",
        Description = "Count this plan's trains too.",
    };
    private readonly Option<bool> fit = new("--fit")
    {
        Description = "Find paths for as many more freight trains as fit between the two stations.",
    };
    private readonly Option<decimal?> speed = SearchOptions.Number(
        "--speed",
        "KMH",
        "The top speed of those trains.",
        1,
        1000,
        whole: false
    );
    private readonly Option<decimal?> length = SearchOptions.Number(
        "--length",
        "METRES",
        "Their length.",
        1,
        100_000,
        whole: false
    );
    private readonly Option<string> output = new("--out", "--page")
    {
        HelpName = "FILE.html",
        Description = "Also write a page with the map and the charts.",
    };

    public CapacityCommand(Terminal terminal, Option<bool> json)
        : base("capacity", "Show what the network can carry, where it is full, and what to improve first.")
    {
        (this.terminal, this.json) = (terminal, json);
        Add(scenarioPath);
        Array.ForEach<Option>(
            [
                from,
                to,
                via,
                atLeast,
                precision,
                sample,
                close,
                reduce,
                outages,
                budget,
                planPath,
                fit,
                speed,
                length,
                output,
            ],
            Add
        );
        search = new(this);
        Validators.Add(result =>
        {
            foreach (
                (Option given, Option needed) in new (Option, Option)[]
                {
                    (from, to),
                    (to, from),
                    (via, from),
                    (atLeast, from),
                    (fit, from),
                    (speed, fit),
                    (length, fit),
                }.Where(pair => result.Has(pair.Item1) && !result.Has(pair.Item2))
            )
            {
                result.AddError($"{given.Name} needs {needed.Name}.");
            }
        });
        SetAction(Run);
    }

    private static InputException Fault(string code, Option option, string message, string remedy) =>
        new(new InputFault(code, option.Name, message, remedy));

    private static Station StationOf(string id, Option option, Network network) =>
        network.FindStation(id)
        ?? throw Fault(
            "unknown-station",
            option,
            $"No station has the id \"{id}\".",
            Spelling.Station(id, network) is string meant
                ? $"Did you mean {meant}?"
                : "Take one from the stations table."
        );

    private static Element ElementOf(string name, Option option, Infrastructure infrastructure) =>
        infrastructure.Named(name) is [Element only]
            ? only
            : throw Fault(
                "unknown-element",
                option,
                $"\"{name}\": {CapacityTables.Unknown(name, infrastructure).Message}",
                CapacityTables.Unknown(name, infrastructure).Remedy
            );

    private void Run(ParseResult arguments)
    {
        (string path, PageFile? page, FaultLog faults) = (
            arguments.GetRequiredValue(scenarioPath),
            PageFile.At(arguments.GetValue(output)),
            new()
        );
        Scenario scenario = ScenarioFiles.Read(path);
        if (scenario.Infrastructure.Faults.Count > 0)
        {
            throw new InputException(scenario.Infrastructure.Faults)
            {
                Warnings =
                [
                    .. scenario.Warnings.Where(warning =>
                        !scenario.Infrastructure.Faults.Any(fault => $"{fault}" == $"{warning}")
                    ),
                ],
            };
        }

        (CapacityQuestion question, Plan? plan) = (Question(scenario, arguments, faults), PlanOf(scenario, arguments));
        InputFault[] warnings = [.. scenario.Warnings, .. faults.Warnings, .. plan?.Warnings ?? []];
        terminal.Warn(warnings);
        terminal.KeepsResultOnInterrupt = true;
        CapacityStudy study;
        using (new ProgressLine(terminal, "working out the flows"))
        {
            study = new CapacityPlanner(scenario).Study(
                question,
                plan,
                search.Budget(arguments, terminal, defaultSeconds: 20)
            );
        }

        page?.Write(Pages.Capacity(CapacityPageData.Of(ScenarioArgument.Title(path), scenario, study)));
        if (arguments.GetValue(json))
        {
            terminal.SayJson(writer =>
            {
                if (question.Stations.Length == 0)
                {
                    writer.WriteProperties(
                        new CapacityWithSectionsData(scenario, study),
                        PageJson.Default.CapacityWithSectionsData
                    );
                }
                else
                {
                    writer.WriteProperties(new CapacityData(scenario, study), PageJson.Default.CapacityData);
                }

                writer.WriteString("page", page?.FullPath);
                writer.WriteFaults("warnings", warnings);
            });
        }
        else
        {
            Array.ForEach(
                [
                    .. new CapacityText(scenario, study).Lines(),
                    page is null ? "For the map, add --out FILE.html." : $"The map is at {page.FullPath}",
                ],
                terminal.Say
            );
        }
    }

    private CapacityQuestion Question(Scenario scenario, ParseResult arguments, FaultLog faults)
    {
        (Network network, Infrastructure infrastructure) = (scenario.Network, scenario.Infrastructure);
        Station[] stations = arguments.GetValue(from) is not string first
            ? []
            :
            [
                StationOf(first, from, network),
                .. Items(via, id => network.FindStation(id) is not null).Select(id => StationOf(id, via, network)),
                StationOf(arguments.GetValue(to)!, to, network),
            ];
        if (stations.Distinct().Count() == 1)
        {
            throw Fault("usage", to, "It is the same station as --from.", "Name two different ones.");
        }

        Outage[] all =
        [
            .. arguments.GetValue(outages) is string file
                ? CapacityTables.ReadOutages(TableSource.ReadOne(file, TableSchema.Outages, faults), infrastructure)
                : [],
            .. Items(close, name => infrastructure.Named(name).Length > 0)
                .Select(name => new Outage(ElementOf(name, close, infrastructure), 0)),
            .. (arguments.GetValue(reduce) ?? []).Select(text => Reduced(text, infrastructure)),
        ];
        faults.ThrowIfErrors();
        if (all.DistinctBy(outage => outage.Element).Count() < all.Length || all.Length > MostOutages)
        {
            throw Fault(
                "usage",
                close,
                all.Length > MostOutages
                    ? $"There are more than {MostOutages} outages."
                    : "An element is closed or reduced twice.",
                "Name fewer."
            );
        }

        if (
            stations.Length == 0
            && infrastructure.Demands.Length == 0
            && (all.Length > 0 || arguments.GetValue(budget) is not null)
        )
        {
            throw Fault(
                "usage",
                from,
                "There is no traffic to weigh outages or upgrades by.",
                "Give --from and --to, or add a demands table."
            );
        }

        return arguments.GetValue(budget) is not null && infrastructure.Upgrades.Length == 0
            ? throw Fault(
                "missing-table",
                budget,
                "The scenario has no upgrades to choose from.",
                $"Add an upgrades table, with the header {string.Join(',', TableSchema.Upgrades.Required)}."
            )
            : new()
            {
                Stations = stations,
                AtLeast = arguments.GetValue(atLeast) is decimal pairs ? Distribution.Units(pairs) : null,
                Precision = Math.Max(0.00001, (double)(arguments.GetValue(precision) ?? 0.002m)),
                Samples = arguments.GetValue(sample),
                Outages = all,
                Budget = arguments.GetValue(budget) ?? scenario.Settings.UpgradeBudget,
                Extra = arguments.GetValue(fit) ? (arguments.GetValue(speed), arguments.GetValue(length)) : null,
            };

        IEnumerable<string> Items(Option<string[]> option, Predicate<string> isKnown) =>
            (arguments.GetValue(option) ?? []).SelectMany(text => OptionText.Items(text, isKnown));
    }

    private Outage Reduced(string text, Infrastructure infrastructure) =>
        text.LastIndexOf('=') is > 0 and int at
        && decimal.TryParse(
            text[(at + 1)..],
            NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out decimal pairs
        )
        && pairs <= 1_000_000
            ? new(ElementOf(text[..at], reduce, infrastructure), Distribution.Units(pairs))
            : throw Fault(
                "usage",
                reduce,
                $"\"{text}\" is not an element with a number of pairs from 0 up.",
                "Write one such as A-B=12."
            );

    private Plan? PlanOf(Scenario scenario, ParseResult arguments)
    {
        Plan? plan = arguments.GetValue(planPath) is string folder ? PlanFiles.Read(folder, scenario) : null;
        return
            plan is not null
            && Checker
                .Check(scenario, plan)
                .FirstOrDefault(violation => violation.Rule is "route" or "track" or "time-order")
                is Violation broken
            ? throw Fault(
                "bad-plan",
                planPath,
                $"Its trains don't run on this network. {broken.Message}",
                "Name a plan of this scenario."
            )
            : plan;
    }
}
