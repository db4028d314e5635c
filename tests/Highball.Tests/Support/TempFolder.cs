using Highball.Formats;

namespace Highball.Tests.Support;

/// <summary>A folder for the files of one test, which is deleted when the test ends.</summary>
internal sealed class TempFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("highball-").FullName;

    /// <summary>The full path of a file or folder inside.</summary>
    public string this[string name] => Path.Combine(Root, name);

    /// <summary>Writes a text file, and returns its full path.</summary>
    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllText(this[name], text);
        return this[name];
    }

    /// <summary>Writes a scenario's tables to a folder, and returns its full path.</summary>
    public string Save(string name, Scenario scenario)
    {
        Directory.CreateDirectory(this[name]);
        foreach (OutputFile file in ScenarioTables.Of(scenario))
        {
            file.SaveIn(this[name]);
        }

        return this[name];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
