using Highball.Formats;

namespace Highball.Tests.Support;

internal sealed class TempFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("highball-").FullName;

    public string this[string name] => Path.Combine(Root, name);

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public string Save(string name, Scenario scenario)
    {
        Directory.CreateDirectory(this[name]);
        Array.ForEach(ScenarioTables.Of(scenario), file => file.SaveIn(this[name]));
        return this[name];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
