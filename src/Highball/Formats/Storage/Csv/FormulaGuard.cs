namespace Highball.Formats;

/// <summary>
/// Keeps text from running as a formula when a CSV file is opened in a spreadsheet, by a leading apostrophe.
/// Text that already looks guarded gets another apostrophe, so that every text reads back as it was.
/// </summary>
internal static class FormulaGuard
{
    public static string Protect(string text) => LooksLikeFormula(text) ? "'" + text : text;

    public static string Restore(string text) => text.StartsWith('\'') && LooksLikeFormula(text) ? text[1..] : text;

    private static bool LooksLikeFormula(string text) =>
        text.AsSpan().TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
}
