namespace Highball.Cli;

internal static class ExitCode
{
    /// <summary>Done, even with rejected requests.</summary>
    public const int Done = 0;
    public const int Violations = 1;
    public const int BadInput = 2;
    public const int InternalError = 3;
}
