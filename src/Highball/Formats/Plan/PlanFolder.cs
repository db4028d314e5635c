using System.Text.Json;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// The folder that a plan goes to. The new plan is written to a draft beside the folder and then takes the folder's
/// place, so that a failure or a kill leaves one whole plan. Files that Highball did not write are moved across, and
/// are never deleted.
/// </summary>
internal sealed class PlanFolder
{
    public const string ReportName = "report.html";
    public const string UnchosenName = "unchosen.csv";

    private const int MostLockRetries = 50;
    private const int LockRetryMilliseconds = 20;

    private readonly string givenPath;
    private readonly string[] expectedFiles;

    // The full path, with any link resolved, so that the folder is replaced and not the link.
    private readonly string folder;

    /// <summary>Makes sure that a plan can go to <paramref name="path"/>, so that no search is run in vain.</summary>
    /// <param name="path">The folder.</param>
    /// <param name="stages">The names of the stages that the plan will hold.</param>
    /// <exception cref="InputException">The folder can't be written, or holds something else.</exception>
    public PlanFolder(string path, params IEnumerable<string> stages)
    {
        givenPath = path;
        expectedFiles = PlanFileNames.ForStages(stages.Contains);
        try
        {
            folder = ResolveLinks(path);
            RefuseIfOccupied([]);

            // Taking the lock proves that the folder above can be written.
            Lock().Dispose();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unwritable(e);
        }
    }

    private string DraftFolder => HiddenSibling.Of(folder, "new");

    /// <summary>Where the earlier plan waits on a system that can't swap two folders in one step.</summary>
    private string EarlierFolder => HiddenSibling.Of(folder, "old");

    /// <summary>Keeps a part of a plan from taking the place of a whole plan.</summary>
    /// <exception cref="InputException">The folder holds a plan with this stage.</exception>
    public void RefuseIfItHolds(string stage)
    {
        if (StoredSummary.Read(folder).HoldsStage(stage))
        {
            throw Refusal("The folder holds a scenario's plan, which would be lost.");
        }
    }

    /// <summary>
    /// Writes the files, with a workbook of their tables and a summary, in place of any earlier plan.
    /// </summary>
    /// <exception cref="InputException">The plan could not be written. An earlier plan is as it was.</exception>
    public void Replace(OutputFile[] files, Action<Utf8JsonWriter> writeSummary)
    {
        try
        {
            using FileStream heldLock = Lock();
            ClearUp();
            RefuseIfOccupied(files);
            try
            {
                WriteDraft(files, writeSummary);
                PutDraftInPlace();
            }
            finally
            {
                ClearUp();
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw Unwritable(e);
        }
    }

    private static string ResolveLinks(string path)
    {
        DirectoryInfo named = new(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
        FileSystemInfo target = named.LinkTarget is null ? named : named.ResolveLinkTarget(returnFinalTarget: true)!;
        return Path.TrimEndingDirectorySeparator(target.FullName);
    }

    private void WriteDraft(OutputFile[] files, Action<Utf8JsonWriter> writeSummary)
    {
        Directory.CreateDirectory(DraftFolder);
        OutputFile[] allFiles = WithWorkbook(files, writeSummary);

        // The summary says which files are the plan's own, so it is the first file written and the last deleted.
        OutputFile summary = PlanSummary.Of(json =>
        {
            writeSummary(json);
            json.WriteStrings("files", allFiles.Select(file => file.Name).Prepend(PlanSummary.FileName));
        });
        summary.SaveIn(DraftFolder);

        // The last file, which is the workbook, takes as long as all the rest, so another thread writes it.
        Task savingLast = Task.Run(() => allFiles[^1].SaveIn(DraftFolder));
        try
        {
            foreach (OutputFile file in allFiles[..^1])
            {
                file.SaveIn(DraftFolder);
            }
        }
        finally
        {
            savingLast.GetAwaiter().GetResult();
        }
    }

    /// <summary>Adds the workbook as the last file, unless a table does not fit in a sheet.</summary>
    private OutputFile[] WithWorkbook(OutputFile[] files, Action<Utf8JsonWriter> writeSummary)
    {
        OutputFile[] tables = Array.FindAll(files, file => file.Table is not null);
        if (tables.Any(table => WorkbookWriter.WhyNoSheet(table) is not null))
        {
            return files;
        }

        string name = PlanFileNames.FreeWorkbookName(folder);
        return [.. files, new OutputFile(name, WriteWorkbook)];

        void WriteWorkbook(Stream stream) =>
            WorkbookWriter.ToFile(name, PlanWorkbook.Sheets(tables, writeSummary)).WriteTo(stream);
    }

    private void PutDraftInPlace()
    {
        if (!Directory.Exists(folder))
        {
            Directory.Move(DraftFolder, folder);
            return;
        }

        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(DraftFolder, File.GetUnixFileMode(folder));
        }

        if (!FolderExchange.TrySwap(DraftFolder, folder))
        {
            Directory.Move(folder, EarlierFolder);
            Directory.Move(DraftFolder, folder);
        }
    }

    /// <summary>Clears up after a replacement, whether it finished, failed, or was killed in an earlier run.</summary>
    private void ClearUp()
    {
        if (Directory.Exists(EarlierFolder) && !Directory.Exists(folder))
        {
            Directory.Move(EarlierFolder, folder);
        }

        RemoveLeftover(new DirectoryInfo(DraftFolder));
        RemoveLeftover(new DirectoryInfo(EarlierFolder));
    }

    /// <summary>Deletes the plan in a leftover folder, and moves the user's files back to the plan's folder.</summary>
    private void RemoveLeftover(DirectoryInfo leftover)
    {
        if (!leftover.Exists)
        {
            return;
        }

        string[] planFiles = PlanFileNames.InFolder(leftover.FullName);
        IEnumerable<FileSystemInfo> summaryLast = leftover
            .GetFileSystemInfos()
            .OrderBy(entry => entry.Name == PlanSummary.FileName);
        foreach (FileSystemInfo entry in summaryLast)
        {
            if (entry is FileInfo && planFiles.Contains(entry.Name))
            {
                entry.Delete();
            }
            else
            {
                Directory.CreateDirectory(folder);
                Directory.Move(entry.FullName, Path.Combine(folder, entry.Name));
            }
        }

        leftover.Delete();
    }

    private void RefuseIfOccupied(OutputFile[] files)
    {
        if (File.Exists(folder))
        {
            throw Refusal("This is a file, not a folder.");
        }

        if (!Directory.Exists(folder))
        {
            return;
        }

        string[] present =
        [
            .. Directory.GetFileSystemEntries(folder).Select(entry => Path.GetFileName(entry).ToLowerInvariant()),
        ];
        if (present.Contains(TableSchema.Stations.FileName) || present.Contains(TableSchema.Sections.FileName))
        {
            throw Refusal(
                "The folder holds a scenario, and the plan's timetable.csv would take the place of the scenario's."
            );
        }

        if (present.Intersect(NamesThatMustBeFree(files)).FirstOrDefault() is string clash)
        {
            throw Refusal($"The folder holds a {clash} that is not part of a Highball plan.");
        }

        if (Path.GetDirectoryName(folder) is null || folder == Environment.CurrentDirectory)
        {
            throw Refusal(
                "A plan replaces its folder as a whole, which can't be done to the root or the current folder."
            );
        }
    }

    /// <summary>The names that the new plan needs, apart from the names of an earlier plan's own files.</summary>
    private IEnumerable<string> NamesThatMustBeFree(OutputFile[] files)
    {
        IEnumerable<string> names = files.Select(file => file.Name);
        if (!StoredSummary.Read(folder).IsWrittenByHighball)
        {
            return expectedFiles.Union(names);
        }

        // Not every plan has a report or unchosen paths, so beside a plan those two names may be the user's.
        IEnumerable<string> certainFiles = expectedFiles.Except([ReportName, UnchosenName]);
        return certainFiles.Union(names).Except(PlanFileNames.InFolder(folder));
    }

    /// <summary>Keeps two runs from replacing one plan at once. The lock is released if the process dies.</summary>
    private FileStream Lock()
    {
        Directory.CreateDirectory(Path.GetDirectoryName(folder)!);
        string lockFile = HiddenSibling.Of(folder, "lock");
        int retries = 0;
        while (true)
        {
            try
            {
                return new FileStream(
                    lockFile,
                    FileMode.OpenOrCreate,
                    FileAccess.Write,
                    FileShare.None,
                    bufferSize: 1,
                    FileOptions.DeleteOnClose
                );
            }
            catch (IOException) when (retries < MostLockRetries)
            {
                retries++;
                Thread.Sleep(LockRetryMilliseconds);
            }
        }
    }

    private InputException Refusal(string cause) =>
        new(
            new InputFault("output-occupied", givenPath, cause, "Name a new folder, or one that holds an earlier plan.")
        );

    private InputException Unwritable(Exception cause)
    {
        const string Remedy =
            "Close any program that holds the plan's files, and check the free space and the permissions of the "
            + "folder above the plan.";
        string message = $"The plan can't be written: {cause.Message}";
        return new InputException(new InputFault("unwritable", givenPath, message, Remedy));
    }
}
