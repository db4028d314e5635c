using System.Reflection;

namespace Highball.Formats;

/// <summary>What each column of a scenario means, and each setting, for starters and for the workbench.</summary>
internal static class Guide
{
    private static readonly TableSchema Schema = new("guide", ["table", "column", "kind", "default", "meaning"], []);

    /// <summary>
    /// In the order that a user should meet them. A setting or a cost is listed as a column of its table.
    /// </summary>
    public static GuideEntry[] Entries => field ??= Read();

    /// <summary>The guide as a table of its own.</summary>
    public static OutputFile File =>
        CsvTableWriter.Write(
            Schema,
            Entries.Select(entry =>
                new object?[] { entry.Table, entry.Column, Names.Of(entry.Kind), entry.Default, entry.Meaning }
            )
        );

    public static GuideEntry? Find(string table, string column) =>
        Array.Find(Entries, entry => entry.Table == table && Spelling.Key(entry.Column) == Spelling.Key(column));

    /// <summary>The files that an assembly carries under a folder's name.</summary>
    public static FileTree Embedded(Assembly assembly, string folder) =>
        FileTree
            .InMemory(
                "",
                assembly
                    .GetManifestResourceNames()
                    .Select(name => new StoredFile(
                        name.Replace('\\', '/'),
                        name,
                        () => 0,
                        () => assembly.GetManifestResourceStream(name)!
                    ))
            )
            .Folder(folder)!;

    private static GuideEntry[] Read() =>
        [
            .. new TableSource(Embedded(typeof(Guide).Assembly, "Formats"), new())
                .Required(Schema)!
                .Rows.Select(row => new GuideEntry(
                    row["table"].Text,
                    row["column"].Text,
                    row["kind"].Choice(Enum.GetValues<ColumnKind>())!.Value,
                    row["default"].Text,
                    row["meaning"].Text
                )),
        ];
}

internal sealed record GuideEntry(string Table, string Column, ColumnKind Kind, string Default, string Meaning)
{
    public string Note =>
        Default switch
        {
            "" => Meaning,
            "required" => $"{Meaning} Required.",
            _ => $"{Meaning} If blank: {Default}.",
        };
}

internal enum ColumnKind
{
    Text,
    Number,
    Time,
}
