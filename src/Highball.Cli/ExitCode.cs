namespace Highball.Cli;

internal static class ExitCode
{
    /// <summary>The command did its work, even if some requests were rejected.</summary>
    public const int Done = 0;

    /// <summary>A check found violations, or a dispatching problem got no solution.</summary>
    public const int Violations = 1;
    public const int BadInput = 2;
    public const int InternalError = 3;
}
