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
    /// <summary>The default time limit is a few seconds, and one more for every few trains, up to a most.</summary>
    private const int LeastDefaultSeconds = 2;
    private const int TrainsPerSecond = 2;
    private const int MostDefaultSeconds = 120;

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
        this.terminal = terminal;
        this.json = json;
        Add(problemPath);
        Add(output);
        Add(check);
        search = new SearchOptions(this);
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
            DisplibFiles.IsSolution(SingleFile.ReadStart(earlier))
        );
        terminal.KeepsResultOnInterrupt = true;
        DispatchResult result = Search(problem, arguments);
        long? cost = result.Solution?.Cost;
        if (result.Solution is DispatchSolution solution)
        {
            InputFault[] outputWarnings = file.Replace(stream => DisplibFiles.Write(stream, solution));
            terminal.Warn(outputWarnings);
            warnings = [.. warnings, .. outputWarnings];
        }

        if (arguments.GetValue(json))
        {
            terminal.SayJson(writer =>
            {
                writer.WriteDecimal("value", cost);
                writer.WriteDecimal("bound", result.Bound);
                writer.WriteString("status", StatusOf(result));
                writer.WriteString("solution", cost is null ? null : file.FullPath);
                writer.WriteNumber("iterations", result.Iterations);
                writer.WriteSeconds(terminal.Elapsed);
                writer.WriteFaults("warnings", warnings);
            });
        }
        else
        {
            terminal.Say(Describe(result, problem, file));
        }

        return cost is null ? ExitCode.Violations : ExitCode.Done;
    }

    private DispatchResult Search(DispatchProblem problem, ParseResult arguments)
    {
        using ProgressLine progress = new(terminal, "finding a first schedule");
        int seconds = Math.Min(LeastDefaultSeconds + (problem.Trains.Length / TrainsPerSecond), MostDefaultSeconds);
        return DispatchPlanner.Solve(problem, search.Budget(arguments, terminal, seconds), (cost, bound) =>
            progress.Update(() => $"cost {cost:N0}, with a lower bound of {bound:N0}")
        );
    }

    private static string StatusOf(DispatchResult result) =>
        result switch
        {
            { Bound: null } => "infeasible",
            { Solution: null } => "unknown",
            _ => result.Solution.Cost == result.Bound ? "optimal" : "feasible",
        };

    private static string Describe(DispatchResult result, DispatchProblem problem, SingleFile file)
    {
        if (result.Bound is null)
        {
            return "There is no solution: the trains can't all keep their latest starts without a conflict or a "
                + "deadlock. Nothing was written.";
        }

        if (result.Solution is not DispatchSolution solution)
        {
            return "No solution was found, though one may exist. Nothing was written; try a longer time limit.";
        }

        string bound =
            solution.Cost == result.Bound
                ? "optimal among all solutions"
                : $"no solution costs less than {result.Bound:N0}";
        string trains = Words.Count(problem.Trains.Length, "train");
        return $"Cost {solution.Cost:N0} ({bound}) for {trains}. The solution is at {file.FullPath}";
    }

    private int Check(DispatchProblem problem, string path, IReadOnlyList<InputFault> warnings, ParseResult arguments)
    {
        (DispatchSolution solution, IReadOnlyList<InputFault> solutionWarnings) = DisplibFiles.ReadSolution(
            path,
            problem
        );
        terminal.Warn(solutionWarnings);
        var violations = DispatchRules.Check(problem, solution);
        Int128 cost = DispatchRules.Cost(problem, solution.Events);
        if (arguments.GetValue(json))
        {
            terminal.SayJson(writer =>
            {
                writer.WriteBoolean("valid", violations.Count == 0);
                writer.WritePropertyName("value");
                writer.WriteRawValue($"{cost}");
                writer.WriteObjects("violations", violations, violation =>
                {
                    writer.WriteString("rule", violation.Rule);
                    writer.WriteString("message", violation.Message);
                });
                writer.WriteFaults("warnings", [.. warnings, .. solutionWarnings]);
            });
        }
        else
        {
            terminal.Say(violations.Select(violation => $"{violation.Rule}: {violation.Message}"));
            terminal.Say(
                violations.Count == 0
                    ? $"The solution is valid, and costs {cost:N0}."
                    : $"{Words.Count(violations.Count, "violation")}."
            );
        }

        return violations.Count == 0 ? ExitCode.Done : ExitCode.Violations;
    }
}
