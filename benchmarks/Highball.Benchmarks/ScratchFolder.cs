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
}
