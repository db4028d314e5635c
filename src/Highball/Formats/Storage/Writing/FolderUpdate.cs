using System.Text;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Changes several files of a folder, all or none, and touches nothing else. New files are drafted in a hidden work
/// folder inside. The moves that take the earlier files out and put the drafts in are then listed in a journal, and
/// made one by one. Deleting the journal commits the update.
/// <para>
/// While the journal exists, reversing its moves restores the folder. A writer that fails does so itself, and after a
/// kill the next reader or writer does. A move has been made exactly if its target exists and its source does not, once
/// all later moves are reversed, so a reversal that is itself killed can start again.
/// </para>
/// </summary>
internal sealed class FolderUpdate : IDisposable
{
    private const string LockName = ".highball-lock";
    private const string WorkName = ".highball-update";
    private const string DraftsName = $"{WorkName}/new";
    private const string DiscardsName = $"{WorkName}/old";
    private const string JournalName = $"{WorkName}/journal";

    private readonly string folder;
    private readonly bool isNewFolder;
    private readonly FileStream heldLock;
    private readonly List<FileMove> moves = [];

    /// <summary>Creates and locks the folder, and reverses any update that a killed run left unfinished.</summary>
    public FolderUpdate(string folder)
    {
        this.folder = folder;
        isNewFolder = !Directory.Exists(folder);
        Directory.CreateDirectory(folder);
        heldLock = OutputPlace.Lock(PathOf(LockName));
        try
        {
            ReverseUnlessCommitted();
        }
        catch
        {
            heldLock.Dispose();
            throw;
        }
    }

    /// <summary>Where the new files are to be written.</summary>
    public string Drafts => PathOf(DraftsName);

    /// <summary>The names of the files and folders in the folder, apart from the update's own.</summary>
    public string[] Entries =>
        [.. new DirectoryInfo(folder).GetFileSystemInfos().Select(entry => entry.Name).Except([LockName, WorkName])];

    /// <summary>Makes a folder whole before it is read. A folder that is whole is not written to.</summary>
    /// <exception cref="InputException">An update was cut short, and can't be reversed.</exception>
    public static void Recover(string folder)
    {
        if (!File.Exists(Path.Combine(folder, JournalName)))
        {
            return;
        }

        try
        {
            new FolderUpdate(folder).Dispose();
        }
        catch (Exception e) when (OutputPlace.IsWriteFailure(e))
        {
            string message = $"A run was stopped while it wrote here, and the folder can't be restored: {e.Message}";
            const string Remedy = "Run this command as a user who may write to the folder, or on a copy of the folder.";
            throw new InputException(new InputFault("unfinished-output", folder, message, Remedy));
        }
    }

    /// <summary>Adds a step that takes a file out of the folder.</summary>
    public void Discard(string name) => moves.Add(new FileMove(name, $"{DiscardsName}/{name}"));

    /// <summary>Adds a step that gives a file another path in the folder.</summary>
    public void Rename(string name, string newName) => moves.Add(new FileMove(name, newName));

    /// <summary>Adds a step that puts one of the <see cref="Drafts"/> into the folder.</summary>
    public void Publish(string name) => moves.Add(new FileMove($"{DraftsName}/{name}", name));

    /// <summary>Takes the steps in order. If one fails, disposing of the update reverses the earlier steps.</summary>
    public void Commit()
    {
        byte[] lines = Encoding.UTF8.GetBytes(string.Concat(moves.Select(move => $"{move.From}\t{move.To}\n")));
        OutputFile journal = new($"{JournalName}.draft", stream => stream.Write(lines));
        journal.SaveIn(folder);
        Directory.Move(PathOf(journal.Name), PathOf(JournalName));
        foreach (FileMove move in moves)
        {
            Make(move);
        }

        File.Delete(PathOf(JournalName));
    }

    public void Dispose()
    {
        // What can't be cleared up here is left to the next run, and must not hide how the update itself ended.
        IgnoreWriteFailure(ReverseUnlessCommitted);
        heldLock.Dispose();
        if (isNewFolder)
        {
            IgnoreWriteFailure(() => DeleteIfEmpty(folder));
        }
    }

    private static void IgnoreWriteFailure(Action clearUp)
    {
        try
        {
            clearUp();
        }
        catch (Exception e) when (OutputPlace.IsWriteFailure(e)) { }
    }

    private static void DeleteIfEmpty(string path)
    {
        if (Directory.Exists(path) && !Directory.EnumerateFileSystemEntries(path).Any())
        {
            Directory.Delete(path);
        }
    }

    private string PathOf(string name) => Path.Combine(folder, name);

    /// <summary>This kind of move takes files too, never overwrites, and never falls back on copying.</summary>
    private void Make(FileMove move)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(move.To))!);
        Directory.Move(PathOf(move.From), PathOf(move.To));
    }

    private void Reverse(FileMove move)
    {
        if (Path.Exists(PathOf(move.To)) && !Path.Exists(PathOf(move.From)))
        {
            Make(new FileMove(From: move.To, To: move.From));
        }

        // The move may have created the folder that it led to.
        if (Path.GetDirectoryName(move.To) is { Length: > 0 } innerFolder)
        {
            DeleteIfEmpty(PathOf(innerFolder));
        }
    }

    private void ReverseUnlessCommitted()
    {
        if (File.Exists(PathOf(JournalName)))
        {
            foreach (FileMove move in ReadJournalLastFirst())
            {
                Reverse(move);
            }

            File.Delete(PathOf(JournalName));
        }

        if (Directory.Exists(PathOf(WorkName)))
        {
            Directory.Delete(PathOf(WorkName), recursive: true);
        }
    }

    /// <summary>A folder may come from anyone, so its journal is trusted only with paths inside the folder.</summary>
    private Stack<FileMove> ReadJournalLastFirst()
    {
        Stack<FileMove> listed = new();
        foreach (string line in File.ReadLines(PathOf(JournalName)))
        {
            if (line.Split('\t') is not [string from, string to] || !IsInside(from) || !IsInside(to))
            {
                throw new IOException($"{JournalName} is damaged.");
            }

            listed.Push(new FileMove(from, to));
        }

        return listed;
    }

    private bool IsInside(string name)
    {
        if (FileTree.PartsIfInside(name) is not [.. string[] folderNames, _])
        {
            return false;
        }

        string path = folder;
        foreach (string folderName in folderNames)
        {
            path = Path.Combine(path, folderName);
            if (new DirectoryInfo(path).LinkTarget is not null)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Both paths are relative to the folder, so that a copy of the folder can be restored too.</summary>
    private sealed record FileMove(string From, string To);
}
