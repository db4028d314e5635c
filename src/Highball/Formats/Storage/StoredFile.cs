using System.IO.Hashing;
using System.Text;
using Highball.Model;

namespace Highball.Formats;

/// <summary>A file on a disk, in a zip or in memory.</summary>
/// <param name="Name">The file's path inside its folder or zip, with / between the parts.</param>
/// <param name="Place">What a fault calls the file.</param>
/// <param name="Length">The size in bytes, as far as it is known without reading the file.</param>
/// <param name="Open">Opens the file for reading.</param>
internal sealed record StoredFile(string Name, string Place, Func<long> Length, Func<Stream> Open)
{
    private const int BufferBytes = 1 << 16;

    /// <summary>The CRC-32 that the bytes must have, if a zip states one.</summary>
    public uint? Checksum { get; init; }

    /// <summary>The encoding that the user has named for the file's text, or for the files inside a zip.</summary>
    public Encoding? Encoding { get; init; }

    public static StoredFile OnDisk(string path) =>
        new(Path.GetFileName(path), path, () => new FileInfo(path).Length, () => File.OpenRead(path));

    public static StoredFile InMemory(string name, byte[] bytes) =>
        new(name, name, () => bytes.Length, () => new MemoryStream(bytes));

    public static InputException Unreadable(string place, string cause)
    {
        const string Remedy = "Check that it is whole and that you may read it, and close any program that holds it.";
        return new InputException(
            new InputFault("unreadable", place, $"The file or folder can't be read: {cause}", Remedy)
        );
    }

    /// <summary>Reads the whole file.</summary>
    /// <exception cref="InputException">The file can't be read, is damaged, or has too many bytes.</exception>
    public byte[] Read(long mostBytes)
    {
        byte[] bytes;
        try
        {
            bytes = ReadUpTo(mostBytes);
        }
        catch (Exception e) when (IsReadFailure(e))
        {
            throw Unreadable(Place, e.Message);
        }

        if (Checksum is not null && Checksum != Crc32.HashToUInt32(bytes))
        {
            throw Unreadable(Place, "The file is damaged, or has a password.");
        }

        return bytes;
    }

    private static bool IsReadFailure(Exception e) =>
        e
            is IOException
                or UnauthorizedAccessException
                or ArgumentException
                or InvalidDataException
                or NotSupportedException;

    /// <summary>The stated length may be too small, so the limit is also checked while the bytes come in.</summary>
    private byte[] ReadUpTo(long mostBytes)
    {
        long statedLength = Length();
        RefuseIfOver(statedLength, mostBytes);
        using Stream stream = Open();
        using MemoryStream copy = new((int)statedLength);
        byte[] buffer = new byte[BufferBytes];
        int count = stream.Read(buffer);
        while (count > 0)
        {
            RefuseIfOver(copy.Length + count, mostBytes);
            copy.Write(buffer, 0, count);
            count = stream.Read(buffer);
        }

        return copy.Length == copy.Capacity ? copy.GetBuffer() : copy.ToArray();
    }

    private void RefuseIfOver(long length, long mostBytes)
    {
        if (length > mostBytes)
        {
            throw InputLimits.Exceeded(
                Place,
                $"The file holds more than the limit of {InputLimits.InMegabytes(mostBytes)}.",
                "Use a shorter period or a smaller area."
            );
        }
    }
}
