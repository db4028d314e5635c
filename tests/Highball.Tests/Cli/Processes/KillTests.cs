using Highball.Formats;

namespace Highball.Tests.Cli;

/// <summary>Kills the real command at each step at which it changes what a reader would find.</summary>
public sealed class KillTests : IDisposable
{
    private static readonly string[] PlanNames =
    [
        "plan.xlsx",
        "rejected.csv",
        "report.html",
        "summary.json",
        "timetable.csv",
    ];

    private readonly TempFolder folder = new();
    private readonly string scenario;

    public KillTests()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The kills are placed by strace.");
        scenario = new Tables { Requests = "New,A,C,8:00,9:00" }.WriteTo(folder);
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_kill_at_any_step_leaves_the_old_plan_or_the_new_and_the_users_files()
    {
        // The journal comes, four files go and five come. The first deletion is that of the lock, before the search.
        const int Renames = 10;
        List<(string Call, int Occurrence, string Train)> kills =
        [
            ("fsync", 1, "Old"),
            .. Enumerable.Range(1, Renames).Select(occurrence => ("rename", occurrence, "Old")),
            ("unlink", 2, "Old"),
            ("unlink", 3, "New"),
        ];

        ParallelOptions options = new() { MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.ForEach(kills, options, kill =>
        {
            string plan = WriteOldPlan($"{kill.Call}-{kill.Occurrence}");
            Dictionary<string, byte[]> before = Directory.GetFiles(plan).ToDictionary(file => file, File.ReadAllBytes);

            Command run = RealProcess.RunAndKill(kill.Call, kill.Occurrence, PlanArguments(plan));

            Assert.True(run.Exit == RealProcess.Killed, $"{kill} did not kill: {run.Error}");
            AssertNoMixture(plan, before);
            Assert.Equal(kill.Train, PlanFiles.Read(plan, ScenarioFiles.Read(scenario)).Trains[0].Id);
            if (kill.Train == "Old")
            {
                Assert.All(before, file => Assert.Equal(file.Value, File.ReadAllBytes(file.Key)));
            }

            AssertNextRunClearsUp(plan);
        });
    }

    [Fact]
    public void A_recovery_that_is_killed_is_finished_by_the_next_writer()
    {
        string plan = WriteOldPlan("plan");

        Assert.Equal(RealProcess.Killed, RealProcess.RunAndKill("rename", 8, PlanArguments(plan)).Exit);
        Assert.Equal(RealProcess.Killed, RealProcess.RunAndKill("rename", 4, "check", scenario, plan).Exit);

        AssertNextRunClearsUp(plan);
    }

    [Fact]
    public void A_kill_leaves_a_single_file_as_it_was()
    {
        string[] args = PlanArguments(folder["out/plan.xlsx"]);
        Command.Run(args);
        byte[] before = File.ReadAllBytes(folder["out/plan.xlsx"]);

        Assert.Equal(RealProcess.Killed, RealProcess.RunAndKill("rename", 1, args).Exit);

        Assert.Equal(before, File.ReadAllBytes(folder["out/plan.xlsx"]));
        Assert.Equal(0, Command.Run(args).Exit);
        Assert.Single(Directory.GetFileSystemEntries(folder["out"]));
    }

    [Fact]
    public void A_half_written_scenario_is_not_read_and_can_be_written_again()
    {
        Assert.Equal(RealProcess.Killed, RealProcess.RunAndKill("rename", 4, "new", folder["new"]).Exit);

        Assert.Equal(2, Command.Run("check", folder["new"]).Exit);
        Assert.Equal(0, Command.Run("new", folder["new"]).Exit);
        Assert.Equal(0, Command.Run("check", folder["new"]).Exit);
    }

    /// <summary>What a program finds that knows nothing of the journal.</summary>
    private static void AssertNoMixture(string plan, Dictionary<string, byte[]> before)
    {
        string[] present = [.. PlanNames.Select(name => Path.Combine(plan, name)).Where(File.Exists)];

        // The rejections of both plans are the same.
        IEnumerable<string> telling = present.Where(file => Path.GetFileName(file) != "rejected.csv");
        Assert.InRange(telling.Select(IsOld).Distinct().Count(), 0, 1);
        if (File.Exists(Path.Combine(plan, "timetable.csv")))
        {
            Assert.True(File.Exists(Path.Combine(plan, "rejected.csv")));
        }

        Assert.Equal("mine", File.ReadAllText(Path.Combine(plan, "notes.txt")));

        bool IsOld(string file) =>
            before.TryGetValue(file, out byte[]? old) && old.SequenceEqual(File.ReadAllBytes(file));
    }

    private string[] PlanArguments(string output) => ["plan", scenario, "--out", output, "--iterations", "0"];

    private string WriteOldPlan(string name)
    {
        PlanFiles.Write(folder[name], new Tables { Requests = "Old,A,C,8:00,9:00" }.Plan());
        folder.Write($"{name}/notes.txt", "mine");
        return folder[name];
    }

    private void AssertNextRunClearsUp(string plan)
    {
        Assert.Equal(0, Command.Run(PlanArguments(plan)).Exit);
        Assert.Equal(
            ["notes.txt", .. PlanNames],
            Directory.GetFileSystemEntries(plan).Select(Path.GetFileName).Order()
        );
    }
}
