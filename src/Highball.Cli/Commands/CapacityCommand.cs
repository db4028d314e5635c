using System.CommandLine;
using System.Text.Json;
using Highball.Checking;
using Highball.Cli.Output;
using Highball.Cli.Report;
using Highball.Formats;
using Highball.Model;
using Highball.Optimization;
using Highball.Planning;

namespace Highball.Cli.Commands;

/// <summary>
/// <c>highball capacity</c>: what the network can carry, where it is full, and what to improve first.
/// </summary>
internal sealed class CapacityCommand : Command
{
    private const int DefaultSeconds = 20;

    private readonly Terminal terminal;
    private readonly Option<bool> json;
    private readonly CapacityOptions questionOptions;
    private readonly SearchOptions search;
    private readonly Argument<string> scenarioPath = new("SCENARIO") { Description = ScenarioArgument.Description };
    private readonly EncodingOption encoding = new();
    private readonly Option<string> planPath = new("--plan")
    {
        HelpName = "DIR",
        Description = "Count this plan's trains too.",
    };
    private readonly Option<string> output = new("--out", "--page")
    {
        HelpName = "FILE.html",
        Description = "Also write a page with the map and the charts.",
    };

    public CapacityCommand(Terminal terminal, Option<bool> json)
        : base("capacity", "Show what the network can carry, where it is full, and what to improve first.")
    {
        this.terminal = terminal;
        this.json = json;
        Add(scenarioPath);
        Add(encoding);
        questionOptions = new CapacityOptions(this);
        this.AddOptions(planPath, output);
        search = new SearchOptions(this);
        SetAction(Run);
    }

    /// <summary>
    /// Faults in the capacity tables are only warnings to other commands, but this command needs the tables.
    /// </summary>
    private static void RequireSoundInfrastructure(Scenario scenario)
    {
        if (scenario.Infrastructure.Faults.Count > 0)
        {
            HashSet<string> faults = [.. scenario.Infrastructure.Faults.Select(fault => fault.ToString())];
            throw new InputException(scenario.Infrastructure.Faults)
            {
                Warnings = [.. scenario.Warnings.Where(warning => !faults.Contains(warning.ToString()))],
            };
        }
    }

    private static void WriteStudy(Utf8JsonWriter writer, Scenario scenario, CapacityStudy study)
    {
        if (study.Question.Stations.Length == 0)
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
    }

    private void Run(ParseResult arguments)
    {
        string path = arguments.GetRequiredValue(scenarioPath);
        PageFile? page = PageFile.At(arguments.GetValue(output));
        Scenario scenario = ScenarioFiles.Read(path, arguments.GetValue(encoding));
        RequireSoundInfrastructure(scenario);
        FaultLog faults = new();
        CapacityQuestion question = questionOptions.Read(arguments, scenario, faults);
        Plan? plan = arguments.GetValue(planPath) is string folder ? ReadPlan(folder, scenario) : null;
        InputFault[] warnings = [.. scenario.Warnings, .. faults.Warnings, .. plan?.Warnings ?? []];
        terminal.Warn(warnings);

        CapacityStudy study = Study(scenario, question, plan, arguments);
        page?.Write(
            Pages.Capacity(CapacityPageData.Of(ScenarioArgument.Title(path), scenario, study, warnings)),
            terminal
        );
        if (arguments.GetValue(json))
        {
            terminal.SayJson(writer =>
            {
                WriteStudy(writer, scenario, study);
                ReadingSummary.WriteCounts(writer, scenario);
                ReadingSummary.WriteSources(writer, scenario);
                writer.WriteString("page", page?.FullPath);
                writer.WriteFaults("warnings", warnings);
            });
        }
        else
        {
            terminal.Say(CapacityText.Lines(scenario, study));
            terminal.Say(ReadingSummary.Lines(scenario));
            terminal.Say(page is null ? "For the map, add --out FILE.html." : $"The map is at {page.FullPath}");
        }
    }

    private CapacityStudy Study(Scenario scenario, CapacityQuestion question, Plan? plan, ParseResult arguments)
    {
        terminal.KeepsResultOnInterrupt = true;
        using ProgressLine progress = new(terminal, "working out the flows");
        CapacityPlanner planner = new(scenario);
        SearchBudget budget = search.Budget(arguments, terminal, DefaultSeconds);
        return planner.Study(question, plan, budget);
    }

    /// <summary>The plan may have conflicts, but its trains must run on this network.</summary>
    private Plan ReadPlan(string folder, Scenario scenario)
    {
        Plan plan = PlanFiles.Read(folder, scenario);
        Violation? broken = Checker
            .Check(scenario, plan)
            .FirstOrDefault(violation => violation.Rule is "route" or "track" or "time-order");
        if (broken is not null)
        {
            string message = $"The plan's trains don't run on this network. {broken.Message}";
            throw new InputException(
                new InputFault("bad-plan", planPath.Name, message, "Name a plan of this scenario.")
            );
        }

        return plan;
    }
}
