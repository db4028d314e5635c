using System.Reflection;

namespace Highball.Formats;

/// <summary>
/// What each column and setting of a scenario means, as listed in <c>guide.csv</c>. New scenarios and the workbench
/// show these explanations.
/// </summary>
internal static class Guide
{
    private static readonly TableSchema Schema = new("guide", ["table", "column", "kind", "default", "meaning"], []);

    /// <summary>
    /// The entries in the order that a user should meet them. A setting or a cost is listed as a column of its table.
    /// </summary>
    public static GuideEntry[] Entries => field ??= ReadEntries();

    /// <summary>The guide as a table of its own.</summary>
    public static OutputFile File => CsvTableWriter.Write(Schema, Entries.Select(Cells));

    /// <summary>The entry for a column in any spelling; null if the column is not one of Highball's.</summary>
    public static GuideEntry? Find(string table, string column) =>
        Array.Find(Entries, entry => entry.Table == table && Spelling.Matches(entry.Column, column));

    /// <summary>The embedded resources of an assembly whose names start with a folder's name.</summary>
    public static FileTree Embedded(Assembly assembly, string folder)
    {
        FileTree resources = FileTree.InMemory("", assembly.GetManifestResourceNames().Select(Resource));
        return resources.Folder(folder)!;

        StoredFile Resource(string name) =>
            new(name.Replace('\\', '/'), name, Length: () => 0, Open: () => assembly.GetManifestResourceStream(name)!);
    }

    private static GuideEntry[] ReadEntries()
    {
        TableSource source = new(Embedded(typeof(Guide).Assembly, "Formats"), new FaultLog());
        return [.. source.Required(Schema)!.Rows.Select(ReadEntry)];
    }

    private static GuideEntry ReadEntry(Row row)
    {
        ColumnKind kind = row["kind"].Choice(Enum.GetValues<ColumnKind>())!.Value;
        return new GuideEntry(row["table"].Text, row["column"].Text, kind, row["default"].Text, row["meaning"].Text);
    }

    private static object?[] Cells(GuideEntry entry) =>
        [entry.Table, entry.Column, EnumNames.Of(entry.Kind), entry.Default, entry.Meaning];
}

/// <summary>What one column of a table means, and what a blank cell in the column stands for.</summary>
internal sealed record GuideEntry(string Table, string Column, ColumnKind Kind, string Default, string Meaning)
{
    /// <summary>The meaning and the default, as a note on the column's heading.</summary>
    public string Note =>
        Default switch
        {
            "" => Meaning,
            "required" => $"{Meaning} Required.",
            _ => $"{Meaning} If blank: {Default}.",
        };
}

/// <summary>What a column holds, which decides how a workbook stores and formats its cells.</summary>
internal enum ColumnKind
{
    Text,
    Number,
    Time,
}
