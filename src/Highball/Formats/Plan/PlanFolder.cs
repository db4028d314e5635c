using System.Text.Json;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// The folder that a plan goes to. The new plan is written beside it and then takes its place, so that a failure or
/// a kill leaves one whole plan. Files that Highball did not write are moved across, and never deleted.
/// </summary>
internal sealed class PlanFolder
{
    public const string ReportName = "report.html";
    public const string UnchosenName = "unchosen.csv";

    private static readonly string[] CommonFiles =
    [
        TableSchema.Timetable.FileName,
        TableSchema.Rejected.FileName,
        UnchosenName,
        PlanSummary.FileName,
        ReportName,
    ];

    // Where a summary lists no files, these are the plan's own only if it holds the stage.
    private static readonly Dictionary<string, string[]> StageFiles = new()
    {
        ["wagons"] =
        [
            TableSchema.Connections.FileName,
            TableSchema.Itineraries.FileName,
            TableSchema.Undelivered.FileName,
        ],
        ["locomotives"] = [TableSchema.Rosters.FileName, TableSchema.Unhauled.FileName, RosterTables.FleetName],
        ["stations"] = [TableSchema.StationRoutes.FileName, TableSchema.Unrouted.FileName],
    };

    private readonly string given;
    private readonly string[] toWrite;
    private readonly string folder;

    /// <summary>Makes sure that a plan can go to <paramref name="path"/>, so that no search is run in vain.</summary>
    /// <param name="path">The folder.</param>
    /// <param name="stages">The names of the stages that the plan will hold.</param>
    /// <exception cref="InputException">It can't, or it would overwrite something else.</exception>
    public PlanFolder(string path, params IEnumerable<string> stages)
    {
        (given, toWrite) = (path, FilesOf(stages.Contains));
        try
        {
            DirectoryInfo named = new(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
            folder = Path.TrimEndingDirectorySeparator(
                named.LinkTarget is null ? named.FullName : named.ResolveLinkTarget(true)!.FullName
            );
            RefuseIfOccupied([]);
            using FileStream probe = Lock();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unwritable(e);
        }
    }

    private string Draft => Beside("new");

    private string Earlier => Beside("old");

    /// <summary>Keeps a part of a plan from taking the place of a whole one.</summary>
    /// <exception cref="InputException">The folder holds a plan with this stage.</exception>
    public void RefuseIfItHolds(string stage)
    {
        if (StoredSummary.In(folder).Holds(stage))
        {
            throw Refusal("The folder holds a scenario's plan, which would be lost.");
        }
    }

    /// <exception cref="InputException">The plan could not be written. An earlier one is as it was.</exception>
    public void Replace(OutputFile[] files, Action<Utf8JsonWriter> writeSummary)
    {
        try
        {
            using FileStream held = Lock();
            Tidy();
            RefuseIfOccupied(files);
            try
            {
                Directory.CreateDirectory(Draft);
                OutputFile[] all = Complete(files, writeSummary);
                all[0].SaveIn(Draft);
                SaveTogether(all[1..]);
                PutDraftInPlace();
            }
            finally
            {
                Tidy();
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw Unwritable(e);
        }
    }

    private static string[] FilesOf(Func<string, bool> holdsStage) =>
        [.. CommonFiles, .. StageFiles.Where(stage => holdsStage(stage.Key)).SelectMany(stage => stage.Value)];

    private static string[] OwnFilesIn(string folder) =>
        StoredSummary.In(folder) is var summary && summary.IsHighballs && summary.Files is string[] listed
            ? listed
            : FilesOf(summary.Holds);

    /// <summary>
    /// Adds the workbook, under a name that no file of the user's has, and the summary, which lists all.
    /// </summary>
    private OutputFile[] Complete(OutputFile[] files, Action<Utf8JsonWriter> writeSummary)
    {
        string[] own = OwnFilesIn(folder);
        string name = Enumerable
            .Range(1, int.MaxValue)
            .Select(number => number == 1 ? "plan.xlsx" : $"plan-{number}.xlsx")
            .First(name => own.Contains(name) || !Path.Exists(Path.Combine(folder, name)));
        OutputFile[] tables = Array.FindAll(files, file => file.Table is not null);
        files = tables.All(table => WorkbookWriter.Obstacle(table) is null)
            ?
            [
                .. files,
                new(name, stream => WorkbookWriter.Of(name, PlanWorkbook.Sheets(tables, writeSummary)).WriteTo(stream)),
            ]
            : files;

        // The summary says which files are the plan's own, so it is the first to come and the last to go.
        return
        [
            PlanSummary.Of(json =>
            {
                writeSummary(json);
                json.WriteStrings("files", files.Select(file => file.Name).Prepend(PlanSummary.FileName));
            }),
            .. files,
        ];
    }

    /// <summary>The last file, which is the workbook, takes as long as all the rest.</summary>
    private void SaveTogether(OutputFile[] files)
    {
        Task last = Task.Run(() => files[^1].SaveIn(Draft));
        try
        {
            Array.ForEach(files[..^1], file => file.SaveIn(Draft));
        }
        finally
        {
            last.GetAwaiter().GetResult();
        }
    }

    private void PutDraftInPlace()
    {
        if (!Directory.Exists(folder))
        {
            Directory.Move(Draft, folder);
            return;
        }

        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(Draft, File.GetUnixFileMode(folder));
        }

        if (!FolderExchange.TrySwap(Draft, folder))
        {
            Directory.Move(folder, Earlier);
            Directory.Move(Draft, folder);
        }
    }

    /// <summary>Clears up after a replacement, whether it finished, failed, or was killed in an earlier run.</summary>
    private void Tidy()
    {
        if (Directory.Exists(Earlier) && !Directory.Exists(folder))
        {
            Directory.Move(Earlier, folder);
        }

        foreach (DirectoryInfo left in new DirectoryInfo[] { new(Draft), new(Earlier) }.Where(left => left.Exists))
        {
            string[] own = OwnFilesIn(left.FullName);
            foreach (
                FileSystemInfo entry in left.GetFileSystemInfos().OrderBy(entry => entry.Name == PlanSummary.FileName)
            )
            {
                if (entry is FileInfo && own.Contains(entry.Name))
                {
                    entry.Delete();
                }
                else
                {
                    Directory.Move(
                        entry.FullName,
                        Path.Combine(Directory.CreateDirectory(folder).FullName, entry.Name)
                    );
                }
            }

            left.Delete();
        }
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

        string[] names =
        [
            .. Directory.GetFileSystemEntries(folder).Select(entry => Path.GetFileName(entry).ToLowerInvariant()),
        ];
        if (names.Contains(TableSchema.Stations.FileName) || names.Contains(TableSchema.Sections.FileName))
        {
            throw Refusal(
                "The folder holds a scenario, and the plan's timetable.csv would take the place of the scenario's."
            );
        }

        // Not every plan has a report or unchosen paths, so beside a plan those names may be the user's.
        IEnumerable<string> taken = StoredSummary.In(folder).IsHighballs
            ? toWrite
                .Except([ReportName, UnchosenName])
                .Union(files.Select(file => file.Name))
                .Except(OwnFilesIn(folder))
            : toWrite.Union(files.Select(file => file.Name));
        if (names.Intersect(taken).FirstOrDefault() is string clash)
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

    /// <summary>Keeps two runs from replacing one plan at once. The lock goes with the process.</summary>
    private FileStream Lock()
    {
        Directory.CreateDirectory(Path.GetDirectoryName(folder)!);
        for (int attempt = 0; ; attempt++)
        {
            try
            {
                return new(
                    Beside("lock"),
                    FileMode.OpenOrCreate,
                    FileAccess.Write,
                    FileShare.None,
                    1,
                    FileOptions.DeleteOnClose
                );
            }
            catch (IOException) when (attempt < 50)
            {
                Thread.Sleep(20);
            }
        }
    }

    private string Beside(string role) =>
        Path.Combine(Path.GetDirectoryName(folder)!, $".{Path.GetFileName(folder)}.highball-{role}");

    private InputException Refusal(string cause) =>
        new(new InputFault("output-occupied", given, cause, "Name a new folder, or one that holds an earlier plan."));

    private InputException Unwritable(Exception cause) =>
        new(
            new InputFault(
                "unwritable",
                given,
                $"The plan can't be written: {cause.Message}",
                "Close any program that holds its files, and check the free space and the permissions of the folder above it."
            )
        );
}
