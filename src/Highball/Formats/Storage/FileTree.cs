using System.IO.Compression;
using Highball.Model;

namespace Highball.Formats;

/// <summary>A folder on a disk, in a zip or in memory. No name leads out of it.</summary>
internal sealed class FileTree
{
    // Null for a folder on a disk, which is only ever listed one level at a time.
    private readonly StoredFile[]? all;

    private FileTree(string place, StoredFile[]? all) => (Place, this.all) = (place, all);

    public string Place { get; }

    /// <summary>The files that lie directly in it, by name.</summary>
    /// <exception cref="InputException">It can't be listed.</exception>
    public StoredFile[] Files =>
        field ??= [
            .. (all?.Where(file => !file.Name.Contains('/')) ?? ListDisk()).OrderBy(
                file => file.Name,
                StringComparer.Ordinal
            ),
        ];

    /// <summary>The files at any depth of a zip; on a disk, those of <see cref="Files"/>.</summary>
    public StoredFile[] Packed => all ?? Files;

    public static FileTree OnDisk(string path) => new(path, null);

    public static FileTree InMemory(string place, IEnumerable<StoredFile> files) => new(place, [.. files]);

    public static bool IsZip(ReadOnlySpan<byte> bytes) => bytes is [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..];

    /// <summary>A zip's files, without those that macOS adds. Nothing is ever unpacked onto a disk.</summary>
    /// <exception cref="InputException">It is damaged, or unpacks to more than this.</exception>
    public static FileTree OfZip(string place, byte[] bytes, long mostUnpacked)
    {
        try
        {
            ZipArchive zip = new(new MemoryStream(bytes));
            if (zip.Entries.Count > Limits.PackedFiles || zip.Entries.Sum(entry => (double)entry.Length) > mostUnpacked)
            {
                throw Limits.Exceeded(
                    place,
                    $"It unpacks to more than the limit of {Limits.Size(mostUnpacked)} or {Limits.PackedFiles:N0} files.",
                    "Leave out what is not needed, or use a shorter period or a smaller area."
                );
            }

            return InMemory(
                place,
                from entry in zip.Entries
                let name = string.Join('/', Parts(entry.FullName))
                where entry.FullName is not [.., '/' or '\\'] && !Parts(name).Any(IsLitter)
                select new StoredFile(name, $"{place}/{name}", () => entry.Length, entry.Open)
                {
                    Checksum = entry.Crc32,
                }
            );
        }
        catch (Exception e) when (e is InvalidDataException or IOException or ArgumentException)
        {
            throw StoredFile.Unreadable(place, "The zip is damaged or cut short.");
        }
    }

    /// <summary>The parts of a path inside a tree; null if it would lead outside.</summary>
    public static string[]? Inside(string name) =>
        Path.IsPathRooted(name) || name.Contains(':') || Parts(name).Contains("..") ? null : Parts(name);

    /// <summary>The highest folder of a zip that holds a wanted file; the zip itself if none does.</summary>
    /// <exception cref="InputException">Several are equally high.</exception>
    public FileTree Around(Func<string, bool> isWanted)
    {
        string[] folders =
        [
            .. Packed
                .Select(file => Parts(file.Name))
                .Where(parts => parts.Length > 0 && isWanted(parts[^1]))
                .GroupBy(parts => parts.Length)
                .MinBy(level => level.Key)
                ?.Select(parts => string.Join('/', parts[..^1]))
                .Distinct()
                ?? [""],
        ];
        return folders is [string only]
            ? Folder(only) ?? this
            : throw new InputException(
                new InputFault(
                    "duplicate-table",
                    Place,
                    $"Its folders {Words.List(folders)} each hold the tables.",
                    "Zip only one of them."
                )
            );
    }

    public StoredFile? File(string name)
    {
        if (Inside(name) is not string[] parts)
        {
            return null;
        }

        string path = Path.Combine([Place, .. parts]);
        return all is not null ? Array.Find(all, file => file.Name == string.Join('/', parts))
            : System.IO.File.Exists(path) ? StoredFile.OnDisk(path)
            : null;
    }

    public FileTree? Folder(string name)
    {
        if (Inside(name) is not { Length: > 0 } parts)
        {
            return Inside(name) is null ? null : this;
        }

        (string path, string start) = (Path.Combine([Place, .. parts]), string.Join('/', parts) + '/');
        if (all is null)
        {
            return Directory.Exists(path) ? OnDisk(path) : null;
        }

        StoredFile[] inner =
        [
            .. all.Where(file => file.Name.StartsWith(start, StringComparison.Ordinal))
                .Select(file => file with { Name = file.Name[start.Length..] }),
        ];
        return inner.Length > 0 ? new(path, inner) : null;
    }

    private static string[] Parts(string name) => [.. name.Split('/', '\\').Where(part => part is not ("" or "."))];

    private static bool IsLitter(string part) => part == "__MACOSX" || part.StartsWith("._", StringComparison.Ordinal);

    private StoredFile[] ListDisk()
    {
        try
        {
            return [.. Directory.GetFiles(Place).Select(StoredFile.OnDisk).Where(file => !IsLitter(file.Name))];
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw StoredFile.Unreadable(Place, e.Message);
        }
    }
}
