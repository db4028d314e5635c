using System.Diagnostics;
using System.Text.Json;
using Highball.Cli;
using Highball.Cli.Output;

namespace Highball.Tests.Support;

/// <summary>The outcome of running the command inside the test's process.</summary>
internal sealed record Command(int Exit, string Output, string Error)
{
    public JsonElement Json => JsonElement.Parse(Output);

    public static Command Run(params string[] args)
    {
        using StringWriter output = new();
        using StringWriter error = new();
        Terminal terminal = new(output, error, Stopwatch.StartNew(), TestContext.Current.CancellationToken);
        int exit = HighballCommand.Run(args, terminal);
        return new Command(exit, output.ToString(), error.ToString());
    }
}
