using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// A sheet or a file of a scenario that may be one of its tables. It remembers what it was last read as, so that a look
/// at its header does not cost a second reading.
/// </summary>
/// <param name="sheet">The sheet.</param>
/// <param name="form">How the sheet is stored.</param>
/// <param name="fileName">The name of the sheet's file; null if the whole scenario is one workbook.</param>
internal sealed class FoundSheet(Sheet sheet, SheetForm form, string? fileName) : Sheet(sheet.Name, sheet.Place)
{
    private SheetReading? lastReading;

    public SheetForm Form => form;

    public string? FileName => fileName;

    /// <summary>The name that may be a table's. A workbook's only sheet may go by the name of the workbook.</summary>
    public string Title { get; init; } = sheet.Name;

    /// <summary>What the sheet is called within its scenario.</summary>
    public string Label =>
        form switch
        {
            SheetForm.Sheet => $"sheet {sheet.Name}",
            SheetForm.SheetOfFile => WorkbookSheet.PlaceOf(fileName!, sheet.Name),
            _ => fileName!,
        };

    /// <summary>The names of the file and of the sheet, both of which may say what the sheet is.</summary>
    public string FullName => form == SheetForm.SheetOfFile ? $"{FileStem} {sheet.Name}" : sheet.Name;

    public bool IsMarkedOld => Vocabulary.WordsOf(FullName).Exists(word => Vocabulary.Has("old", word));

    /// <summary>Whether the name is like "Copy of timetable" or "timetable (2)".</summary>
    public bool IsMarkedCopy =>
        (form == SheetForm.SheetOfFile ? FileStem : sheet.Name) is [.., '(', >= '0' and <= '9', ')']
        || Vocabulary.WordsOf(FullName).Exists(word => Vocabulary.Has("copy", word));

    /// <summary>Why the last <see cref="Peek"/> gave nothing.</summary>
    public string? WhyUnreadable { get; private set; }

    private string FileStem => Path.GetFileNameWithoutExtension(fileName) ?? "";

    /// <summary>Whether a user who writes this name means this sheet, or the file that it is in.</summary>
    public bool IsCalled(string name)
    {
        string key = Vocabulary.Key(name);
        string?[] names = [sheet.Name, fileName, FileStem, Label];
        return key.Length > 0 && names.OfType<string>().Any(own => Vocabulary.Key(own) == key);
    }

    public override SheetContent? Read(TableSchema schema, FaultLog faults)
    {
        if (lastReading?.Table != schema.Name)
        {
            FaultLog ownFaults = new();
            lastReading = new SheetReading(schema.Name, sheet.Read(schema, ownFaults), ownFaults);
        }

        foreach (InputFault warning in lastReading.Faults.Warnings)
        {
            faults.Warn(warning);
        }

        if (lastReading.Faults.ErrorCount > 0)
        {
            faults.AddErrorsOf(lastReading.Faults.ToException());
        }

        return lastReading.Content;
    }

    /// <summary>Reads the sheet without logging a fault. Returns null if the sheet can't be read.</summary>
    public SheetContent? Peek(TableSchema schema)
    {
        FaultLog faults = new();
        try
        {
            return Read(schema, faults) ?? throw faults.ToException();
        }
        catch (InputException e)
        {
            WhyUnreadable = e.Faults.Count > 0 ? e.Faults[0].Message : "";
            return null;
        }
    }

    private sealed record SheetReading(string Table, SheetContent? Content, FaultLog Faults);
}

/// <summary>
/// How a sheet is stored. Of two sheets with a table's name, the one whose form is listed first is read.
/// </summary>
internal enum SheetForm
{
    /// <summary>A sheet of the workbook that is the scenario.</summary>
    Sheet,

    Csv,

    /// <summary>
    /// A .tsv or .txt file. Excel saves a table with tabs as .txt, but such a file may as well be notes.
    /// </summary>
    Text,

    /// <summary>A sheet of a workbook that lies in the scenario's folder.</summary>
    SheetOfFile,
}
