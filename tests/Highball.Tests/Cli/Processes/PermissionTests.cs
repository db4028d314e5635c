namespace Highball.Tests.Cli;

/// <summary>Runs the real command as a user who is not root.</summary>
public sealed class PermissionTests : IDisposable
{
    private readonly TempFolder folder = new();

    public PermissionTests()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The test needs the permissions and file names of Linux.");
        new Tables { Requests = "F,A,C,8:00,9:00" }.WriteTo(folder);
        Command.Run("plan", folder["scenario"], "--out", folder["plan"]);
        Shell("chmod -R a+rwX .");
    }

    /// <summary>.NET can't delete a file whose name is not UTF-8.</summary>
    public void Dispose()
    {
        Shell("chmod -R u+w . && rm -rf plan");
        folder.Dispose();
    }

    [Fact]
    public void The_current_folder_takes_a_plan_whatever_else_it_holds_and_whatever_is_above_it()
    {
        Shell(@"mkdir plan/kept && touch plan/kept/a ""$(printf 'plan/caf\351')"" && chmod a-w plan/kept .");
        string before = Shell("ls -AR .");

        Command run = RunIn("plan", "plan", "../scenario", "--out", ".", "--seed", "7");

        Assert.Equal(0, run.Exit);
        Assert.Contains("\"seed\": 7", File.ReadAllText(folder["plan/summary.json"]), StringComparison.Ordinal);
        Assert.Equal(before, Shell("ls -AR ."));
    }

    [Theory]
    [InlineData("plan", "plan")]
    [InlineData("plan", "plan/deep/inside")]
    [InlineData("plan/plan.xlsx", "plan")]
    [InlineData("plan/plan.xlsx", "plan/plan.xlsx")]
    public void An_unwritable_place_is_refused_before_the_search(string readOnly, string output)
    {
        Shell($"chmod a-w {readOnly}");
        string before = Shell("ls -AR . && cksum plan/*");

        // The earlier plan is read after the place is checked and before the search, and it is not there.
        Command run = RunIn(".", "plan", "scenario", "--out", output, "--from", "absent");

        Assert.Equal(2, run.Exit);
        Assert.Contains("[unwritable]", run.Error, StringComparison.Ordinal);
        Assert.Equal(before, Shell("ls -AR . && cksum plan/*"));
    }

    [Fact]
    public void A_reader_who_can_not_restore_a_folder_is_told_so()
    {
        RealProcess.RunAndKill("rename", 3, "plan", folder["scenario"], "--out", folder["plan"]);
        Shell("chmod -R a-w plan");

        Assert.Contains("[unfinished-output]", RunIn(".", "check", "scenario", "plan").Error, StringComparison.Ordinal);
    }

    private Command RunIn(string directory, params string[] args) =>
        RealProcess.RunUnprivileged(["env", "-C", folder[directory], .. RealProcess.Highball, .. args]);

    private string Shell(string script)
    {
        Command run = RealProcess.Run("env", "-C", folder.Root, "sh", "-c", script);
        Assert.Equal(0, run.Exit);
        return run.Output;
    }
}
