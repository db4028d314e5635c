using System.CommandLine;
using Highball.Cli.Output;
using Highball.Formats;
using Highball.Model;
using Highball.Optimization;
using Highball.Planning;

namespace Highball.Cli.Commands;

/// <summary><c>highball graph</c>: the engine that chooses catalogue paths, on any graph.</summary>
internal sealed class GraphCommand : Command
{
    private const int DefaultSeconds = 5;

    private readonly Terminal terminal;
    private readonly Option<bool> json;
    private readonly SearchOptions search;
    private readonly Argument<string> file = new("FILE")
    {
        Description = "A graph in DIMACS, weighted DIMACS, METIS or PACE format.",
    };
    private readonly Option<bool> complement = new("--complement")
    {
        Description = "Solve the complement, which finds a clique of the graph.",
    };
    private readonly Option<string> method = new("--method")
    {
        Description = "search (the default), or one of the published baselines.",
    };

    public GraphCommand(Terminal terminal, Option<bool> json)
        : base("graph", "Find a heaviest independent set of a graph, with a bound.")
    {
        (this.terminal, this.json) = (terminal, json);
        Add(file);
        Add(complement);
        Add(method.AcceptOnlyFromAmong([SetMethods.Search, .. SetMethods.Published]));
        search = new(this);
        SetAction(Run);
    }

    private int Run(ParseResult arguments)
    {
        GraphInput input = GraphFile.Read(arguments.GetRequiredValue(file));
        terminal.Warn(input.Warnings);
        terminal.KeepsResultOnInterrupt = true;
        string name = arguments.GetValue(method) ?? SetMethods.Search;
        GraphAnswer answer = Solve(input, name, arguments);
        Figure weight = answer.Weight;
        if (!arguments.GetValue(json))
        {
            terminal.Say(
                $"Weight {Words.Number(weight.Value)} {(weight.IsOptimal ? "(optimal)" : $"(no independent set weighs more than {Words.Number(weight.Bound)})")}"
            );
            terminal.Say(
                $"{answer.Vertices.Length:N0} of {input.Weights.Length:N0} vertices: {string.Join(' ', answer.Vertices)}"
            );
            return ExitCode.Done;
        }

        terminal.SayJson(writer =>
        {
            writer.WriteFigure(weight);
            writer.WriteString("method", name);
            writer.WriteDecimal("estimate", answer.Estimate);
            writer.WriteString("input_format", input.Format);
            writer.WriteNumber("iterations", answer.Iterations);
            writer.WriteNumber("seconds", Math.Round(terminal.Elapsed.TotalSeconds, 3));
            writer.WritePropertyName("vertices");
            writer.WriteRawValue($"[{string.Join(", ", answer.Vertices)}]");
            writer.WriteFaults("warnings", input.Warnings);
        });
        return ExitCode.Done;
    }

    private GraphAnswer Solve(GraphInput input, string name, ParseResult arguments)
    {
        using ProgressLine progress = new(terminal, "reducing the graph");
        SearchBudget budget = search.Budget(arguments, terminal, DefaultSeconds);
        return GraphPlanner.Solve(input, arguments.GetValue(complement), name, budget, (value, bound) =>
            progress.Update(() => $"weight {Words.Number(value)} of at most {Words.Number(bound)}")
        );
    }
}
