using System.IO.Compression;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads a file whole, and unpacks it if its content is gzip.</summary>
internal static class InputFile
{
    /// <exception cref="InputException">It can't be read, is damaged, or is too large.</exception>
    public static byte[] Read(string path) => Read(StoredFile.OnDisk(path));

    /// <inheritdoc cref="Read(string)"/>
    public static byte[] Read(StoredFile file)
    {
        byte[] bytes = file.Read(Array.MaxLength);
        return bytes is [0x1f, 0x8b, ..]
            ? new StoredFile(file.Name, file.Place, () => 0, Unpack).Read(Limits.UnpackedBytes)
            : bytes;

        Stream Unpack() => new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
    }
}
