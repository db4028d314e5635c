using Highball.Model;

namespace Highball.Formats;

/// <summary>What all writers ask of the place that an output goes to.</summary>
internal static class OutputPlace
{
    private const int LockRetryMilliseconds = 20;
    private const int MostLockRetries = 3000;

    // The codes by which each system says that another process holds a file.
    private const int WouldBlockOnLinux = 11;
    private const int WouldBlockOnMac = 35;
    private const int SharingViolationOnWindows = unchecked((int)0x80070020);

    /// <summary>Whether an exception is the file system's refusal, which the user can mend.</summary>
    public static bool IsWriteFailure(Exception e) => e is IOException or UnauthorizedAccessException;

    /// <summary>The full path with a link resolved, so that the link's target is written and the link stays.</summary>
    /// <exception cref="IOException">The path is not valid.</exception>
    public static string Resolve(string path)
    {
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0'))
        {
            throw new IOException("This is not a path.");
        }

        FileInfo named = new(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
        FileSystemInfo target = named.LinkTarget is null ? named : named.ResolveLinkTarget(returnFinalTarget: true)!;
        return Path.TrimEndingDirectorySeparator(target.FullName);
    }

    /// <summary>Proves that something can be created at the path, and leaves nothing behind.</summary>
    public static void TryCreating(string fullPath)
    {
        string highestMissing = fullPath;
        string? parent = Path.GetDirectoryName(fullPath);
        while (parent is not null && !Path.Exists(parent))
        {
            highestMissing = parent;
            parent = Path.GetDirectoryName(parent);
        }

        if (!Directory.Exists(parent))
        {
            throw new IOException($"{parent ?? highestMissing} is not a folder.");
        }

        Lock(HiddenSibling.Of(highestMissing, "lock")).Dispose();
    }

    /// <summary>Proves that a file is not read-only, and that no program holds it. The file is not changed.</summary>
    public static void TryChanging(string file) =>
        File.Open(file, FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose();

    /// <summary>
    /// Keeps two runs from writing one output at once, and waits up to a minute for the other run. The lock is released
    /// if the process dies.
    /// </summary>
    public static FileStream Lock(string lockFile)
    {
        int retries = 0;
        while (true)
        {
            try
            {
                return new FileStream(
                    lockFile,
                    FileMode.OpenOrCreate,
                    FileAccess.Write,
                    FileShare.None,
                    bufferSize: 1,
                    FileOptions.DeleteOnClose
                );
            }
            catch (IOException e) when (IsHeldElsewhere(e) && retries < MostLockRetries)
            {
                retries++;
                Thread.Sleep(LockRetryMilliseconds);
            }
        }
    }

    /// <summary>The first of <c>name.ext</c>, <c>name-2.ext</c> and so on that is not taken.</summary>
    public static string FirstFreeName(string name, string extension, Func<string, bool> isTaken)
    {
        string candidate = name + extension;
        int number = 1;
        while (isTaken(candidate))
        {
            number++;
            candidate = $"{name}-{number}{extension}";
        }

        return candidate;
    }

    /// <param name="path">The output's path as the user gave it.</param>
    /// <param name="noun">What the output is, such as "plan".</param>
    /// <param name="cause">The file system's refusal.</param>
    public static InputException Unwritable(string path, string noun, Exception cause)
    {
        const string Remedy =
            "Check the permissions and the free space, and close any program that holds the files, or name another "
            + "place.";
        string message = $"The {noun} can't be written: {cause.Message}";
        return new InputException(new InputFault("unwritable", path, message, Remedy));
    }

    /// <summary>The warning that an earlier output had been changed, and has been kept under another name.</summary>
    public static InputFault EditKept(string path, string keptPath) =>
        new(
            "edited-output",
            path,
            $"The file had changed since Highball wrote it, so it is kept as {keptPath}.",
            "Carry your changes over to the new file, and delete the kept file."
        );

    private static bool IsHeldElsewhere(IOException e) =>
        e.HResult is WouldBlockOnLinux or WouldBlockOnMac or SharingViolationOnWindows;
}
