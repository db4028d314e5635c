using System.Security.Cryptography;
using System.Text;
using Highball.Model;

namespace Highball.Formats;

/// <summary>A folder of CSV tables, found by name in any letter case.</summary>
internal sealed class TableFolder
{
    private readonly string path;
    private readonly string[] files;
    private readonly FaultLog faults;
    private readonly List<byte> digests = [];

    /// <exception cref="InputException">There is no such folder, or it can't be listed.</exception>
    public TableFolder(string path, FaultLog faults)
    {
        (this.path, this.faults) = (path, faults);
        if (!Directory.Exists(path))
        {
            throw new InputException(
                new InputFault(
                    "no-folder",
                    path,
                    File.Exists(path) ? "This is a file, not a folder." : "There is no such folder.",
                    "Name the folder that holds the CSV tables."
                )
            );
        }

        try
        {
            files = [.. Directory.GetFiles(path).Order(StringComparer.Ordinal)];
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException(Unreadable(path, e));
        }
    }

    /// <summary>Every CSV file in the folder.</summary>
    public IEnumerable<string> CsvFiles =>
        files.Where(file => file.EndsWith(".csv", StringComparison.OrdinalIgnoreCase));

    /// <summary>A digest of the tables read so far.</summary>
    public string Hash => "sha256:" + Convert.ToHexStringLower(SHA256.HashData([.. digests]));

    public static string TableName(string file) => Spelling.Key(Path.GetFileNameWithoutExtension(file));

    /// <summary>Makes something that is no table a part of <see cref="Hash"/>.</summary>
    public void Digest(string part) => digests.AddRange(Encoding.UTF8.GetBytes(part));

    /// <summary>
    /// The path of a file or folder inside this one; null if there is none, or the name leads outside.
    /// </summary>
    public string? Within(string name)
    {
        string[] parts = name.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries);
        string inner = Path.Combine([path, .. parts]);
        return
            !Path.IsPathRooted(name)
            && !parts.Contains("..")
            && !name.Contains(':', StringComparison.Ordinal)
            && Path.Exists(inner)
            ? inner
            : null;
    }

    public bool Has(TableSchema schema) => CsvFiles.Any(file => TableName(file) == Spelling.Key(schema.Name));

    /// <summary>The table; null if it is absent or, after logging why, unusable.</summary>
    public Table? Optional(TableSchema schema)
    {
        string[] matches = [.. CsvFiles.Where(file => TableName(file) == Spelling.Key(schema.Name))];
        if (matches.Length == 0)
        {
            WarnOfOtherFormat(schema);
            return null;
        }

        if (matches.Length > 1)
        {
            faults.Error(
                new("duplicate-table", matches[1], $"{matches[0]} is the same table.", "Remove or rename one of them.")
            );
            return null;
        }

        try
        {
            byte[] bytes = File.ReadAllBytes(matches[0]);
            digests.AddRange([.. Encoding.UTF8.GetBytes(schema.Name), .. SHA256.HashData(bytes)]);
            return CsvTableReader.Read(matches[0], bytes, schema, faults);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            faults.Error(Unreadable(matches[0], e));
            return null;
        }
    }

    /// <summary>The table; null after logging why there is none.</summary>
    public Table? Required(TableSchema schema)
    {
        if (!Has(schema))
        {
            faults.Error(
                new(
                    "missing-table",
                    Path.Combine(path, schema.FileName),
                    "The table is missing.",
                    $"Add it, with the header {string.Join(',', schema.Required)}."
                )
            );
        }

        return Optional(schema);
    }

    private void WarnOfOtherFormat(TableSchema schema)
    {
        foreach (
            string file in files.Where(file =>
                Spelling.Key(Path.GetFileName(file).Split('.')[0]) == Spelling.Key(schema.Name)
            )
        )
        {
            faults.Warn(
                new(
                    "unknown-table",
                    file,
                    "This file is ignored.",
                    $"If it is the {schema.Name} table, save it as {schema.FileName}."
                )
            );
        }
    }

    private static InputFault Unreadable(string file, Exception cause) =>
        new(
            "unreadable",
            file,
            $"It can't be read: {cause.Message}",
            "Close any program that holds it, and check its permissions."
        );
}
