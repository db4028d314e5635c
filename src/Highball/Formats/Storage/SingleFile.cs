using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// A file that a command writes on its own. It is written beside its place and then moved there, so it is whole.
/// </summary>
internal sealed class SingleFile
{
    private readonly string given;

    /// <param name="path">Where it goes. That is checked at once, so that no work is done in vain.</param>
    /// <param name="isEarlierOutput">Whether the file at this full path may be replaced.</param>
    /// <exception cref="InputException">It can't be written, or would overwrite something else.</exception>
    public SingleFile(string path, Func<string, bool> isEarlierOutput)
    {
        (given, FullPath) = (path, "");
        try
        {
            FullPath = Path.GetFullPath(path);
            if (
                Directory.Exists(FullPath)
                || (File.Exists(FullPath) && new FileInfo(FullPath).Length > 0 && !isEarlierOutput(FullPath))
            )
            {
                throw new InputException(
                    new InputFault(
                        "output-occupied",
                        path,
                        "Something is there that this command did not write.",
                        "Name a new file."
                    )
                );
            }

            Directory.CreateDirectory(Path.GetDirectoryName(FullPath)!);
            File.Create(Draft, 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unwritable(e);
        }
    }

    public string FullPath { get; }

    private string Draft =>
        Path.Combine(
            Path.GetDirectoryName(FullPath)!,
            $".{Path.GetFileName(FullPath)}.highball-{Environment.ProcessId}"
        );

    /// <exception cref="InputException">It could not be written. An earlier one is as it was.</exception>
    public void Replace(Action<Stream> write)
    {
        try
        {
            new OutputFile(Path.GetFileName(Draft), write).SaveIn(Path.GetDirectoryName(Draft)!);
            File.Move(Draft, FullPath, overwrite: true);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw Unwritable(e);
        }
        finally
        {
            if (File.Exists(Draft))
            {
                File.Delete(Draft);
            }
        }
    }

    /// <summary>The text that a file starts with.</summary>
    public static string Start(string path)
    {
        using StreamReader reader = new(path);
        char[] start = new char[1000];
        return new(start, 0, reader.ReadBlock(start));
    }

    private InputException Unwritable(Exception cause) =>
        new(
            new InputFault(
                "unwritable",
                given,
                $"It can't be written: {cause.Message}",
                "Check the free space and the folder's permissions."
            )
        );
}
