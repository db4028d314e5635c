namespace Highball.Formats;

/// <summary>A file that is yet to be written: its name, and how to produce its bytes.</summary>
internal sealed record OutputFile(string Name, Action<Stream> WriteTo)
{
    /// <summary>If it is a table: its header and rows, which a workbook can hold as well.</summary>
    public (string[] Header, IEnumerable<object?[]> Rows)? Table { get; init; }

    /// <summary>Writes the file into a folder and waits until it is on the disk.</summary>
    public void SaveIn(string folder)
    {
        string path = Path.Combine(folder, Name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using FileStream stream = new(path, FileMode.CreateNew, FileAccess.Write);
        WriteTo(stream);
        stream.Flush(flushToDisk: true);
    }

    public byte[] ToBytes()
    {
        using MemoryStream stream = new();
        WriteTo(stream);
        return stream.ToArray();
    }
}
