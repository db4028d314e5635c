using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Writes tables that users will go on to edit. No edit may be lost, so the tables go only to a new or empty folder,
/// whole or not at all.
/// </summary>
internal static class NewFolder
{
    /// <summary>Writes the files, and returns the folder's full path.</summary>
    /// <exception cref="InputException">Something is at the path already, or the path can't be written.</exception>
    public static string Write(string path, IEnumerable<OutputFile> files)
    {
        string? draft = null;
        try
        {
            string folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
            if (IsOccupied(folder))
            {
                throw new InputException(
                    new InputFault("output-occupied", path, "Something is there already.", "Name a new folder.")
                );
            }

            draft = Directory.CreateDirectory(HiddenSibling.OfThisProcess(folder)).FullName;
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
            const string Remedy = "Check the free space and the permissions of the folder above it.";
            throw new InputException(
                new InputFault("unwritable", path, $"The folder can't be written: {e.Message}", Remedy)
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

    /// <summary>The current folder counts as occupied even if it is empty, because it can't be replaced.</summary>
    private static bool IsOccupied(string folder)
    {
        if (!Directory.Exists(folder))
        {
            return File.Exists(folder);
        }

        return folder == Environment.CurrentDirectory || Directory.EnumerateFileSystemEntries(folder).Any();
    }
}
