using System.CommandLine;
using Highball.Cli.Output;
using Highball.Cli.Report;
using Highball.Formats;
using Highball.Model;
using Highball.Planning;

namespace Highball.Cli.Commands;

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

    private readonly Option<string> from = new("--from")
    {
        HelpName = "PLAN",
        Description = "Start from an earlier plan, change as little as can be, and list what changed.",
    };
    private readonly Option<string[]> pins = new("--pin")
    {
        HelpName = "TRAINS",
        Description = "Trains of the earlier plan that must keep their paths, with commas between them.",
    };
    private readonly Option<bool> keepAll = new("--keep-all")
    {
        Description = "Move no train of the earlier plan that can stay.",
    };
    private readonly Option<bool> noFeedback = new("--no-feedback")
    {
        Description = "Retime no train for the locomotives or the stations.",
    };
    private readonly Option<decimal?> worth = SearchOptions.Number(
        "--locomotive-worth",
        "HOURS",
        "The journey time that may be spent to save one locomotive. The default is the setting locomotive_worth_h, or none.",
        0,
        1000,
        whole: false
    );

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
        Array.ForEach<Option>([worth, noFeedback, from, pins, keepAll], Add);
        Validators.Add(result =>
        {
            if (
                result.GetResult(from) is null
                && (result.GetResult(pins) is not null || result.GetResult(keepAll) is { Implicit: false })
            )
            {
                result.AddError("--pin and --keep-all need an earlier plan, named by --from.");
            }
        });
        search = new(this);
        SetAction(Run);
    }

    private int Run(ParseResult arguments)
    {
        (string path, string folder) = (arguments.GetRequiredValue(scenarioPath), arguments.GetRequiredValue(output));
        WorkbookWriter.WarmUp();
        Scenario scenario = ScenarioFiles.Read(path);
        terminal.Warn(scenario.Warnings);
        Stages asked = stages.Asked(arguments, scenario);
        Action<PlanResult, OutputFile[]> write = PlanFiles.Prepare(folder, new StageShares(scenario, asked).Names);
        ReportAnalyses? background = PlanFiles.NamesWorkbook(folder)
            ? null
            : new(scenario, asked, search.Read(arguments, terminal).TimeLimit);
        Plan? earlier = arguments.GetValue(from) is string before ? PlanFiles.ReadEarlier(before, scenario) : null;
        terminal.KeepsResultOnInterrupt = true;
        PlanResult result = Plan(scenario, asked, earlier, arguments);
        write(
            result,
            background is null ? [] : [Pages.Report(new ReportData(result, background, ScenarioArgument.Title(path)))]
        );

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

    private PlanResult Plan(Scenario scenario, Stages asked, Plan? earlier, ParseResult arguments)
    {
        using ProgressLine progress = new(terminal, "a first plan, and its bounds");
        HashSet<string> trains = [.. earlier?.Trains.Select(train => train.Id) ?? []];
        PlanOptions options = new(search.Read(arguments, terminal))
        {
            Stages = asked,
            PathMethod = stages.PathMethod(arguments),
            WagonMethod = stages.WagonMethod(arguments),
            LocomotiveMethod = stages.LocomotiveMethod(arguments),
            StationMethod = stages.StationMethod(arguments),
            TreeDepth = stages.TreeDepth(arguments),
            Feedback = !arguments.GetValue(noFeedback),
            LocomotiveWorth = arguments.GetValue(worth) is decimal hours ? TimeSpan.FromHours((double)hours) : null,
            From = earlier,
            Pinned =
            [
                .. (arguments.GetValue(pins) ?? []).SelectMany(list =>
                    trains.Contains(list) ? [list] : list.Split(',', StringSplitOptions.TrimEntries)
                ),
            ],
            KeepsAll = arguments.GetValue(keepAll),
            OnProgress = progress.Update,
        };
        return Planner.Plan(scenario, options, terminal.Interruption);
    }
}
