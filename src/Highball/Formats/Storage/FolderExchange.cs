using System.Runtime.InteropServices;
using System.Text;

namespace Highball.Formats;

/// <summary>Swaps two folders in one step, which Linux can do and .NET has no call for.</summary>
internal static class FolderExchange
{
    private const int CurrentDirectory = -100;
    private const uint Exchange = 2;

    /// <returns>False, with nothing changed, where the system or the file system can't.</returns>
    public static bool TrySwap(string first, string second)
    {
        try
        {
            return OperatingSystem.IsLinux()
                && RenameAt2(
                    CurrentDirectory,
                    Encoding.UTF8.GetBytes(first + '\0'),
                    CurrentDirectory,
                    Encoding.UTF8.GetBytes(second + '\0'),
                    Exchange
                ) == 0;
        }
        catch (Exception e) when (e is EntryPointNotFoundException or DllNotFoundException)
        {
            return false;
        }
    }

    [DllImport("libc", EntryPoint = "renameat2")]
    private static extern int RenameAt2(int oldDirectory, byte[] oldPath, int newDirectory, byte[] newPath, uint flags);
}
