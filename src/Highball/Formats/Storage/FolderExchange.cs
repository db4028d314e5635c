using System.Runtime.InteropServices;
using System.Text;

namespace Highball.Formats;

/// <summary>Swaps two folders in one step, which Linux can do and .NET has no call for.</summary>
internal static class FolderExchange
{
    /// <summary>AT_FDCWD, which makes a relative path start at the current directory.</summary>
    private const int CurrentDirectory = -100;

    /// <summary>RENAME_EXCHANGE, which swaps the two paths.</summary>
    private const uint Exchange = 2;

    /// <returns>False, with nothing changed, if the system or the file system can't swap folders.</returns>
    public static bool TrySwap(string first, string second)
    {
        if (!OperatingSystem.IsLinux())
        {
            return false;
        }

        try
        {
            return RenameAt2(CurrentDirectory, ToCString(first), CurrentDirectory, ToCString(second), Exchange) == 0;
        }
        catch (Exception e) when (e is EntryPointNotFoundException or DllNotFoundException)
        {
            return false;
        }
    }

    private static byte[] ToCString(string path) => Encoding.UTF8.GetBytes(path + '\0');

    [DllImport("libc", EntryPoint = "renameat2")]
    private static extern int RenameAt2(int oldDirectory, byte[] oldPath, int newDirectory, byte[] newPath, uint flags);
}
