namespace Highball.Benchmarks;

/// <summary>What every benchmark works with.</summary>
/// <param name="Command">The command to measure.</param>
/// <param name="DataFolder">The folder of reference data.</param>
/// <param name="Scratch">Where generated inputs and the command's outputs go.</param>
internal sealed record BenchmarkSetup(PublishedCommand Command, string DataFolder, ScratchFolder Scratch)
{
    public string DataFile(string subfolder, string name) => Path.Combine(DataFolder, subfolder, name);

    public string Scenario(string name) => DataFile("scenarios", name);

    /// <summary>The rows of a table in the reference data, each as its cells by column. No cell is quoted.</summary>
    public List<Dictionary<string, string>> ReadTable(string subfolder, string name)
    {
        string[] lines = File.ReadAllLines(DataFile(subfolder, name));
        string[] columns = lines[0].Split(',');
        return [.. lines.Skip(1).Select(line => columns.Zip(line.Split(',')).ToDictionary())];
    }
}
