namespace Highball.Formats;

/// <summary>A file that is yet to be written: its name, and how to produce its bytes.</summary>
internal sealed record OutputFile(string Name, Action<Stream> WriteTo)
{
    /// <summary>Writes the file into a folder and waits until it is on the disk.</summary>
    public void SaveIn(string folder)
    {
        using FileStream stream = new(Path.Combine(folder, Name), FileMode.CreateNew, FileAccess.Write);
        WriteTo(stream);
        stream.Flush(flushToDisk: true);
    }
}
