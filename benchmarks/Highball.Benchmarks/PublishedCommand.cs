using System.Diagnostics;
using System.Text.Json;

namespace Highball.Benchmarks;

/// <summary>What a process printed, and what it took.</summary>
internal sealed record Outcome(string Output, double Seconds, long Megabytes)
{
    public JsonElement Json => JsonElement.Parse(Output);

    /// <summary>The number under these nested keys.</summary>
    public double Number(params string[] keys) =>
        keys.Aggregate(Json, (json, key) => json.GetProperty(key)).GetDouble();
}

/// <summary>A fresh Release build of the command, run as users run it.</summary>
internal sealed class PublishedCommand(string folder)
{
    private string Program => Path.Combine(folder, "bin", "highball");

    public static PublishedCommand Build()
    {
        string folder = Path.GetFullPath(Path.Combine("artifacts", "benchmark"));
        Measure(
            "dotnet",
            [
                "publish",
                "src/Highball.Cli",
                "--configuration",
                "Release",
                "--output",
                Path.Combine(folder, "bin"),
                "--disable-build-servers",
            ]
        );
        return new(folder);
    }

    /// <summary>A place for files that a benchmark makes.</summary>
    public string Scratch(string name) => Path.Combine(folder, name);

    /// <summary>A new folder of these tables, each given as its lines.</summary>
    public string Tables(string name, params (string Table, IEnumerable<string> Lines)[] tables)
    {
        string path = Emptied(name);
        Array.ForEach(tables, table => File.WriteAllLines(Path.Combine(path, table.Table + ".csv"), table.Lines));
        return path;
    }

    public string Emptied(string name)
    {
        if (Directory.Exists(Scratch(name)))
        {
            Directory.Delete(Scratch(name), recursive: true);
        }

        return Directory.CreateDirectory(Scratch(name)).FullName;
    }

    public Outcome Run(params string[] args) => Measure(Program, [.. args, "--json"]);

    public Outcome Version() => Measure(Program, ["--version"]);

    /// <summary>For a command that does not end by itself.</summary>
    public Process Start(params string[] args) =>
        Process.Start(new ProcessStartInfo(Program, args) { RedirectStandardOutput = true })!;

    /// <summary>Plans a scenario, and has a second process check the files that were written.</summary>
    public Outcome Plan(string scenario, string stages, params string[] options)
    {
        Outcome outcome = Run(["plan", scenario, "--out", Scratch("plan"), "--stages", stages, .. options]);
        Run("check", scenario, Scratch("plan"));
        return outcome;
    }

    private static Outcome Measure(string program, string[] args)
    {
        Stopwatch clock = Stopwatch.StartNew();
        using Process process = Process.Start(
            new ProcessStartInfo(program, args) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        (Task<string> output, Task<string> error) = (
            process.StandardOutput.ReadToEndAsync(),
            process.StandardError.ReadToEndAsync()
        );
        long peak = 0;
        while (!process.WaitForExit(50))
        {
            peak = Math.Max(peak, PeakBytes(process));
        }

        double seconds = clock.Elapsed.TotalSeconds;
        return process.ExitCode == 0
            ? new(output.Result, seconds, peak >> 20)
            : throw new InvalidOperationException(
                $"{program} {string.Join(' ', args)} exited with {process.ExitCode}.\n{output.Result}{error.Result}"
            );
    }

    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just exited.
            return 0;
        }
    }
}
