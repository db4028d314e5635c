using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// The destination of a file that a command writes on its own. The file is written beside the destination and then
/// moved there, so a reader never finds half a file. An earlier output that has changed since is kept beside it.
/// </summary>
internal sealed class SingleFile
{
    /// <summary>Enough characters to recognise a file that Highball wrote.</summary>
    private const int StartLength = 1000;

    private readonly string givenPath;
    private readonly Func<string, bool> isEarlierOutput;

    /// <summary>Checks the destination at once, so that no work is done in vain.</summary>
    /// <param name="path">Where the file goes.</param>
    /// <param name="isEarlierOutput">Whether the existing file at this full path may be replaced.</param>
    /// <exception cref="InputException">The file can't be written, or would overwrite something else.</exception>
    public SingleFile(string path, Func<string, bool> isEarlierOutput)
    {
        givenPath = path;
        this.isEarlierOutput = isEarlierOutput;
        try
        {
            FullPath = OutputPlace.Resolve(path);
            RefuseIfOccupied();
            OutputPlace.TryCreating(FullPath);
        }
        catch (Exception e) when (OutputPlace.IsWriteFailure(e))
        {
            throw OutputPlace.Unwritable(path, "file", e);
        }
    }

    public string FullPath { get; }

    private string Folder => Path.GetDirectoryName(FullPath)!;

    private string DraftPath => HiddenSibling.Of(FullPath, "new");

    private bool HoldsAnything => File.Exists(FullPath) && new FileInfo(FullPath).Length > 0;

    /// <summary>The text that a file starts with, by which a command recognises its earlier output.</summary>
    public static string ReadStart(string path)
    {
        using StreamReader reader = new(path);
        char[] buffer = new char[StartLength];
        int length = reader.ReadBlock(buffer);
        return new string(buffer, 0, length);
    }

    /// <summary>Writes the file, and returns the warnings about the file that it replaced.</summary>
    /// <exception cref="InputException">The file could not be written. An earlier file is as it was.</exception>
    public InputFault[] Replace(Action<Stream> write)
    {
        try
        {
            Directory.CreateDirectory(Folder);
            using FileStream heldLock = OutputPlace.Lock(HiddenSibling.Of(FullPath, "lock"));

            // A run that was killed may have left its draft.
            File.Delete(DraftPath);
            try
            {
                new OutputFile(Path.GetFileName(DraftPath), write).SaveIn(Folder);
                return PutDraftInPlace();
            }
            finally
            {
                File.Delete(DraftPath);
            }
        }
        catch (Exception e) when (OutputPlace.IsWriteFailure(e))
        {
            throw OutputPlace.Unwritable(givenPath, "file", e);
        }
    }

    private InputFault[] PutDraftInPlace()
    {
        bool keepsStamps = WriteStamp.TryApply(DraftPath);
        if (!HoldsAnything || WriteStamp.IsOn(FullPath) || IsUneditedWorkbook())
        {
            File.Move(DraftPath, FullPath, overwrite: true);
            return [];
        }

        // A file that arrived during the search is no earlier output, and is kept on any file system.
        if (!keepsStamps && !OutputBundle.NamesWorkbook(FullPath) && isEarlierOutput(FullPath))
        {
            File.Move(DraftPath, FullPath, overwrite: true);
            const string Message = "An earlier file was replaced. This file system can't tell whether it was edited.";
            return [new InputFault("replaced-output", givenPath, Message, "Give edited files names of their own.")];
        }

        string keptName = OutputPlace.FirstFreeName(
            Path.GetFileNameWithoutExtension(FullPath) + "-edited",
            Path.GetExtension(FullPath),
            isTaken: name => Path.Exists(Path.Combine(Folder, name))
        );
        File.Replace(DraftPath, FullPath, destinationBackupFileName: Path.Combine(Folder, keptName));
        return [OutputPlace.EditKept(givenPath, keptName)];
    }

    /// <summary>A copy of a file loses its stamp, but a workbook shows by its content who saved it last.</summary>
    private bool IsUneditedWorkbook() =>
        OutputBundle.NamesWorkbook(FullPath) && isEarlierOutput(FullPath) && !OutputBundle.IsResavedWorkbook(FullPath);

    private void RefuseIfOccupied()
    {
        // A device such as /dev/null looks like an empty file, and must never be replaced by one.
        bool isDevice = Folder is "/dev" or "/dev/pts";
        if (isDevice || Directory.Exists(FullPath) || (HoldsAnything && !isEarlierOutput(FullPath)))
        {
            const string Message = "Something is there that this command did not write.";
            throw new InputException(new InputFault("output-occupied", givenPath, Message, "Name a new file."));
        }

        if (HoldsAnything)
        {
            OutputPlace.TryChanging(FullPath);
        }
    }
}
