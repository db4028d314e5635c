using System.Diagnostics;
using Highball.Cli.Output;

namespace Highball.Tests.Support;

/// <summary>Runs the command as a process of its own, for what can't be done to the test's process.</summary>
internal static class RealProcess
{
    /// <summary>The exit code of a process that SIGKILL ended.</summary>
    public const int Killed = 128 + 9;

    private static readonly string[] AsNobody = ["--reuid=65534", "--regid=65534", "--clear-groups"];

    /// <summary>The words that start the command.</summary>
    public static string[] Highball => [Surroundings.Program("dotnet"), typeof(Terminal).Assembly.Location];

    public static Command Run(params string[] words)
    {
        ProcessStartInfo start = new(words[0], words[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // The runtime's diagnostics would create and delete files of their own.
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        using Process process = Process.Start(start)!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new Command(process.ExitCode, output, error.GetAwaiter().GetResult());
    }

    /// <summary>Has strace send SIGKILL when the command's main thread makes a system call for the nth time.</summary>
    /// <param name="call">The start of the call's name, so that "rename" stands for renameat too.</param>
    /// <param name="occurrence">Which of those calls, from 1.</param>
    /// <param name="args">The command's arguments.</param>
    public static Command RunAndKill(string call, int occurrence, params string[] args) =>
        Run([
            Surroundings.Program("strace"),
            $"-etrace=/^{call}",
            $"-einject=/^{call}:signal=KILL:when={occurrence}",
            .. Highball,
            .. args,
        ]);

    /// <summary>
    /// Runs a program as a user whom permissions bind. Under root that is the user nobody, or root with no capabilities
    /// if only root may read the build.
    /// </summary>
    public static Command RunUnprivileged(params string[] words)
    {
        if (!Environment.IsPrivilegedProcess)
        {
            return Run(words);
        }

        string setpriv = Surroundings.Program("setpriv");
        bool nobodyMayRun = Highball.All(file => Run([setpriv, .. AsNobody, "test", "-r", file]).Exit == 0);
        string[] restrictions = nobodyMayRun ? AsNobody : ["--bounding-set=-all", "--inh-caps=-all"];
        return Run([setpriv, .. restrictions, .. words]);
    }
}
