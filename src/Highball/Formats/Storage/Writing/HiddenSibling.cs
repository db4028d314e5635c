namespace Highball.Formats;

/// <summary>
/// Names a hidden file or folder beside an output. A draft is written there, because a move within one folder stays on
/// one file system and so happens whole or not at all.
/// </summary>
internal static class HiddenSibling
{
    /// <summary>For <c>/a/page</c> and the role <c>new</c>, this is <c>/a/.page.highball-new</c>.</summary>
    public static string Of(string fullPath, string role) =>
        Path.Combine(Path.GetDirectoryName(fullPath)!, $".{Path.GetFileName(fullPath)}.highball-{role}");
}
