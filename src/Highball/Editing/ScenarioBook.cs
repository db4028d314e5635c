using System.Collections.Immutable;
using Highball.Formats;
using Highball.Model;

namespace Highball.Editing;

/// <summary>
/// A scenario as its user wrote it, cell by cell, faults and extra columns included. It can be edited, and saved in
/// any form. Titles above headers, and sheets and files that Highball doesn't read, are not part of it.
/// </summary>
/// <param name="Tables">Its own tables, and those of its layouts, such as <c>yard/nodes</c>.</param>
/// <param name="Files">Layouts in other formats, by their paths.</param>
internal sealed record ScenarioBook(ImmutableList<BookTable> Tables, ImmutableDictionary<string, byte[]> Files)
{
    private static readonly TableSchema[] LayoutSchemas =
    [
        TableSchema.Nodes,
        TableSchema.Tracks,
        TableSchema.Signals,
        TableSchema.Speeds,
    ];

    public static ScenarioBook Empty { get; } = new([], []);

    /// <summary>A small scenario to overwrite, with every column of its tables.</summary>
    public static ScenarioBook Starter => Embedded(Guide.Embedded(typeof(Guide).Assembly, "starter"));

    public BookTable? this[string name] => Tables.Find(table => table.Name == name);

    public static ScenarioBook Embedded(FileTree tree)
    {
        FaultLog faults = new();
        return Read(new(tree, faults), faults);
    }

    /// <exception cref="InputException">A table can't be split into cells.</exception>
    public static ScenarioBook Read(TableSource source, FaultLog faults)
    {
        ScenarioFiles.WarnOfUnreadTables(source, faults);
        ScenarioBook book = Empty.WithTables(source, "", ScenarioFiles.Schemas);
        foreach (string name in book[TableSchema.Layouts.Name]?.Column("file").Distinct() ?? [])
        {
            string path = string.Join('/', FileTree.Inside(name) ?? []);
            book =
                source.Folder(name, faults) is TableSource folder
                    ? book.WithTables(folder, path.Length > 0 ? path + '/' : "", LayoutSchemas)
                : source.File(name) is StoredFile file
                    ? book with
                    {
                        Files = book.Files.SetItem(path, file.Read(Limits.UnpackedBytes)),
                    }
                : book;
        }

        faults.ThrowIfErrors();
        return book;
    }

    /// <summary>The same with this table in place of any of its name.</summary>
    public ScenarioBook With(BookTable table) =>
        this with
        {
            Tables = Tables.FindIndex(other => other.Name == table.Name) is int at and >= 0
                ? Tables.SetItem(at, table)
                : Tables.Add(table),
        };

    /// <summary>Its files. In those for a workbook, times and numbers are such, and not text.</summary>
    public OutputFile[] Output(bool forWorkbook = false) =>
        [
            .. Tables.Select(table => forWorkbook ? table.Typed() : table.Csv()),
            .. Files.Select(file => new OutputFile(file.Key, stream => stream.Write(file.Value))),
        ];

    /// <summary>Writes a new workbook, zip or folder, and returns its full path.</summary>
    /// <exception cref="InputException">Something is there already, or it can't be written.</exception>
    public string Save(string path, params OutputFile[] more) =>
        Bundle.WriteNew(path, [.. Output(Bundle.NamesWorkbook(path)), .. more]);

    /// <summary>Reads it as its saved folder would be read.</summary>
    /// <exception cref="InputException">The tables have faults.</exception>
    public Scenario ToScenario()
    {
        FaultLog faults = new();
        FileTree tree = FileTree.InMemory("", Output().Select(file => StoredFile.InMemory(file.Name, file.ToBytes())));
        return ScenarioFiles.Read(new(tree, faults), faults);
    }

    private ScenarioBook WithTables(TableSource source, string folder, TableSchema[] schemas)
    {
        ScenarioBook book = this;
        foreach (TableSchema schema in schemas)
        {
            if (source.Rows(schema) is { Records.Count: > 0 } grid)
            {
                book = book.With(BookTable.Of(folder + schema.Name, grid, schema));
            }
        }

        return book;
    }
}
