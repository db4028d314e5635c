using System.IO.Compression;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads a file whole, and unpacks it if its content is gzip.</summary>
internal static class InputFile
{
    private const int MostBytes = 1 << 30;

    /// <exception cref="InputException">It can't be read, is damaged, or is too large.</exception>
    public static byte[] Read(string file)
    {
        try
        {
            byte[] bytes = File.ReadAllBytes(file);
            return bytes is [0x1f, 0x8b, ..] ? Unpack(bytes, file) : bytes;
        }
        catch (Exception e)
            when (e is IOException or UnauthorizedAccessException or ArgumentException or InvalidDataException)
        {
            throw new InputException(
                new InputFault(
                    "unreadable",
                    file,
                    $"It can't be read: {e.Message}",
                    "Name a file that is whole, and that you may read."
                )
            );
        }
    }

    private static byte[] Unpack(byte[] packed, string file)
    {
        using GZipStream input = new(new MemoryStream(packed), CompressionMode.Decompress);
        using MemoryStream output = new();
        byte[] buffer = new byte[1 << 16];
        for (int count; (count = input.Read(buffer)) > 0; )
        {
            if (output.Length + count > MostBytes)
            {
                throw new InputException(
                    new InputFault("too-large", file, "It unpacks to more than 1 GB.", "Use a smaller extract.")
                );
            }

            output.Write(buffer, 0, count);
        }

        return output.ToArray();
    }
}
