namespace Highball.Cli;

/// <summary>The scenario that a command works on.</summary>
internal static class ScenarioArgument
{
    public const string Description = "The folder of CSV tables.";

    public static string Title(string path) => new DirectoryInfo(path).Name;
}
