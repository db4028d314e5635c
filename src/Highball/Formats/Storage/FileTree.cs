using System.IO.Compression;
using System.Text;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// A folder on a disk, in a zip or in memory. No name that is looked up in the folder can lead outside.
/// </summary>
internal sealed class FileTree
{
    // The files at any depth. This is null for a folder on a disk, which is only ever listed one level at a time.
    private readonly StoredFile[]? filesInMemory;

    // The encoding that the user has named for the files on a disk.
    private readonly Encoding? encoding;

    private FileTree(string place, StoredFile[]? filesInMemory, Encoding? encoding = null)
    {
        this.encoding = encoding;
        Place = place;
        this.filesInMemory = filesInMemory;
    }

    /// <summary>What a fault calls the folder. On a disk, this is the folder's path.</summary>
    public string Place { get; }

    /// <summary>The files that lie directly in the folder, in order of name.</summary>
    /// <exception cref="InputException">The folder can't be listed.</exception>
    public StoredFile[] Files => field ??= [.. ListTopLevel().OrderBy(file => file.Name, StringComparer.Ordinal)];

    /// <summary>The files at any depth of a zip. On a disk, these are only the <see cref="Files"/>.</summary>
    public StoredFile[] NestedFiles => filesInMemory ?? Files;

    public static FileTree OnDisk(string path, Encoding? encoding = null) => new(path, null, encoding);

    public static FileTree InMemory(string place, IEnumerable<StoredFile> files) => new(place, [.. files]);

    /// <summary>Whether the bytes start with the signature of a zip's first file, or of an empty zip.</summary>
    public static bool IsZip(ReadOnlySpan<byte> bytes) => bytes is [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..];

    /// <summary>A zip's files, without the metadata that macOS adds. Nothing is ever unpacked onto a disk.</summary>
    /// <exception cref="InputException">The zip is damaged, or unpacks to too many bytes or files.</exception>
    public static FileTree OfZip(string place, byte[] bytes, long mostUnpacked, Encoding? encoding = null)
    {
        try
        {
            ZipArchive zip = new(new MemoryStream(bytes));
            RefuseIfTooLarge(zip, place, mostUnpacked);
            List<StoredFile> files = [];
            foreach (ZipArchiveEntry entry in zip.Entries)
            {
                string[] parts = PartsOf(entry.FullName);
                bool isFolder = entry.FullName is [.., '/' or '\\'];
                if (!isFolder && !parts.Any(IsMacMetadata))
                {
                    string name = string.Join('/', parts);
                    files.Add(
                        new StoredFile(name, $"{place}/{name}", () => entry.Length, entry.Open)
                        {
                            Checksum = entry.Crc32,
                            Encoding = encoding,
                        }
                    );
                }
            }

            return InMemory(place, files);
        }
        catch (Exception e) when (e is InvalidDataException or IOException or ArgumentException)
        {
            throw StoredFile.Unreadable(place, "The zip is damaged or cut short.");
        }
    }

    /// <summary>The parts of a relative path; null if the path could lead outside the folder.</summary>
    public static string[]? PartsIfInside(string path)
    {
        string[] parts = PartsOf(path);
        bool leadsOutside = Path.IsPathRooted(path) || path.Contains(':') || parts.Contains("..");
        return leadsOutside ? null : parts;
    }

    /// <summary>The highest folder of a zip that holds a wanted file; the zip itself if no folder does.</summary>
    /// <param name="isWanted">Whether a file's name, without its folders, is wanted.</param>
    /// <exception cref="InputException">Several such folders are equally high.</exception>
    public FileTree HighestFolderWith(Func<string, bool> isWanted)
    {
        string[][] wantedPaths =
        [
            .. NestedFiles.Select(file => PartsOf(file.Name)).Where(parts => parts.Length > 0 && isWanted(parts[^1])),
        ];
        if (wantedPaths.Length == 0)
        {
            return this;
        }

        int leastDepth = wantedPaths.Min(parts => parts.Length);
        IEnumerable<string[]> highestPaths = wantedPaths.Where(parts => parts.Length == leastDepth);
        string[] folders = [.. highestPaths.Select(parts => string.Join('/', parts[..^1])).Distinct()];
        if (folders.Length > 1)
        {
            string message = $"The folders {Words.List(folders)} each hold the tables.";
            throw new InputException(new InputFault("duplicate-table", Place, message, "Zip only one of the folders."));
        }

        return Folder(folders[0]) ?? this;
    }

    /// <summary>The file at a relative path; null if there is none inside this folder.</summary>
    public StoredFile? File(string name)
    {
        if (PartsIfInside(name) is not string[] parts)
        {
            return null;
        }

        if (filesInMemory is not null)
        {
            string wanted = string.Join('/', parts);
            return Array.Find(filesInMemory, file => file.Name == wanted);
        }

        string path = Path.Combine([Place, .. parts]);
        return System.IO.File.Exists(path) ? FileOnDisk(path) : null;
    }

    /// <summary>The folder at a relative path; null if there is none inside this folder.</summary>
    public FileTree? Folder(string name)
    {
        if (PartsIfInside(name) is not string[] parts)
        {
            return null;
        }

        if (parts.Length == 0)
        {
            return this;
        }

        string path = Path.Combine([Place, .. parts]);
        if (filesInMemory is null)
        {
            return Directory.Exists(path) ? OnDisk(path, encoding) : null;
        }

        string prefix = string.Join('/', parts) + '/';
        StoredFile[] innerFiles =
        [
            .. filesInMemory
                .Where(file => file.Name.StartsWith(prefix, StringComparison.Ordinal))
                .Select(file => file with { Name = file.Name[prefix.Length..] }),
        ];
        return innerFiles.Length > 0 ? new FileTree(path, innerFiles) : null;
    }

    private static void RefuseIfTooLarge(ZipArchive zip, string place, long mostUnpacked)
    {
        // The sizes are added as doubles, because a damaged zip may state sizes whose sum overflows.
        if (
            zip.Entries.Count > InputLimits.PackedFiles
            || zip.Entries.Sum(entry => (double)entry.Length) > mostUnpacked
        )
        {
            string limit = $"{InputLimits.InMegabytes(mostUnpacked)} or {InputLimits.PackedFiles:N0} files";
            throw InputLimits.Exceeded(
                place,
                $"The file unpacks to more than the limit of {limit}.",
                "Leave out what is not needed, or use a shorter period or a smaller area."
            );
        }
    }

    private static string[] PartsOf(string path) => [.. path.Split('/', '\\').Where(part => part is not ("" or "."))];

    private static bool IsMacMetadata(string part) =>
        part == "__MACOSX" || part.StartsWith("._", StringComparison.Ordinal);

    private StoredFile FileOnDisk(string path) => StoredFile.OnDisk(path) with { Encoding = encoding };

    private IEnumerable<StoredFile> ListTopLevel()
    {
        if (filesInMemory is not null)
        {
            return filesInMemory.Where(file => !file.Name.Contains('/'));
        }

        try
        {
            return [.. Directory.GetFiles(Place).Select(FileOnDisk).Where(file => !IsMacMetadata(file.Name))];
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw StoredFile.Unreadable(Place, e.Message);
        }
    }
}
