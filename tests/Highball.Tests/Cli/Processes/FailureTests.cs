using Highball.Cli;

namespace Highball.Tests.Cli;

public sealed class FailureTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("plan s --out p --time-limt 5", "There is no option --time-limt. Did you mean --time-limit?")]
    [InlineData("plan s --out p --time-limt=5", "There is no option --time-limt. Did you mean --time-limit?")]
    [InlineData("plan -out p s", "There is no option -out. Did you mean --out?")]
    [InlineData("plan s –out p", "There is no option –out. Did you mean --out?")]
    [InlineData("check s --jsno", "There is no option --jsno.")]
    [InlineData("new --colour", "There is no option --colour.")]
    [InlineData("plan s --out --keep-all", "--out needs a value before --keep-all.")]
    public void A_mistyped_option_gets_one_plain_line(string line, string message)
    {
        Command run = Command.Run(line.Split(' '));

        Assert.Equal(2, run.Exit);
        Assert.Contains(message, Assert.Single(run.Error.Trim().Split('\n')), StringComparison.Ordinal);
    }

    [Fact]
    public void Too_little_memory_is_no_internal_error()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test needs env.");
        string graph = folder.Write("large.col", "p edge 20000000 0");

        Command run = RealProcess.Run([
            "env",
            "DOTNET_GCHeapHardLimit=0x3000000",
            .. RealProcess.Highball,
            "graph",
            graph,
        ]);

        Assert.Equal(2, run.Exit);
        Assert.Contains("The memory ran out. This process may use 48 MB.", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_failure_is_known_by_its_cause()
    {
        DllNotFoundException notLoaded = new("Unable to load 'google-ortools-native'\nlibstdc++.so.6: too old");
        TypeInitializationException wrapped = new("Solver", notLoaded);

        InputFault fault = FailureReport.Of(new AggregateException(wrapped));

        Assert.Equal("solver-unavailable", fault.Code);
        Assert.EndsWith("libstdc++.so.6: too old", fault.Message, StringComparison.Ordinal);
        Assert.Equal("out-of-memory", FailureReport.Of(new AggregateException(new InsufficientMemoryException())).Code);
        Assert.Equal("internal", FailureReport.Of(new InvalidOperationException()).Code);
    }
}
