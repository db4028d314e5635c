using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Brings back the user's files from the hidden folders beside a plan. The first release replaced a plan by swapping
/// it with such a folder, and left the user's files there if it was stopped.
/// </summary>
internal static class StrandedFiles
{
    private static readonly string[] Roles = ["old", "new"];

    /// <summary>Returns a warning for each hidden folder that could not be emptied.</summary>
    public static List<InputFault> BringBack(string folder)
    {
        List<InputFault> warnings = [];
        if (Path.GetDirectoryName(folder) is null)
        {
            return warnings;
        }

        foreach (string leftover in Roles.Select(role => HiddenSibling.Of(folder, role)).Where(Directory.Exists))
        {
            if (!TryEmpty(new DirectoryInfo(leftover), folder))
            {
                const string Message = "An earlier run left files in this hidden folder, which can't be moved back.";
                const string Remedy = "Move your files to the plan's folder, and delete the hidden folder.";
                warnings.Add(new InputFault("stranded-files", leftover, Message, Remedy));
            }
        }

        return warnings;
    }

    private static bool TryEmpty(DirectoryInfo leftover, string folder)
    {
        if (leftover.LinkTarget is not null)
        {
            return false;
        }

        // The summary says which files are the plan's own, so it is the last to go.
        string[] planFiles = PlanFileNames.InFolder(leftover.FullName);
        FileSystemInfo[] entries = [];
        Try(() => entries = leftover.GetFileSystemInfos());
        foreach (FileSystemInfo entry in entries.OrderBy(entry => entry.Name == PlanSummary.FileName))
        {
            if (entry is FileInfo && planFiles.Contains(entry.Name))
            {
                Try(entry.Delete);
            }
            else
            {
                Try(() => Directory.Move(entry.FullName, Path.Combine(folder, entry.Name)));
            }
        }

        return Try(leftover.Delete);
    }

    private static bool Try(Action step)
    {
        try
        {
            step();
            return true;
        }
        catch (Exception e) when (OutputPlace.IsWriteFailure(e))
        {
            return false;
        }
    }
}
