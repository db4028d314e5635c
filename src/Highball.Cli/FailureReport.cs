using Highball.Model;

namespace Highball.Cli;

/// <summary>
/// Tells a failure that is no fault of the input: a lack of the machine's, or else an internal error.
/// </summary>
internal static class FailureReport
{
    public const string InternalCode = "internal";

    private const string Place = "highball";
    private const int BytesPerMegabyte = 1 << 20;

    /// <summary>
    /// The runtime wraps a failure on another thread or in a type's initialiser, so causes count too.
    /// </summary>
    public static InputFault Of(Exception failure)
    {
        Exception[] causes = [.. WithCauses(failure)];
        if (causes.Any(cause => cause is OutOfMemoryException))
        {
            return OutOfMemory();
        }

        if (Array.Find(causes, IsSolverLoadFailure) is Exception loadFailure)
        {
            return SolverUnavailable(loadFailure);
        }

        string where = failure.TargetSite is { } site ? $" in {site.DeclaringType?.Name}.{site.Name}" : "";
        string message = $"Internal error ({failure.GetType().Name}{where}): {failure.Message}";
        return new InputFault(InternalCode, Place, message, "Please report this error, with the input.");
    }

    private static IEnumerable<Exception> WithCauses(Exception failure) =>
        failure switch
        {
            AggregateException several => several.InnerExceptions.SelectMany(WithCauses),
            { InnerException: Exception cause } => WithCauses(cause).Prepend(failure),
            _ => [failure],
        };

    /// <summary>The solver is the only native library that Highball loads.</summary>
    private static bool IsSolverLoadFailure(Exception e) =>
        e is DllNotFoundException or EntryPointNotFoundException or BadImageFormatException
        || (e is FileNotFoundException or FileLoadException && e.Message.Contains("Google.OrTools"));

    private static InputFault OutOfMemory()
    {
        long megabytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / BytesPerMegabyte;
        return new InputFault(
            "out-of-memory",
            Place,
            $"The memory ran out. This process may use {megabytes:N0} MB.",
            "Give it more memory, use fewer --threads, or take a shorter period or a smaller area."
        );
    }

    private static InputFault SolverUnavailable(Exception cause)
    {
        // The runtime adds a line for each place that it tried. The rest only say that no such file is there.
        string[] lines = cause.Message.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        string detail = lines.Skip(1).FirstOrDefault(line => !IsAboutAbsentSolver(line)) ?? "";
        string remedy = OperatingSystem.IsWindows()
            ? "Install the Microsoft Visual C++ Redistributable, or install Highball again for this system."
            : "Install Highball again for this system and processor. On Linux it needs glibc and libstdc++.";
        string message = $"The solver library, Google OR-Tools, can't be loaded. {detail}";
        return new InputFault("solver-unavailable", Place, message.Trim(), remedy);
    }

    private static bool IsAboutAbsentSolver(string line) => line.Contains("ortools-native") && line.Contains("No such");
}
