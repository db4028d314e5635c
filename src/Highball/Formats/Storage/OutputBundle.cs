using System.IO.Compression;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Puts files into a workbook, a zip or a folder, according to the extension of the output's name.</summary>
internal static class OutputBundle
{
    public static bool NamesWorkbook(string path) => path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase);

    public static bool NamesZip(string path) => path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Whether another program has saved a workbook that Highball wrote. Such programs add the document's properties, a
    /// theme or a table of shared texts, and Highball writes none of them.
    /// </summary>
    public static bool IsResavedWorkbook(string path)
    {
        string[] foreignParts = ["docProps/", "xl/theme/", "xl/sharedStrings"];
        try
        {
            using ZipArchive zip = ZipFile.OpenRead(path);
            return zip.Entries.Any(entry =>
                foreignParts.Any(part => entry.FullName.StartsWith(part, StringComparison.Ordinal))
            );
        }
        catch (InvalidDataException)
        {
            return true;
        }
    }

    /// <summary>Checks a destination for <see cref="WriteNew"/>, so that no work is done in vain.</summary>
    /// <exception cref="InputException">Something is at the path already, or the path can't be written.</exception>
    public static void CheckNew(string path)
    {
        Workbook.RefuseReadOnlyKind(path);
        if (NamesWorkbook(path) || NamesZip(path))
        {
            _ = new SingleFile(path, isEarlierOutput: _ => false);
        }
        else
        {
            NewFolder.Check(path);
        }
    }

    /// <summary>Writes the files whole or not at all, and overwrites nothing. Returns the full path.</summary>
    /// <exception cref="InputException">Something is at the path already, or the path can't be written.</exception>
    public static string WriteNew(string path, IReadOnlyList<OutputFile> files)
    {
        Workbook.RefuseReadOnlyKind(path);
        if (!NamesWorkbook(path) && !NamesZip(path))
        {
            return NewFolder.Write(path, files);
        }

        OutputFile packed = Pack(path, files, Guide.Find);
        SingleFile destination = new(path, isEarlierOutput: _ => false);
        destination.Replace(packed.WriteTo);
        return destination.FullPath;
    }

    /// <summary>Packs the files as a workbook if the name ends in <c>.xlsx</c>, and otherwise as a zip.</summary>
    /// <param name="name">The name of the workbook or zip.</param>
    /// <param name="files">The files to pack.</param>
    /// <param name="explain">Finds the guide's entry for a table and a column, for the notes of a workbook.</param>
    /// <exception cref="InputException">A workbook can't hold the files.</exception>
    public static OutputFile Pack(
        string name,
        IReadOnlyList<OutputFile> files,
        Func<string, string, GuideEntry?>? explain = null
    )
    {
        if (!NamesWorkbook(name))
        {
            return new OutputFile(name, stream => WriteZip(stream, files));
        }

        foreach (OutputFile file in files)
        {
            if (WorkbookWriter.WhyNoSheet(file) is string cause)
            {
                string message = $"A workbook can't hold these files: {cause}.";
                throw new InputException(
                    new InputFault("unwritable", name, message, "Save them as a zip or a folder.")
                );
            }
        }

        return WorkbookWriter.ToFile(name, files, explain);
    }

    private static void WriteZip(Stream stream, IReadOnlyList<OutputFile> files)
    {
        using ZipArchive zip = new(stream, ZipArchiveMode.Create, leaveOpen: true);
        foreach (OutputFile file in files)
        {
            using Stream entry = zip.CreateEntry(file.Name, CompressionLevel.Fastest).Open();
            file.WriteTo(entry);
        }
    }
}
