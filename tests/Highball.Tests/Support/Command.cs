using System.Diagnostics;
using System.Text.Json;
using Highball.Cli;

namespace Highball.Tests.Support;

/// <summary>The outcome of running the command inside the test's process.</summary>
internal sealed record Command(int Exit, string Output, string Error)
{
    public JsonElement Json => JsonElement.Parse(Output);

    public static Command Run(params string[] args)
    {
        using StringWriter output = new();
        using StringWriter error = new();
        int exit = HighballCommand.Run(
            args,
            new(output, error, Stopwatch.StartNew(), TestContext.Current.CancellationToken)
        );
        return new(exit, output.ToString(), error.ToString());
    }
}
