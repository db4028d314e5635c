using System.Security.Cryptography;
using System.Text;
using Highball.Model;

namespace Highball.Formats;

/// <summary>The tables of a folder, a zip or a workbook, found by name in any letter case and spacing.</summary>
internal sealed class TableSource
{
    private readonly string place;
    private readonly FileTree? tree;
    private readonly Sheet[]? workbook;
    private readonly FaultLog faults;
    private readonly List<byte> digests = [];

    // A workbook has no folders, so the sheets of a layout have its name before theirs.
    private readonly string prefix;

    public TableSource(FileTree tree, FaultLog faults)
        : this(tree.Place, tree, null, "", faults) { }

    private TableSource(string place, FileTree? tree, Sheet[]? workbook, string prefix, FaultLog faults) =>
        (this.place, this.tree, this.workbook, this.prefix, this.faults) = (place, tree, workbook, prefix, faults);

    /// <summary>Every sheet of the workbook, or every CSV file.</summary>
    public Sheet[] Sheets => field ??= workbook ?? CsvSheets(".csv");

    public bool IsWorkbook => workbook is not null;

    /// <summary>A digest of the tables read so far.</summary>
    public string Hash => "sha256:" + Convert.ToHexStringLower(SHA256.HashData([.. digests]));

    /// <param name="path">A folder, a zip or a workbook.</param>
    /// <param name="anchor">A table that shows which folder of a zip is meant.</param>
    /// <param name="faults">Where the faults of its tables go.</param>
    /// <exception cref="InputException">There is no such thing, or it can't be opened.</exception>
    public static TableSource Open(string path, TableSchema anchor, FaultLog faults) =>
        Directory.Exists(path) ? new(FileTree.OnDisk(path), faults)
        : System.IO.File.Exists(path)
            ? Open(
                StoredFile.OnDisk(path),
                FileTree.OnDisk(Path.GetDirectoryName(path) is [_, ..] above ? above : "."),
                anchor,
                faults
            )
        : throw NoTables(path, "There is no such folder or file.");

    /// <summary>A zip, or a workbook and the folder in which the other files that it names may lie.</summary>
    /// <exception cref="InputException">It is neither, or it can't be opened.</exception>
    public static TableSource Open(StoredFile file, FileTree? beside, TableSchema anchor, FaultLog faults)
    {
        byte[] bytes = file.Read(Limits.FileBytes);
        FileTree? zip = FileTree.IsZip(bytes) ? FileTree.OfZip(file.Place, bytes, Limits.UnpackedBytes) : null;
        if (zip is not null && Workbook.IsIn(zip))
        {
            return new(file.Place, beside, new Workbook(zip).Sheets, "", faults);
        }

        if (Workbook.IsCompound(bytes) || (zip?.File("content.xml") ?? zip?.File("xl/workbook.bin")) is not null)
        {
            throw new InputException(
                new InputFault(
                    "unknown-format",
                    file.Place,
                    "This workbook is xls, xlsb or ods, or has a password.",
                    "Save it as xlsx, with no password."
                )
            );
        }

        if (zip is null)
        {
            throw NoTables(file.Place, "This file is neither a zip nor a workbook.");
        }

        TableSource source = new(
            zip.Around(name => Spelling.Key(name.Split('.')[0]) == Spelling.Key(anchor.Name)),
            faults
        );
        return
            source.Sheets.Length == 0
            && Array.FindAll(zip.Packed, inner => HasExtension(inner, ".xlsx")) is [StoredFile only]
            && !HasExtension(file, ".xlsx")
            ? Open(only, zip.Around(name => only.Name.EndsWith(name, StringComparison.Ordinal)), anchor, faults)
            : source;
    }

    /// <summary>
    /// A table on its own: a CSV file of any name, or a workbook's sheet of its name or else its first.
    /// </summary>
    /// <exception cref="InputException">It can't be read, or is no such table.</exception>
    public static Table ReadOne(string path, TableSchema schema, FaultLog faults)
    {
        byte[] bytes = InputFile.Read(path);
        StoredFile file = StoredFile.InMemory(path, bytes);
        Sheet[] sheets =
            FileTree.IsZip(bytes) || Workbook.IsCompound(bytes)
                ? Open(file, null, schema, faults).Sheets
                : [new CsvSheet(file, [])];
        Sheet sheet = Array.Find(sheets, sheet => Spelling.Key(sheet.Name) == Spelling.Key(schema.Name))
            ?? sheets.FirstOrDefault()
            ?? throw NoTables(path, "It holds no table.");
        return (sheet.Read(schema, faults) is Grid grid ? Table.Create(grid, schema, faults) : null)
            ?? throw faults.ToException();
    }

    /// <summary>Makes something that is no table a part of <see cref="Hash"/>.</summary>
    public void Digest(string part) => digests.AddRange(Encoding.UTF8.GetBytes(part));

    /// <summary>A file inside this folder, or beside this workbook; null if there is none.</summary>
    public StoredFile? File(string name) => tree?.File(name);

    /// <summary>The tables of a folder inside this one, with faults of their own; null if there is none.</summary>
    public TableSource? Folder(string name, FaultLog own)
    {
        string inner = prefix + string.Concat(FileTree.Inside(name)?.Select(part => part + '.') ?? []);
        return FileTree.Inside(name) is not null
            && workbook?.Any(sheet => Matches(sheet, inner + TableSchema.Tracks.Name)) == true
                ? new(place, null, workbook, inner, own)
            : tree?.Folder(name) is FileTree folder ? new(folder, own)
            : null;
    }

    /// <summary>What a fault calls the table, whether or not it is there.</summary>
    public string PlaceOf(TableSchema schema) =>
        IsWorkbook ? WorkbookSheet.PlaceOf(place, prefix + schema.Name) : Path.Combine(place, schema.FileName);

    public bool Has(TableSchema schema) => Find(schema).Length > 0;

    /// <summary>The table's rows; null if it is absent or, after logging why, unreadable.</summary>
    public Grid? Rows(TableSchema schema)
    {
        Sheet[] matches = Find(schema);
        if (matches.Length == 0)
        {
            WarnOfOtherFormat(schema);
            return null;
        }

        if (matches.Length > 1)
        {
            faults.Error(
                new(
                    "duplicate-table",
                    matches[1].Place,
                    $"{matches[0].Place} is the same table.",
                    "Remove or rename one of them."
                )
            );
            return null;
        }

        try
        {
            return matches[0].Read(schema, faults);
        }
        catch (InputException e)
        {
            e.Faults.ToList().ForEach(faults.Error);
            return null;
        }
    }

    /// <summary>The table; null if it is absent or, after logging why, unusable.</summary>
    public Table? Optional(TableSchema schema) => Take(schema, isRequired: false);

    /// <summary>The table; null after logging why there is none.</summary>
    public Table? Required(TableSchema schema)
    {
        if (!Has(schema))
        {
            faults.Error(
                new(
                    "missing-table",
                    PlaceOf(schema),
                    "The table is missing.",
                    $"Add it, with the header {string.Join(',', schema.Required)}."
                )
            );
        }

        return Take(schema, isRequired: true);
    }

    private static bool Matches(Sheet sheet, string name) => Spelling.Key(sheet.Name) == Spelling.Key(name);

    private static bool HasExtension(StoredFile file, params string[] extensions) =>
        extensions.Contains(Path.GetExtension(file.Name), StringComparer.OrdinalIgnoreCase);

    private static InputException NoTables(string path, string cause) =>
        new(new InputFault("no-folder", path, cause, "Name a workbook, or a folder or zip of CSV tables."));

    private Table? Take(TableSchema schema, bool isRequired)
    {
        // A sheet that is left blank is not there, as far as its author is concerned.
        if (Rows(schema) is not Grid grid || (IsWorkbook && !isRequired && grid.Records.Count == 0))
        {
            return null;
        }

        digests.AddRange([.. Encoding.UTF8.GetBytes(schema.Name), .. grid.Digest]);
        return Table.Create(grid, schema, faults);
    }

    private Sheet[] CsvSheets(params string[] extensions)
    {
        StoredFile[] files = Array.FindAll(tree!.Files, file => HasExtension(file, extensions));
        return [.. files.Select(file => new CsvSheet(file, [.. files.Where(other => other != file)]))];
    }

    /// <summary>
    /// Excel saves tabs as .txt. Such a file may as well be notes, so its header must show the table.
    /// </summary>
    private Sheet[] Find(TableSchema schema) =>
        Array.FindAll(Sheets, sheet => Matches(sheet, prefix + schema.Name)) is var named
        && (named.Length > 0 || IsWorkbook)
            ? named
            : Array.FindAll(CsvSheets(".tsv", ".txt"), sheet =>
                Matches(sheet, schema.Name)
                && sheet.Read(schema, new())?.Records is [Record header, ..]
                && !schema.Required.Select(Spelling.Key).Except(header.Cells.Select(Spelling.Key)).Any()
            );

    private void WarnOfOtherFormat(TableSchema schema)
    {
        foreach (
            StoredFile file in IsWorkbook
                ? []
                : tree!.Files.Where(file => Spelling.Key(file.Name.Split('.')[0]) == Spelling.Key(schema.Name))
        )
        {
            faults.Warn(
                new(
                    "unknown-table",
                    file.Place,
                    "This file is ignored.",
                    $"If it is the {schema.Name} table, save it as {schema.FileName}."
                )
            );
        }
    }
}
