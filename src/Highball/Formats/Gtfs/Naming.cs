namespace Highball.Formats;

/// <summary>Keeps ids apart.</summary>
internal static class Naming
{
    /// <summary>
    /// The name, or else the first of "name (2)", "name (3)" and so on that is not taken. It is then.
    /// </summary>
    public static string Free(string name, HashSet<string> taken) =>
        Enumerable
            .Range(1, int.MaxValue)
            .Select(n => n == 1 && name.Length > 0 ? name : $"{name} ({n})".Trim())
            .First(taken.Add);
}
