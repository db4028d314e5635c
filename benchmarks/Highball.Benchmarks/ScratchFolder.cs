namespace Highball.Benchmarks;

/// <summary>The folder for the files that benchmarks make.</summary>
internal sealed class ScratchFolder(string path)
{
    private readonly string root = Directory.CreateDirectory(path).FullName;

    public string PathOf(string name) => Path.Combine(root, name);

    /// <summary>Makes an empty subfolder, in place of any earlier one of its name, and returns its path.</summary>
    public string EmptyFolder(string name)
    {
        if (Directory.Exists(PathOf(name)))
        {
            Directory.Delete(PathOf(name), recursive: true);
        }

        return Directory.CreateDirectory(PathOf(name)).FullName;
    }

    /// <summary>Writes a copy of a scenario with one table replaced, and returns its folder.</summary>
    public string CopyWithTable(string scenario, string table, IEnumerable<string> lines)
    {
        string copy = EmptyFolder($"other-{table}");
        foreach (string file in Directory.GetFiles(scenario))
        {
            // File.Copy would keep the reference data's permissions, which may forbid replacing the table.
            File.WriteAllBytes(Path.Combine(copy, Path.GetFileName(file)), File.ReadAllBytes(file));
        }

        File.WriteAllLines(Path.Combine(copy, $"{table}.csv"), lines);
        return copy;
    }
}
