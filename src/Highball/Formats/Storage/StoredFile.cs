using Highball.Model;

namespace Highball.Formats;

/// <summary>A file on a disk, in a zip or in memory.</summary>
/// <param name="Name">Its path inside its folder or zip, with / between the parts.</param>
/// <param name="Place">What a fault calls it.</param>
/// <param name="Length">Its size, as far as is known without reading it.</param>
/// <param name="Open">Starts to read it.</param>
internal sealed record StoredFile(string Name, string Place, Func<long> Length, Func<Stream> Open)
{
    /// <summary>The CRC-32 that its bytes must have, if a zip states one.</summary>
    public uint? Checksum { get; init; }

    public static StoredFile OnDisk(string path) =>
        new(Path.GetFileName(path), path, () => new FileInfo(path).Length, () => File.OpenRead(path));

    public static StoredFile InMemory(string name, byte[] bytes) =>
        new(name, name, () => bytes.Length, () => new MemoryStream(bytes));

    public static InputException Unreadable(string place, string cause) =>
        new(
            new InputFault(
                "unreadable",
                place,
                $"It can't be read: {cause}",
                "Check that it is whole and that you may read it, and close any program that holds it."
            )
        );

    /// <exception cref="InputException">It can't be read, is damaged, or has more bytes than this.</exception>
    public byte[] Read(long most)
    {
        try
        {
            long length = Length();
            RefuseIfOver(length, most);
            using Stream stream = Open();
            using MemoryStream copy = new((int)length);
            byte[] buffer = new byte[1 << 16];
            for (int count; (count = stream.Read(buffer)) > 0; )
            {
                RefuseIfOver(copy.Length + count, most);
                copy.Write(buffer, 0, count);
            }

            byte[] bytes = copy.Length == copy.Capacity ? copy.GetBuffer() : copy.ToArray();
            return Checksum is null || Checksum == System.IO.Hashing.Crc32.HashToUInt32(bytes)
                ? bytes
                : throw Unreadable(Place, "It is damaged, or has a password.");
        }
        catch (Exception e)
            when (e
                    is IOException
                        or UnauthorizedAccessException
                        or ArgumentException
                        or InvalidDataException
                        or NotSupportedException
            )
        {
            throw Unreadable(Place, e.Message);
        }
    }

    private void RefuseIfOver(long length, long most)
    {
        if (length > most)
        {
            throw Limits.Exceeded(
                Place,
                $"It holds more than the limit of {Limits.Size(most)}.",
                "Use a shorter period or a smaller area."
            );
        }
    }
}
