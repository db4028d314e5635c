using System.CommandLine;
using Highball.Cli.Output;
using Highball.Cli.Report;
using Highball.Formats;
using Highball.Model;
using Highball.Planning;
using Highball.Wagons;

namespace Highball.Cli.Commands;

/// <summary>
/// <c>highball wagons compare</c>: what single-group trains and group trains cost, and when the second pay.
/// </summary>
internal sealed class WagonsCommand : Command
{
    private readonly Terminal terminal;
    private readonly Option<bool> json;
    private readonly SearchOptions search;
    private readonly Argument<string> scenarioPath = new("SCENARIO") { Description = ScenarioArgument.Description };
    private readonly Option<string> output = new("--out")
    {
        HelpName = "FILE.html",
        Description = "Also write a page with the chart.",
    };

    public WagonsCommand(Terminal terminal, Option<bool> json)
        : base("wagons", "Weigh up ways to move wagon groups.")
    {
        (this.terminal, this.json) = (terminal, json);
        Command compare = new("compare", "Compare the costs of single-group trains and group trains.")
        {
            scenarioPath,
            output,
        };
        search = new(compare);
        compare.SetAction(Run);
        Add(compare);
    }

    private int Run(ParseResult arguments)
    {
        string path = arguments.GetRequiredValue(scenarioPath);
        Scenario scenario = ScenarioFiles.Read(path);
        terminal.Warn(scenario.Warnings);
        if (scenario.Groups.Count == 0)
        {
            throw new InputException(
                new InputFault(
                    "missing-table",
                    Directory.Exists(path) ? Path.Combine(path, TableSchema.Groups.FileName) : path,
                    "There are no groups to compare.",
                    $"Add some, under the header {string.Join(',', TableSchema.Groups.Required)},trains."
                )
            );
        }

        PageFile? page = PageFile.At(arguments.GetValue(output));
        terminal.KeepsResultOnInterrupt = true;
        CostComparison comparison;
        using (new ProgressLine(terminal, "planning the group trains"))
        {
            comparison = Planner.Compare(scenario, search.Read(arguments, terminal), terminal.Interruption);
        }

        page?.Write(Pages.Comparison(ComparisonData.Of(comparison) with { Title = ScenarioArgument.Title(path) }));
        if (arguments.GetValue(json))
        {
            terminal.SayJson(writer =>
            {
                writer.WriteProperties(ComparisonData.Of(comparison), PageJson.Default.ComparisonData);
                writer.WriteString("page", page?.FullPath);
                writer.WriteFaults("warnings", scenario.Warnings);
            });
        }
        else
        {
            Describe(comparison, page);
        }

        return ExitCode.Done;
    }

    private void Describe(CostComparison comparison, PageFile? page)
    {
        Costs costs = comparison.Costs;
        decimal dearest = comparison.Options.Max(option => option.Cost);
        string leftOut =
            comparison.LeftOut > 0 ? $"; {comparison.LeftOut:N0} more can't be delivered, and are left out" : "";
        terminal.Say(
            $"A day of {Words.Count(comparison.Groups, "group")}{leftOut}. A wagon-hour costs {Words.Number(costs.WagonHour)}, and a locomotive-hour {Words.Number(costs.LocomotiveHour)}."
        );
        terminal.Say($"  {"", -38}{"Wagon-h", 12}{"Loco-h", 10}{"Cost", 14}");
        foreach (TransportOption option in comparison.Options)
        {
            string bar = new('#', dearest == 0 ? 0 : (int)Math.Round(24 * option.Cost / dearest));
            terminal.Say(
                $"  {option.Name, -38}{option.WagonHours, 12:N1}{option.LocomotiveHours, 10:N1}{option.Cost, 14:N1}  {bar}"
            );
        }

        terminal.Say(
            comparison.BreakEven(comparison.Options[3]) is decimal even
                ? $"Synchronised group trains pay once the thin flows' accumulation parameter is above {even:0.00}, and others above {comparison.BreakEven(comparison.Options[2]):0.00}. It is normally {Words.Number(costs.Accumulation)}, and raised {Words.Number(costs.RaisedAccumulation)}."
                : "No group changes trains, so there is no thin flow, and no parameter at which group trains start to pay."
        );
        terminal.Say(page is null ? "For a chart of that, add --out FILE.html." : $"The chart is at {page.FullPath}");
    }
}
