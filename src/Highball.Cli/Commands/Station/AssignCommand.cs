using System.CommandLine;
using System.Security.Cryptography;
using System.Text.Json;
using Highball.Checking;
using Highball.Cli.Output;
using Highball.Cli.Report;
using Highball.Formats;
using Highball.Model;
using Highball.Optimization;
using Highball.Planning;
using Highball.Stations;

namespace Highball.Cli.Commands;

/// <summary>
/// <c>highball station assign</c>: routes a table of movements through a layout, or judges such routes.
/// </summary>
internal sealed class AssignCommand : Command
{
    private readonly Terminal terminal;
    private readonly Option<bool> json;
    private readonly LayoutArgument source;
    private readonly SearchOptions search;
    private readonly Argument<string> movements = new("MOVEMENTS")
    {
        Description = "A CSV table with the columns train, from, to and time.",
    };
    private readonly Option<string> output = new("--out")
    {
        HelpName = "DIR",
        Description = "The folder for the routes and their page. Earlier ones there are replaced.",
    };
    private readonly Option<string> check = new("--check")
    {
        HelpName = "DIR",
        Description = "Check the routes in this folder, and plan nothing.",
    };
    private readonly Option<string> settings = new("--settings")
    {
        HelpName = "FILE.csv",
        Description = "A table of settings, as in a scenario.",
    };
    private readonly Option<string> method = new("--method")
    {
        Description = "search (the default), or the published baseline.",
    };

    public AssignCommand(Terminal terminal, Option<bool> json)
        : base(
            "assign",
            "Give arrivals, departures, through trains and shunting moves their routes, with the least delay."
        )
    {
        (this.terminal, this.json, source) = (terminal, json, new(this));
        method.AcceptOnlyFromAmong(StationPlanner.Methods);
        Add(movements);
        Array.ForEach<Option>([output, check, settings, method], Add);
        search = new(this);
        this.NeedsOneOf(output, check);
        SetAction(Run);
    }

    private int Run(ParseResult arguments)
    {
        (Layout layout, FaultLog faults) = (source.Read(arguments, terminal), new());
        Settings rules = SettingsTable.Read(
            arguments.GetValue(settings) is string file ? TableSource.ReadOne(file, TableSchema.Settings, faults) : null
        );
        Call[] calls = new MovementsTable(layout, rules).Read(
            TableSource.ReadOne(arguments.GetRequiredValue(movements), TableSchema.Movements, faults)
        );
        faults.ThrowIfErrors();
        terminal.Warn(faults.Warnings);
        StationWork work = new("", layout, calls, rules.Stations);
        return arguments.GetValue(check) is string folder
            ? Check(work, folder, rules, arguments)
            : Assign(work, faults.Warnings, arguments);
    }

    private int Assign(StationWork work, IReadOnlyList<InputFault> warnings, ParseResult arguments)
    {
        string folder = arguments.GetRequiredValue(output);
        PlanFolder destination = new(folder, "stations");
        destination.RefuseIfItHolds("paths");
        LayoutAnalysis survey = new(
            work.Layout,
            ReportAnalyses.DeadlineWithin(search.Read(arguments, terminal).TimeLimit)
        );
        SearchBudget budget = search.Budget(arguments, terminal, StageShares.StationSeconds(work.Calls.Length));
        terminal.KeepsResultOnInterrupt = true;
        StationsResult result;
        using (ProgressLine progress = new(terminal, "finding routes"))
        {
            result = StationsStage.Plan(
                [work],
                (StationMethod)Math.Max(0, Array.IndexOf(StationPlanner.Methods, arguments.GetValue(method))),
                budget,
                new ProgressReporter(progress.Update).OfStations
            );
        }

        RunRecord run = new(
            budget.Seed,
            budget.Threads,
            search.Read(arguments, terminal).TimeLimit,
            budget.Iterations,
            terminal.Interruption.IsCancellationRequested
        );
        byte[] inputs =
        [
            .. System.Text.Encoding.UTF8.GetBytes(work.Layout.Hash),
            .. new[] { arguments.GetValue(movements), arguments.GetValue(settings) }
                .OfType<string>()
                .SelectMany(InputFile.Read),
        ];
        destination.Replace(
            [
                .. StationRouteTables.Of(result),
                Pages.Station(new StationPageData(source.Title(arguments), survey, result)),
            ],
            WriteSummary
        );
        string report = Path.GetFullPath(Path.Combine(folder, PlanFolder.ReportName));
        if (arguments.GetValue(json))
        {
            terminal.SayJson(writer =>
            {
                WriteSummary(writer);
                writer.WriteString("report", report);
                LayoutArgument.Write(writer, work.Layout, warnings);
            });
        }
        else
        {
            Array.ForEach(
                [
                    $"Routed {PlanText.Routed(result)}, and checked the routes.",
                    .. PlanText.Stations(result),
                    $"The track plan is at {report}",
                ],
                terminal.Say
            );
        }

        return ExitCode.Done;

        void WriteSummary(Utf8JsonWriter writer)
        {
            PlanSummary.WriteRun(writer, run, "sha256:" + Convert.ToHexStringLower(SHA256.HashData(inputs)));
            PlanSummary.WriteStations(writer, result);
        }
    }

    private int Check(StationWork work, string path, Settings rules, ParseResult arguments)
    {
        FaultLog faults = new();
        TableSource folder = TableSource.Open(path, TableSchema.StationRoutes, faults);
        StationRoute[] routes = StationRouteTables.ReadRoutes(folder.Required(TableSchema.StationRoutes), rules);
        CallName[] unrouted = StationRouteTables.ReadUnrouted(folder.Optional(TableSchema.Unrouted));
        faults.ThrowIfErrors();
        terminal.Warn(faults.Warnings);
        List<Violation> violations = LayoutRules.Check([work], routes, unrouted);
        if (arguments.GetValue(json))
        {
            terminal.SayJson(writer =>
            {
                writer.WriteBoolean("valid", violations.Count == 0);
                writer.WriteObjects("violations", violations, violation => CheckCommand.Write(writer, violation));
                LayoutArgument.Write(writer, work.Layout, faults.Warnings);
            });
        }
        else
        {
            violations.ForEach(violation => terminal.Say(violation.ToString()));
            terminal.Say(
                violations.Count == 0
                    ? $"The routes are valid: {Words.Count(routes.Length, "movement")} routed, {Words.Count(unrouted.Length, "call")} unrouted."
                    : $"{Words.Count(violations.Count, "violation")}."
            );
        }

        return violations.Count == 0 ? ExitCode.Done : ExitCode.Violations;
    }
}
