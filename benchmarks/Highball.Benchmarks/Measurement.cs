using System.Diagnostics;
using System.Text.Json;

namespace Highball.Benchmarks;

/// <summary>What a process printed, how long it ran, and the most memory that it held.</summary>
internal sealed record Measurement(string Output, double Seconds, long Megabytes)
{
    private const int MemoryPollMilliseconds = 50;
    private const long BytesPerMegabyte = 1 << 20;

    /// <summary>Runs a program to its end.</summary>
    /// <exception cref="InvalidOperationException">The program failed.</exception>
    public static Measurement Take(string program, params string[] args)
    {
        ProcessStartInfo start = new(program, args) { RedirectStandardOutput = true, RedirectStandardError = true };
        Stopwatch clock = Stopwatch.StartNew();
        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> error = process.StandardError.ReadToEndAsync();
        long peakBytes = 0;
        while (!process.WaitForExit(MemoryPollMilliseconds))
        {
            peakBytes = Math.Max(peakBytes, PeakBytes(process));
        }

        double seconds = clock.Elapsed.TotalSeconds;
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException(
                $"{program} {string.Join(' ', args)} exited with {process.ExitCode}.\n{output.Result}{error.Result}"
            );
        }

        return new Measurement(output.Result, seconds, peakBytes / BytesPerMegabyte);
    }

    /// <summary>The value under these nested keys of the JSON output.</summary>
    public JsonElement Json(params string[] keys) =>
        keys.Aggregate(JsonElement.Parse(Output), (json, key) => json.GetProperty(key));

    /// <summary>The number under these nested keys of the JSON output.</summary>
    public double Number(params string[] keys) => Json(keys).GetDouble();

    /// <summary>The length of the list under a key of the JSON output.</summary>
    public int Count(string key) => Json(key).GetArrayLength();

    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // The process has just exited.
            return 0;
        }
    }
}
