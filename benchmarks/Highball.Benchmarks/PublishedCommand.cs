using System.Diagnostics;

namespace Highball.Benchmarks;

/// <summary>A Release build of the command, run as users run it.</summary>
internal sealed class PublishedCommand(string program, ScratchFolder scratch)
{
    /// <summary>
    /// The environment variable that may name a command that is already published. That command is then measured, and
    /// not a fresh build, so that two releases can be compared on the same inputs.
    /// </summary>
    public const string PathVariable = "HIGHBALL_COMMAND";

    public const string AllStages = "paths,wagons,locomotives,stations";

    /// <summary>Publishes the command from the repository's source.</summary>
    public static PublishedCommand Publish(ScratchFolder scratch)
    {
        string folder = scratch.PathOf("bin");
        string[] options = ["--configuration", "Release", "--output", folder, "--disable-build-servers"];
        Measurement.Take("dotnet", ["publish", "src/Highball.Cli", .. options]);
        return new PublishedCommand(Path.Combine(folder, "highball"), scratch);
    }

    public Measurement Run(params string[] args) => Measurement.Take(program, [.. args, "--json"]);

    public Measurement Version() => Measurement.Take(program, "--version");

    /// <summary>Starts a command that does not end by itself.</summary>
    public Process Start(params string[] args) =>
        Process.Start(new ProcessStartInfo(program, args) { RedirectStandardOutput = true })!;

    /// <summary>Plans a scenario, and has a second process check the files that were written.</summary>
    public Measurement Plan(string scenario, string stages, params string[] options)
    {
        string plan = scratch.PathOf("plan");
        Measurement measurement = Run(["plan", scenario, "--out", plan, "--stages", stages, .. options]);
        Run("check", scenario, plan);
        return measurement;
    }

    /// <summary>Plans a scenario under a time limit with each seed from 1 to <paramref name="seeds"/>.</summary>
    public Measurement[] PlanWithSeeds(
        string scenario,
        string stages,
        int limitSeconds,
        int seeds,
        params string[] options
    )
    {
        List<Measurement> runs = [];
        for (int seed = 1; seed <= seeds; seed++)
        {
            runs.Add(Plan(scenario, stages, ["--time-limit", $"{limitSeconds}", "--seed", $"{seed}", .. options]));
        }

        return [.. runs];
    }
}
