using System.Globalization;

namespace Highball.Model;

/// <summary>Quantities as messages print them, whatever the user's culture.</summary>
internal static class Words
{
    /// <summary>Such as "45 s", "4 min" or "2 h 5 min 30 s".</summary>
    public static string Duration(long seconds)
    {
        (long Amount, string Unit)[] parts = [(seconds / 3600, "h"), (seconds / 60 % 60, "min"), (seconds % 60, "s")];
        return seconds == 0
            ? "0 s"
            : string.Join(' ', parts.Where(p => p.Amount != 0).Select(p => $"{p.Amount} {p.Unit}"));
    }

    /// <summary>A number in full, without trailing zeros or thousands separators.</summary>
    public static string Number(decimal value) =>
        value.ToString("0.############################", CultureInfo.InvariantCulture);

    /// <summary>Such as "1 train" or "1,619 trains".</summary>
    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>Such as "A, B and C", or "A, B and 7 more" beyond <paramref name="most"/> names.</summary>
    public static string List(IEnumerable<string> names, int most = 6)
    {
        List<string> all = [.. names];
        if (all.Count > most)
        {
            all = [.. all.Take(most - 1), $"{all.Count - most + 1} more"];
        }

        return all.Count < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} and {all[^1]}";
    }
}
