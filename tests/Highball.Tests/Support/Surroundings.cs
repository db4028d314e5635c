namespace Highball.Tests.Support;

/// <summary>What tests find on the machine. What is absent skips a test, or fails it when CI=true.</summary>
internal static class Surroundings
{
    public static string Repository { get; } = FindRepository();

    public static string Example => Path.Combine(Repository, "examples", "wendmark");

    public static string SharedData(params string[] parts)
    {
        string path = Path.GetFullPath(Path.Combine([Repository, "..", "shared", "data", .. parts]));
        Require(Path.Exists(path), $"The reference data is not at {path}.");
        return path;
    }

    public static string Chromium()
    {
        string[] names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];
        string? path = Environment.GetEnvironmentVariable("CHROMIUM") ?? names.SelectMany(OnPath).FirstOrDefault();
        Require(File.Exists(path), "Chromium is neither on the PATH nor named by the variable CHROMIUM.");
        return path!;
    }

    /// <summary>The full path of a program on the PATH.</summary>
    public static string Program(string name)
    {
        string? path = OnPath(name).FirstOrDefault();
        Require(path is not null, $"The program {name} is not on the PATH.");
        return path!;
    }

    private static IEnumerable<string> OnPath(string name)
    {
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        return folders.Select(folder => Path.Combine(folder, name)).Where(File.Exists);
    }

    private static void Require(bool isThere, string reason)
    {
        Assert.False(!isThere && Environment.GetEnvironmentVariable("CI") == "true", reason);
        Assert.SkipUnless(isThere, reason);
    }

    private static string FindRepository()
    {
        string folder = AppContext.BaseDirectory;
        while (!File.Exists(Path.Combine(folder, "Highball.slnx")))
        {
            folder = Path.GetDirectoryName(folder)
                ?? throw new DirectoryNotFoundException("The tests must run inside the repository.");
        }

        return folder;
    }
}
