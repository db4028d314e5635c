using System.CommandLine;
using System.Text.Json;
using Highball.Checking;
using Highball.Cli.Output;
using Highball.Formats;
using Highball.Model;

namespace Highball.Cli.Commands;

/// <summary><c>highball check</c>: judges a plan, or lists the conflicts in a scenario's own timetable.</summary>
internal sealed class CheckCommand : Command
{
    private readonly Terminal terminal;
    private readonly Option<bool> json;
    private readonly Argument<string> scenarioPath = new("SCENARIO") { Description = ScenarioArgument.Description };
    private readonly Argument<string?> planPath = new("PLAN")
    {
        Description = "The plan's folder, zip or workbook.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<bool> strict = new("--strict")
    {
        Description = "Count conflicts among the fixed trains as violations, with exit code 1.",
    };

    public CheckCommand(Terminal terminal, Option<bool> json)
        : base("check", "Check a plan against the rules. Without one, list the conflicts among the fixed trains.")
    {
        (this.terminal, this.json) = (terminal, json);
        Add(scenarioPath);
        Add(planPath);
        Add(strict);
        SetAction(Run);
    }

    public static string FixedConflictsWarning(int count, string scenario) =>
        $"The fixed trains break a rule among themselves {Words.Count(count, "time")}. They stay as they are; highball check {scenario} lists them.";

    private int Run(ParseResult arguments)
    {
        string path = arguments.GetRequiredValue(scenarioPath);
        Scenario scenario = ScenarioFiles.Read(path);
        Plan? plan = arguments.GetValue(planPath) is string folder ? PlanFiles.Read(folder, scenario) : null;
        InputFault[] warnings = [.. scenario.Warnings, .. plan?.Warnings ?? []];
        terminal.Warn(warnings);

        bool isStrict = arguments.GetValue(strict);
        IReadOnlyList<Violation> amongFixed = Checker.Check(scenario);
        IReadOnlyList<Violation> listed = plan is null
            ? amongFixed
            : [.. isStrict ? amongFixed : [], .. Checker.Check(scenario, plan)];
        bool isValid = listed.Count == 0 || (plan is null && !isStrict);
        if (plan is not null && !isStrict && amongFixed.Count > 0)
        {
            terminal.Warn(FixedConflictsWarning(amongFixed.Count, path));
        }

        if (arguments.GetValue(json))
        {
            terminal.SayJson(writer =>
            {
                writer.WriteBoolean("valid", isValid);
                writer.WriteNumber("fixed_conflicts", amongFixed.Count);
                writer.WriteObjects("violations", listed, violation => Write(writer, violation));
                writer.WriteFaults("warnings", warnings);
            });
        }
        else
        {
            Describe(scenario, plan, listed);
        }

        return isValid ? ExitCode.Done : ExitCode.Violations;
    }

    private void Describe(Scenario scenario, Plan? plan, IReadOnlyList<Violation> listed)
    {
        foreach (Violation violation in listed)
        {
            terminal.Say(violation.ToString());
        }

        string byRule = string.Join(
            ", ",
            listed
                .CountBy(violation => violation.Rule)
                .OrderByDescending(count => count.Value)
                .Select(count => $"{count.Value:N0} {count.Key}")
        );
        string trains = Words.Count(scenario.FixedTrains.Count, "fixed train");
        terminal.Say(
            (plan, listed.Count) switch
            {
                (null, 0) => $"The tables are sound, and there is no conflict among {trains}.",
                (null, _) =>
                    $"{Words.Count(listed.Count, "conflict")} among {trains}: {byRule}. Freight can still be planned around them.",
                (_, 0) =>
                    $"The plan is valid: {Words.Count(plan.Trains.Count, "train")} planned, {Words.Count(plan.RejectedRequests.Count, "request")} rejected{(plan.HoldsWagons ? $", {Words.Count(plan.UndeliveredGroups.Count, "group")} undelivered" : "")}{(plan.HoldsLocomotives ? $", {Words.Count(plan.Rosters.Count, "locomotive")} rostered, {Words.Count(plan.UnhauledTrains.Count, "train")} unhauled" : "")}{(plan.HoldsStations ? $", {Words.Count(plan.StationRoutes.Count, "movement")} routed, {Words.Count(plan.UnroutedCalls.Count, "call")} unrouted" : "")}.",
                _ => $"{Words.Count(listed.Count, "violation")}: {byRule}.",
            }
        );
    }

    public static void Write(Utf8JsonWriter writer, Violation violation)
    {
        writer.WriteString("rule", violation.Rule);
        writer.WriteStrings("trains", violation.Trains);
        writer.WriteString("group", violation.Group);
        writer.WriteString("locomotive", violation.Locomotive);
        writer.WriteString("place", violation.Place);
        writer.WriteString("start", violation.Start.ToString());
        writer.WriteString("end", violation.End.ToString());
        writer.WriteString("message", violation.Message);
    }
}
