using System.CommandLine;
using System.CommandLine.Parsing;
using Highball.Cli.Report;
using Highball.Formats;
using Highball.Model;
using Highball.Planning;

namespace Highball.Cli;

/// <summary><c>highball plan</c>: from a scenario to a checked plan and its report.</summary>
internal sealed class PlanCommand : Command
{
    private readonly Terminal terminal;
    private readonly Option<bool> json;
    private readonly SearchOptions search;
    private readonly Argument<string> scenarioPath = new("SCENARIO") { Description = "The folder of CSV tables." };
    private readonly Option<string> output = new("--out")
    {
        HelpName = "DIR",
        Required = true,
        Description = "The folder for the plan. An earlier plan there is replaced.",
    };

    private readonly Option<string> stages = new("--stages")
    {
        HelpName = "LIST",
        Description = "The stages to run, between commas. There is one: paths.",
    };
    private readonly Option<string> method = new("--method")
    {
        Description =
            "search (the default), the baseline fcfs (first come, first served), or a published baseline for catalogues.",
    };

    public PlanCommand(Terminal terminal, Option<bool> json)
        : base("plan", "Plan the requested freight trains, and write the plan and its report.")
    {
        (this.terminal, this.json) = (terminal, json);
        stages.Validators.Add(CheckStages);
        Add(scenarioPath);
        Add(output);
        Add(stages);
        Add(method.AcceptOnlyFromAmong(PlanOptions.MethodNames));
        search = new(this);
        SetAction(Run);
    }

    private static void CheckStages(OptionResult result)
    {
        foreach (
            string stage in result
                .Tokens.SelectMany(token => token.Value.Split(',', StringSplitOptions.TrimEntries))
                .Where(stage => stage != "paths")
        )
        {
            result.AddError($"This version has no stage \"{stage}\". Its one stage is paths.");
        }
    }

    private int Run(ParseResult arguments)
    {
        (string path, string folder) = (arguments.GetRequiredValue(scenarioPath), arguments.GetRequiredValue(output));
        Scenario scenario = ScenarioFiles.Read(path);
        terminal.Warn(scenario.Warnings);
        PlanFolder destination = new(folder);
        terminal.KeepsResultOnInterrupt = true;
        PlanResult result = Plan(scenario, arguments);
        destination.Replace([.. PlanFiles.Of(result), ReportPage.Of(result, new DirectoryInfo(path).Name)]);

        if (result.FixedConflicts > 0)
        {
            terminal.Warn(CheckCommand.FixedConflictsWarning(result.FixedConflicts, path));
        }

        string report = Path.GetFullPath(Path.Combine(folder, PlanFolder.ReportName));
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
            Describe(result, report);
        }

        return ExitCode.Done;
    }

    private PlanResult Plan(Scenario scenario, ParseResult arguments)
    {
        using ProgressLine progress = new(terminal, "a first plan, and its bounds");
        PathMethod chosen = (PathMethod)Math.Max(0, Array.IndexOf(PlanOptions.MethodNames, arguments.GetValue(method)));
        PlanOptions options = search.Read(arguments, terminal, chosen, best =>
            progress.Update(() =>
                $"weight {Words.Number(best.Weight)} of at most {Words.Number(best.WeightBound)}{(best.JourneySeconds is long seconds ? $", journeys {seconds / 3600.0:0.0} h" : "")}"
            )
        );
        return Planner.Plan(scenario, options, terminal.Interruption);
    }

    private void Describe(PlanResult result, string report)
    {
        PathsResult paths = result.Paths;
        string stopped = result.Run.Interrupted ? " Stopped early: this is the best plan so far." : "";
        (int requests, int offers) = (result.Scenario.Requests.Count, result.Scenario.PathsOnOffer.Count);
        string?[] planned =
        [
            requests > 0 || offers == 0
                ? $"{requests - paths.Rejections.Count:N0} of {Words.Count(requests, "request")}"
                : null,
            offers > 0 ? $"{offers - paths.Unchosen.Count:N0} of {Words.Count(offers, "catalogue path")}" : null,
        ];
        terminal.Say($"Planned {Words.List(planned.OfType<string>())}, and checked the plan.{stopped}");
        terminal.Say(
            $"  Weight        {Words.Number(paths.Weight.Value)} "
                + (
                    paths.Weight.IsOptimal
                        ? "(optimal)"
                        : $"(no plan runs more than {Words.Number(paths.Weight.Bound)})"
                )
        );

        // The bound is rounded down, so that it stays true.
        terminal.Say(
            $"  Journey time  {paths.JourneySeconds.Value / 3600:0.00} h "
                + (
                    paths.JourneySeconds.IsOptimal
                        ? "(optimal for this weight)"
                        : $"(no plan of this weight takes under {Math.Floor(paths.JourneySeconds.Bound / 36) / 100:0.00} h)"
                )
        );
        if (paths.Rejections.Count > 0)
        {
            IEnumerable<string> counts = paths
                .Rejections.CountBy(r => r.Reason)
                .OrderBy(count => count.Key)
                .Select(count => $"{count.Value:N0} {Names.Of(count.Key)}");
            terminal.Say($"  Rejected      {Words.List(counts)}; rejected.csv says why");
        }

        terminal.Say($"The report is at {report}");
    }
}
