using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// The destination of a file that a command writes on its own. The file is written beside the destination and then
/// moved there, so a reader never finds half a file.
/// </summary>
internal sealed class SingleFile
{
    /// <summary>Enough characters to recognise a file that Highball wrote.</summary>
    private const int StartLength = 1000;

    private readonly string givenPath;

    /// <summary>Checks the destination at once, so that no work is done in vain.</summary>
    /// <param name="path">Where the file goes.</param>
    /// <param name="isEarlierOutput">Whether the existing file at this full path may be replaced.</param>
    /// <exception cref="InputException">The file can't be written, or would overwrite something else.</exception>
    public SingleFile(string path, Func<string, bool> isEarlierOutput)
    {
        givenPath = path;
        try
        {
            FullPath = Path.GetFullPath(path);
            RefuseIfOccupied(isEarlierOutput);

            // Creating an empty draft proves that the folder can be written.
            Directory.CreateDirectory(Path.GetDirectoryName(FullPath)!);
            File.Create(DraftPath, bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unwritable(e);
        }
    }

    public string FullPath { get; }

    private string DraftPath => HiddenSibling.OfThisProcess(FullPath);

    /// <summary>The text that a file starts with, by which a command recognises its earlier output.</summary>
    public static string Start(string path)
    {
        using StreamReader reader = new(path);
        char[] buffer = new char[StartLength];
        int length = reader.ReadBlock(buffer);
        return new string(buffer, 0, length);
    }

    /// <exception cref="InputException">The file could not be written. An earlier file is as it was.</exception>
    public void Replace(Action<Stream> write)
    {
        try
        {
            OutputFile draft = new(Path.GetFileName(DraftPath), write);
            draft.SaveIn(Path.GetDirectoryName(DraftPath)!);
            File.Move(DraftPath, FullPath, overwrite: true);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw Unwritable(e);
        }
        finally
        {
            if (File.Exists(DraftPath))
            {
                File.Delete(DraftPath);
            }
        }
    }

    private void RefuseIfOccupied(Func<string, bool> isEarlierOutput)
    {
        bool holdsAnything = File.Exists(FullPath) && new FileInfo(FullPath).Length > 0;
        if (Directory.Exists(FullPath) || (holdsAnything && !isEarlierOutput(FullPath)))
        {
            const string Message = "Something is there that this command did not write.";
            throw new InputException(new InputFault("output-occupied", givenPath, Message, "Name a new file."));
        }
    }

    private InputException Unwritable(Exception cause)
    {
        const string Remedy = "Check the free space and the folder's permissions.";
        string message = $"The file can't be written: {cause.Message}";
        return new InputException(new InputFault("unwritable", givenPath, message, Remedy));
    }
}
