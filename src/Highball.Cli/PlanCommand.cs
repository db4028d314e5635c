using System.CommandLine;
using Highball.Cli.Report;
using Highball.Formats;
using Highball.Formats.Storage;
using Highball.Model;
using Highball.Planning;

namespace Highball.Cli;

/// <summary><c>highball plan</c>: from a scenario to a checked plan and its report.</summary>
internal sealed class PlanCommand : Command
{
    private readonly Terminal terminal;
    private readonly Option<bool> json;
    private readonly StageOptions stages;
    private readonly SearchOptions search;
    private readonly Argument<string> scenarioPath = new("SCENARIO") { Description = ScenarioArgument.Description };
    private readonly Option<string> output = new("--out")
    {
        HelpName = "DIR",
        Required = true,
        Description =
            "The folder for the plan, or FILE.xlsx for its workbook alone. An earlier plan there is replaced.",
    };

    public PlanCommand(Terminal terminal, Option<bool> json)
        : base(
            "plan",
            "Plan the freight trains, their wagons, locomotives and station routes, and write the plan and its report."
        )
    {
        (this.terminal, this.json) = (terminal, json);
        Add(scenarioPath);
        Add(output);
        stages = new(this);
        search = new(this);
        SetAction(Run);
    }

    private int Run(ParseResult arguments)
    {
        (string path, string folder) = (arguments.GetRequiredValue(scenarioPath), arguments.GetRequiredValue(output));
        Scenario scenario = ScenarioFiles.Read(path);
        terminal.Warn(scenario.Warnings);
        Stages asked = stages.Asked(arguments, scenario);
        Action<PlanResult, OutputFile[]> write = PlanFiles.Prepare(folder, new StageShares(scenario, asked).Names);
        Background? background = PlanFiles.NamesWorkbook(folder)
            ? null
            : new(scenario, asked, search.Read(arguments, terminal).TimeLimit);
        terminal.KeepsResultOnInterrupt = true;
        PlanResult result = Plan(scenario, asked, arguments);
        write(result, background is null ? [] : [ReportData.Page(result, background, ScenarioArgument.Title(path))]);

        if (result.FixedConflicts > 0)
        {
            terminal.Warn(CheckCommand.FixedConflictsWarning(result.FixedConflicts, path));
        }

        string? report = background is null ? null : Path.GetFullPath(Path.Combine(folder, PlanFolder.ReportName));
        if (arguments.GetValue(json))
        {
            terminal.SayJson(writer =>
            {
                PlanSummary.WriteProperties(writer, result);
                writer.WriteString("report", report);
                writer.WriteFaults("warnings", scenario.Warnings);
            });
        }
        else
        {
            foreach (
                string line in PlanText
                    .Lines(result)
                    .Append(
                        report is null ? $"The plan is at {Path.GetFullPath(folder)}" : $"The report is at {report}"
                    )
            )
            {
                terminal.Say(line);
            }
        }

        return ExitCode.Done;
    }

    private PlanResult Plan(Scenario scenario, Stages asked, ParseResult arguments)
    {
        using ProgressLine progress = new(terminal, "a first plan, and its bounds");
        PlanOptions options = new(search.Read(arguments, terminal))
        {
            Stages = asked,
            PathMethod = stages.PathMethod(arguments),
            WagonMethod = stages.WagonMethod(arguments),
            LocomotiveMethod = stages.LocomotiveMethod(arguments),
            StationMethod = stages.StationMethod(arguments),
            OnStationProgress = (delay, unrouted) => progress.Update(() => PlanText.StationProgress(delay, unrouted)),
            TreeDepth = stages.TreeDepth(arguments),
            OnPathProgress = !scenario.Wanted.Any()
                ? null
                : best =>
                    progress.Update(() =>
                        $"weight {Words.Number(best.Weight)} of at most {Words.Number(best.WeightBound)}{(best.JourneySeconds is long seconds ? $", journeys {seconds / 3600.0:0.0} h" : "")}"
                    ),
            OnWagonProgress = best =>
                progress.Update(() =>
                    $"weight {Words.Number(best.Weight)}, {Words.Count(best.Wagons, "wagon")} delivered in {best.Transit / 3600.0:N0} wagon-hours"
                ),
            OnFleetProgress = best =>
                progress.Update(() =>
                    $"{Words.Count(best.Used, "locomotive")} of at least {best.UsedBound:N0}{(best.Unhauled > 0 ? $", {best.Unhauled:N0} unhauled" : "")}"
                ),
        };
        return Planner.Plan(scenario, options, terminal.Interruption);
    }
}
