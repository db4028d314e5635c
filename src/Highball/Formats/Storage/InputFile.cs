using System.IO.Compression;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads a file whole, and unpacks it if its content is gzip.</summary>
internal static class InputFile
{
    private static ReadOnlySpan<byte> GzipSignature => [0x1F, 0x8B];

    /// <exception cref="InputException">The file can't be read, is damaged, or is too large.</exception>
    public static byte[] Read(string path) => Read(StoredFile.OnDisk(path));

    /// <inheritdoc cref="Read(string)"/>
    public static byte[] Read(StoredFile file)
    {
        byte[] bytes = file.Read(Array.MaxLength);
        if (!bytes.AsSpan().StartsWith(GzipSignature))
        {
            return bytes;
        }

        StoredFile unpacked = new(
            file.Name,
            file.Place,
            Length: () => 0,
            Open: () => new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress)
        );
        return unpacked.Read(InputLimits.UnpackedBytes);
    }
}
