using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Writes tables that users will go on to edit. No edit may be lost, so the tables go only to a new or empty folder,
/// whole or not at all.
/// </summary>
internal static class NewFolder
{
    /// <summary>Checks the destination, so that no work is done in vain.</summary>
    /// <exception cref="InputException">Something is at the path already, or the path can't be written.</exception>
    public static void Check(string path)
    {
        try
        {
            string folder = OutputPlace.Resolve(path);
            if (Path.Exists(folder))
            {
                OpenEmpty(path, folder).Dispose();
            }
            else
            {
                OutputPlace.TryCreating(folder);
            }
        }
        catch (Exception e) when (OutputPlace.IsWriteFailure(e))
        {
            throw OutputPlace.Unwritable(path, "folder", e);
        }
    }

    /// <summary>Writes the files, and returns the folder's full path.</summary>
    /// <exception cref="InputException">Something is at the path already, or the path can't be written.</exception>
    public static string Write(string path, IEnumerable<OutputFile> files)
    {
        try
        {
            string folder = OutputPlace.Resolve(path);
            using FolderUpdate update = OpenEmpty(path, folder);
            DirectoryInfo drafts = Directory.CreateDirectory(update.Drafts);
            foreach (OutputFile file in files)
            {
                file.SaveIn(update.Drafts);
            }

            // No scenario can be read without its stations, so no program takes a part for the whole.
            IEnumerable<string> names = drafts.GetFileSystemInfos().Select(draft => draft.Name);
            foreach (string name in names.OrderBy(name => name == TableSchema.Stations.FileName))
            {
                update.Publish(name);
            }

            update.Commit();
            return folder;
        }
        catch (Exception e) when (OutputPlace.IsWriteFailure(e))
        {
            throw OutputPlace.Unwritable(path, "folder", e);
        }
    }

    private static FolderUpdate OpenEmpty(string path, string folder)
    {
        if (!File.Exists(folder))
        {
            FolderUpdate update = new(folder);
            if (update.Entries.Length == 0)
            {
                return update;
            }

            update.Dispose();
        }

        throw new InputException(
            new InputFault("output-occupied", path, "Something is there already.", "Name a new or empty folder.")
        );
    }
}
