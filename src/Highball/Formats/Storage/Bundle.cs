using System.IO.Compression;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Puts files into a workbook, a zip or a folder, as the name that they are to have says.</summary>
internal static class Bundle
{
    public static bool NamesWorkbook(string path) => path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase);

    public static bool NamesZip(string path) => path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase);

    /// <summary>Writes whole or not at all, and over nothing. Returns the full path.</summary>
    /// <exception cref="InputException">Something is there already, or it can't be written.</exception>
    public static string WriteNew(string path, IReadOnlyList<OutputFile> files)
    {
        if (!NamesWorkbook(path) && !NamesZip(path))
        {
            return NewFolder.Write(path, files);
        }

        OutputFile packed = Pack(path, files, Guide.Find);
        SingleFile file = new(path, _ => false);
        file.Replace(packed.WriteTo);
        return file.FullPath;
    }

    /// <summary>A workbook if the name says so, and otherwise a zip.</summary>
    /// <exception cref="InputException">A workbook can't hold the files.</exception>
    public static OutputFile Pack(
        string name,
        IReadOnlyList<OutputFile> files,
        Func<string, string, GuideEntry?>? explain = null
    )
    {
        if (NamesWorkbook(name))
        {
            return files.Select(WorkbookWriter.Obstacle).OfType<string>().FirstOrDefault() is string obstacle
                ? throw new InputException(
                    new InputFault(
                        "unwritable",
                        name,
                        $"A workbook can't hold this: {obstacle}.",
                        "Save it as a zip or a folder."
                    )
                )
                : WorkbookWriter.Of(name, files, explain);
        }

        return new(name, stream =>
        {
            using ZipArchive zip = new(stream, ZipArchiveMode.Create, leaveOpen: true);
            foreach (OutputFile file in files)
            {
                using Stream entry = zip.CreateEntry(file.Name, CompressionLevel.Fastest).Open();
                file.WriteTo(entry);
            }
        });
    }
}
