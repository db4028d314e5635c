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
        Description =
            "A graph in DIMACS, weighted DIMACS, METIS or PACE format, or a list of edges under its two counts.",
    };
    private readonly Option<bool> complement = new("--complement")
    {
        Description = "Solve the complement of the graph, which finds a heaviest clique.",
    };
    private readonly Option<string> method = new("--method")
    {
        Description = "search (the default), or one of the published baselines.",
    };

    public GraphCommand(Terminal terminal, Option<bool> json)
        : base("graph", "Find a heaviest independent set of a graph, with a bound.")
    {
        this.terminal = terminal;
        this.json = json;
        Add(file);
        Add(complement);
        Add(method.AcceptOnlyFromAmong([SetMethods.Search, .. SetMethods.Published]));
        search = new SearchOptions(this);
        SetAction(Run);
    }

    private int Run(ParseResult arguments)
    {
        GraphInput input = GraphFile.Read(arguments.GetRequiredValue(file));
        terminal.Warn(input.Warnings);
        terminal.KeepsResultOnInterrupt = true;
        string methodName = arguments.GetValue(method) ?? SetMethods.Search;
        GraphAnswer answer = Solve(input, methodName, arguments);
        Figure weight = answer.Weight;
        if (!arguments.GetValue(json))
        {
            string bound = weight.IsOptimal
                ? "optimal among all independent sets"
                : $"no independent set weighs more than {Words.Number(weight.Bound)}";
            terminal.Say($"Weight {Words.Number(weight.Value)} ({bound})");
            terminal.Say(
                $"{answer.Vertices.Length:N0} of {input.Weights.Length:N0} vertices: "
                    + string.Join(' ', answer.Vertices)
            );
            return ExitCode.Done;
        }

        terminal.SayJson(writer =>
        {
            writer.WriteFigure(weight);
            writer.WriteString("method", methodName);
            writer.WriteDecimal("estimate", answer.Estimate);
            writer.WriteString("input_format", input.Format);
            writer.WriteNumber("iterations", answer.Iterations);
            writer.WriteSeconds(terminal.Elapsed);
            writer.WritePropertyName("vertices");
            writer.WriteRawValue($"[{string.Join(", ", answer.Vertices)}]");
            writer.WriteFaults("warnings", input.Warnings);
        });
        return ExitCode.Done;
    }

    private GraphAnswer Solve(GraphInput input, string methodName, ParseResult arguments)
    {
        using ProgressLine progress = new(terminal, "reducing the graph");
        SearchBudget budget = search.Budget(arguments, terminal, DefaultSeconds);
        return GraphPlanner.Solve(input, arguments.GetValue(complement), methodName, budget, (value, bound) =>
            progress.Update(() => $"weight {Words.Number(value)} of at most {Words.Number(bound)}")
        );
    }
}
