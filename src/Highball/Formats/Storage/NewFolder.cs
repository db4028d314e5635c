using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Writes tables that users will go on to edit. So they go to a new or empty folder, whole or not at all.
/// </summary>
internal static class NewFolder
{
    /// <summary>Returns the folder's full path.</summary>
    /// <exception cref="InputException">Something is there already, or it can't be written.</exception>
    public static string Write(string path, IEnumerable<OutputFile> files)
    {
        string? draft = null;
        try
        {
            string folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
            if (
                File.Exists(folder)
                || (
                    Directory.Exists(folder)
                    && (folder == Environment.CurrentDirectory || Directory.EnumerateFileSystemEntries(folder).Any())
                )
            )
            {
                throw new InputException(
                    new InputFault("output-occupied", path, "Something is there already.", "Name a new folder.")
                );
            }

            draft = Directory
                .CreateDirectory(
                    Path.Combine(
                        Path.GetDirectoryName(folder)!,
                        $".{Path.GetFileName(folder)}.highball-{Environment.ProcessId}"
                    )
                )
                .FullName;
            foreach (OutputFile file in files)
            {
                file.SaveIn(draft);
            }

            if (Directory.Exists(folder))
            {
                Directory.Delete(folder);
            }

            Directory.Move(draft, folder);
            return folder;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                new InputFault(
                    "unwritable",
                    path,
                    $"It can't be written: {e.Message}",
                    "Check the free space and the permissions of the folder above it."
                )
            );
        }
        finally
        {
            if (Directory.Exists(draft))
            {
                Directory.Delete(draft, recursive: true);
            }
        }
    }
}
