using Highball.Model;

namespace Highball.Formats;

/// <summary>Matches names as people type them, and finds what a misspelt one was meant to be.</summary>
internal static class Spelling
{
    /// <summary>A name without its letter case, spacing and punctuation: "Length (km)" is "length_km".</summary>
    public static string Key(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The known name that is a slip of the hand away from <paramref name="name"/>, if any.</summary>
    public static string? Nearest(string name, IEnumerable<string> known)
    {
        string key = Key(name);
        int allowed = key.Length switch
        {
            < 3 => 0,
            < 7 => 1,
            _ => 2,
        };
        string? nearest = null;
        foreach (string candidate in known)
        {
            string other = Key(candidate);
            if (Math.Abs(other.Length - key.Length) <= allowed && Edits(key, other) is int edits && edits <= allowed)
            {
                (nearest, allowed) = (candidate, edits - 1);
            }
        }

        return nearest;
    }

    /// <summary>As <see cref="Nearest"/>, but "speed" and "speed_mph" are also taken for "speed_kmh".</summary>
    public static string? NearestHeading(string name, IReadOnlyCollection<string> known) =>
        Nearest(name, known)
        ?? known.FirstOrDefault(candidate =>
            Key(candidate.Split('_')[0]) is { Length: > 3 } stem && Key(name).StartsWith(stem, StringComparison.Ordinal)
        );

    /// <summary>The id of the station that has this name, this id but for zeros in front, or nearly this id.</summary>
    public static string? Station(string text, Network network) =>
        network.Stations.FirstOrDefault(station => text.Equals(station.Name, StringComparison.OrdinalIgnoreCase))?.Id
        ?? network.Stations.FirstOrDefault(station => station.Id.TrimStart('0') == text.TrimStart('0'))?.Id
        ?? Nearest(text, network.Stations.Select(station => station.Id));

    /// <summary>Insertions, deletions, changes and swaps of neighbours between two words.</summary>
    private static int Edits(string a, string b)
    {
        int[,] edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                edits[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                            edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
