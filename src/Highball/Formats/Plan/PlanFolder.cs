using System.Text.Json;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// The folder that a plan goes to. The plan's own files are replaced as a whole or not at all, by a
/// <see cref="FolderUpdate"/>. The user's files are never touched, and a plan's file that the user has edited is kept
/// in a folder inside.
/// </summary>
internal sealed class PlanFolder
{
    public const string ReportName = "report.html";
    public const string UnchosenName = "unchosen.csv";
    public const string StandsName = "stands.csv";

    private const string KeptEditsName = "edited";

    /// <summary>
    /// These files are the last to come and the first to go. So even a program that knows nothing of updates finds them
    /// only beside all the other tables of the same plan.
    /// </summary>
    private static readonly string[] LastToCome =
    [
        TableSchema.StationRoutes.FileName,
        TableSchema.Timetable.FileName,
        PlanSummary.FileName,
    ];

    private static readonly string[] TableExtensions = [".csv", ".tsv", ".txt", ".xlsx", ".xls", ".xlsb", ".ods"];

    private readonly string givenPath;
    private readonly string[] expectedFiles;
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
            folder = OutputPlace.Resolve(path);
            if (!Path.Exists(folder))
            {
                OutputPlace.TryCreating(folder);
                return;
            }

            using FolderUpdate update = Open();
            RefuseIfOccupied(update.Entries, files: []);
            foreach (string name in EarlierFiles(update.Entries))
            {
                OutputPlace.TryChanging(Path.Combine(folder, name));
            }
        }
        catch (Exception e) when (OutputPlace.IsWriteFailure(e))
        {
            throw OutputPlace.Unwritable(path, "plan", e);
        }
    }

    /// <summary>
    /// The warnings about edited files that replacing the plan at a path will give. They are wanted beforehand, so that
    /// the new plan can hold them.
    /// </summary>
    public static InputFault[] ForeseeWarnings(string path)
    {
        try
        {
            StoredSummary summary = StoredSummary.Read(path);
            string keptFolder = OutputPlace.FirstFreeName(KeptEditsName, "", name =>
                Path.Exists(Path.Combine(path, name))
            );
            return
            [
                .. from name in summary.IsWrittenByHighball ? PlanFileNames.InFolder(path) : []
                where File.Exists(Path.Combine(path, name)) && PlanChecksums.IsEdited(path, name, summary)
                select OutputPlace.EditKept(Path.Combine(path, name), $"{keptFolder}/{name}"),
            ];
        }
        catch (Exception e) when (OutputPlace.IsWriteFailure(e))
        {
            throw OutputPlace.Unwritable(path, "plan", e);
        }
    }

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
    /// Writes the files, with a workbook of their tables and a summary, in place of any earlier plan. Returns the
    /// warnings about the user's files.
    /// </summary>
    /// <exception cref="InputException">The plan could not be written. An earlier plan is as it was.</exception>
    public InputFault[] Replace(OutputFile[] files, Action<Utf8JsonWriter> writeSummary)
    {
        try
        {
            using FolderUpdate update = Open();
            List<InputFault> warnings = StrandedFiles.BringBack(folder);
            RefuseIfOccupied(update.Entries, files);
            OutputFile[] allFiles = WithWorkbook(files, writeSummary);
            WriteDrafts(allFiles, update.Drafts);

            string[] keptEdits = TakeOutEarlierPlan(update);
            foreach (string kept in keptEdits)
            {
                warnings.Add(OutputPlace.EditKept(Path.Combine(givenPath, Path.GetFileName(kept)), kept));
            }

            string[] names = Array.ConvertAll(allFiles, file => file.Name);
            WriteSummaryDraft(update.Drafts, names, keptEdits, writeSummary);
            foreach (string name in names.Append(PlanSummary.FileName).OrderBy(LatenessOf))
            {
                update.Publish(name);
            }

            update.Commit();
            return [.. warnings];
        }
        catch (Exception e) when (OutputPlace.IsWriteFailure(e))
        {
            throw OutputPlace.Unwritable(givenPath, "plan", e);
        }
    }

    private static int LatenessOf(string name) => Array.IndexOf(LastToCome, name);

    /// <summary>
    /// The last file, which is the workbook, takes as long as all the rest, so another thread writes it.
    /// </summary>
    private static void WriteDrafts(OutputFile[] files, string drafts)
    {
        Task savingLast = Task.Run(() => files[^1].SaveIn(drafts));
        try
        {
            foreach (OutputFile file in files[..^1])
            {
                file.SaveIn(drafts);
            }
        }
        finally
        {
            savingLast.GetAwaiter().GetResult();
        }
    }

    private static void WriteSummaryDraft(
        string drafts,
        string[] names,
        string[] keptEdits,
        Action<Utf8JsonWriter> writeSummary
    )
    {
        OutputFile summary = PlanChecksums.Summary(drafts, names, json =>
        {
            writeSummary(json);
            if (keptEdits.Length > 0)
            {
                json.WriteStrings("kept_edits", keptEdits);
            }
        });
        summary.SaveIn(drafts);
    }

    /// <summary>A file such as stations.txt may be the user's notes, so only a pair of them shows a scenario.</summary>
    private static bool ShowScenario(string[] entries)
    {
        TableSchema[] required = [TableSchema.Stations, TableSchema.Sections];
        return required.Any(table => entries.Contains(table.FileName, StringComparer.OrdinalIgnoreCase))
            || required.All(table => entries.Any(name => IsTable(name, table)));
    }

    private static bool IsTable(string name, TableSchema table) =>
        TableExtensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase)
        && Spelling.Matches(Path.GetFileNameWithoutExtension(name), table.Name);

    private FolderUpdate Open() =>
        File.Exists(folder) ? throw Refusal("This is a file, not a folder.") : new FolderUpdate(folder);

    /// <summary>The entries that are files of an earlier plan of Highball's.</summary>
    private string[] EarlierFiles(string[] entries)
    {
        if (!StoredSummary.Read(folder).IsWrittenByHighball)
        {
            return [];
        }

        IEnumerable<string> listed = PlanFileNames.InFolder(folder).Intersect(entries);
        return [.. listed.Where(name => File.Exists(Path.Combine(folder, name)))];
    }

    /// <summary>Returns the new paths, within the folder, of the files that the user has edited.</summary>
    private string[] TakeOutEarlierPlan(FolderUpdate update)
    {
        StoredSummary summary = StoredSummary.Read(folder);
        string keptFolder = OutputPlace.FirstFreeName(KeptEditsName, extension: "", IsTaken);
        List<string> keptEdits = [];
        foreach (string name in EarlierFiles(update.Entries).OrderByDescending(LatenessOf))
        {
            if (PlanChecksums.IsEdited(folder, name, summary))
            {
                keptEdits.Add($"{keptFolder}/{name}");
                update.Rename(name, keptEdits[^1]);
            }
            else
            {
                update.Discard(name);
            }
        }

        return [.. keptEdits];
    }

    private bool IsTaken(string name) => Path.Exists(Path.Combine(folder, name));

    /// <summary>Adds the workbook as the last file, unless a table does not fit in a sheet.</summary>
    private OutputFile[] WithWorkbook(OutputFile[] files, Action<Utf8JsonWriter> writeSummary)
    {
        OutputFile[] tables = Array.FindAll(files, file => file.Table is not null);
        if (tables.Any(table => WorkbookWriter.WhyNoSheet(table) is not null))
        {
            return files;
        }

        string[] planFiles = PlanFileNames.InFolder(folder);
        string name = OutputPlace.FirstFreeName("plan", ".xlsx", name => IsTaken(name) && !planFiles.Contains(name));
        return [.. files, new OutputFile(name, WriteWorkbook)];

        void WriteWorkbook(Stream stream) =>
            WorkbookWriter.ToFile(name, PlanWorkbook.Sheets(tables, writeSummary)).WriteTo(stream);
    }

    private void RefuseIfOccupied(string[] entries, OutputFile[] files)
    {
        if (ShowScenario(entries))
        {
            throw Refusal(
                "The folder holds a scenario, and the plan's timetable.csv would take the place of the scenario's."
            );
        }

        IEnumerable<string> usersEntries = entries.Except(EarlierFiles(entries));
        IEnumerable<string> clashes = usersEntries.Intersect(NeededNames(files), StringComparer.OrdinalIgnoreCase);
        if (clashes.FirstOrDefault() is string clash)
        {
            throw Refusal($"The folder holds a {clash} that is not part of a Highball plan.");
        }
    }

    /// <summary>
    /// Not every plan has a report or unchosen paths, so beside a plan those names may be the user's.
    /// </summary>
    private IEnumerable<string> NeededNames(OutputFile[] files)
    {
        bool holdsPlan = StoredSummary.Read(folder).IsWrittenByHighball;
        IEnumerable<string> expected = holdsPlan ? expectedFiles.Except([ReportName, UnchosenName]) : expectedFiles;
        return expected.Union(files.Select(file => file.Name));
    }

    private InputException Refusal(string cause) =>
        new(
            new InputFault("output-occupied", givenPath, cause, "Name a new folder, or one that holds an earlier plan.")
        );
}
