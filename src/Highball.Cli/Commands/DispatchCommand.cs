using System.CommandLine;
using Highball.Checking;
using Highball.Cli.Output;
using Highball.Formats;
using Highball.Model;
using Highball.Planning;

namespace Highball.Cli.Commands;

/// <summary><c>highball dispatch</c>: solves a DISPLIB problem, or judges a solution to one.</summary>
internal sealed class DispatchCommand : Command
{
    private readonly Terminal terminal;
    private readonly Option<bool> json;
    private readonly SearchOptions search;
    private readonly Argument<string> problemPath = new("PROBLEM")
    {
        Description = "A DISPLIB problem, as JSON or gzipped JSON.",
    };
    private readonly Option<string> output = new("--out")
    {
        HelpName = "SOLUTION",
        Description = "Where to write the solution.",
    };
    private readonly Option<string> check = new("--check")
    {
        HelpName = "SOLUTION",
        Description = "Check this solution, and solve nothing.",
    };

    public DispatchCommand(Terminal terminal, Option<bool> json)
        : base("dispatch", "Route and time the trains of a DISPLIB problem at the least cost of delay, with a bound.")
    {
        (this.terminal, this.json) = (terminal, json);
        Add(problemPath);
        Add(output);
        Add(check);
        search = new(this);
        this.NeedsOneOf(output, check);
        SetAction(Run);
    }

    private int Run(ParseResult arguments)
    {
        (DispatchProblem problem, IReadOnlyList<InputFault> warnings) = DisplibFiles.ReadProblem(
            arguments.GetRequiredValue(problemPath)
        );
        terminal.Warn(warnings);
        return arguments.GetValue(check) is string solution
            ? Check(problem, solution, warnings, arguments)
            : Solve(problem, warnings, arguments);
    }

    private int Solve(DispatchProblem problem, IReadOnlyList<InputFault> warnings, ParseResult arguments)
    {
        SingleFile file = new(arguments.GetRequiredValue(output), earlier =>
            DisplibFiles.IsSolution(SingleFile.Start(earlier))
        );
        terminal.KeepsResultOnInterrupt = true;
        DispatchResult result;
        using (ProgressLine progress = new(terminal, "finding a first schedule"))
        {
            result = DispatchPlanner.Solve(
                problem,
                search.Budget(arguments, terminal, defaultSeconds: Math.Min(2 + (problem.Trains.Length / 2), 120)),
                (cost, bound) => progress.Update(() => $"cost {cost:N0}, and at least {bound:N0}")
            );
        }

        long? cost = result.Solution?.Cost;
        if (result.Solution is DispatchSolution solution)
        {
            file.Replace(stream => DisplibFiles.Write(stream, solution));
        }

        if (arguments.GetValue(json))
        {
            terminal.SayJson(writer =>
            {
                writer.WriteDecimal("value", cost);
                writer.WriteDecimal("bound", result.Bound);
                writer.WriteString(
                    "status",
                    result.Bound is null ? "infeasible"
                        : cost is null ? "unknown"
                        : cost == result.Bound ? "optimal"
                        : "feasible"
                );
                writer.WriteString("solution", cost is null ? null : file.FullPath);
                writer.WriteNumber("iterations", result.Iterations);
                writer.WriteNumber("seconds", Math.Round(terminal.Elapsed.TotalSeconds, 3));
                writer.WriteFaults("warnings", warnings);
            });
        }
        else
        {
            terminal.Say(
                result.Bound is null
                    ? "There is no solution: the trains can't all keep their latest starts without a conflict or a deadlock. Nothing was written."
                : cost is null
                    ? "No solution was found, though there may be one. Nothing was written; try a longer time limit."
                : $"Cost {cost:N0} {(cost == result.Bound ? "(optimal)" : $"(no solution costs less than {result.Bound:N0})")} for {Words.Count(problem.Trains.Length, "train")}. The solution is at {file.FullPath}"
            );
        }

        return cost is null ? ExitCode.Violations : ExitCode.Done;
    }

    private int Check(DispatchProblem problem, string path, IReadOnlyList<InputFault> warnings, ParseResult arguments)
    {
        (DispatchSolution solution, IReadOnlyList<InputFault> more) = DisplibFiles.ReadSolution(path, problem);
        terminal.Warn(more);
        List<(string Rule, string Message)> breaches = DispatchRules.Check(problem, solution);
        Int128 cost = DispatchRules.Cost(problem, solution.Events);
        if (arguments.GetValue(json))
        {
            terminal.SayJson(writer =>
            {
                writer.WriteBoolean("valid", breaches.Count == 0);
                writer.WritePropertyName("value");
                writer.WriteRawValue($"{cost}");
                writer.WriteObjects("violations", breaches, breach =>
                {
                    writer.WriteString("rule", breach.Rule);
                    writer.WriteString("message", breach.Message);
                });
                writer.WriteFaults("warnings", [.. warnings, .. more]);
            });
        }
        else
        {
            breaches.ForEach(breach => terminal.Say($"{breach.Rule}: {breach.Message}"));
            terminal.Say(
                breaches.Count == 0
                    ? $"The solution is valid, and costs {cost:N0}."
                    : $"{Words.Count(breaches.Count, "violation")}."
            );
        }

        return breaches.Count == 0 ? ExitCode.Done : ExitCode.Violations;
    }
}
