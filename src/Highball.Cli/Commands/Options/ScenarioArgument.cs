namespace Highball.Cli.Commands;

/// <summary>The scenario that a command works on.</summary>
internal static class ScenarioArgument
{
    public const string Description = "A workbook, or a folder or zip of CSV tables.";

    public static string Title(string path) =>
        File.Exists(path) ? Path.GetFileNameWithoutExtension(path) : new DirectoryInfo(path).Name;
}
