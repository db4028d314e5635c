using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads a table with the columns key and value, such as the settings or the costs.</summary>
internal static class KeyValueRows
{
    /// <summary>
    /// Yields each known key, spelt as in <paramref name="keys"/>, with the cell of its value. An unknown key gets a
    /// warning, and a repeated key is a fault.
    /// </summary>
    public static IEnumerable<KeyValuePair<string, Cell>> Read(Table? table, string[] keys)
    {
        Dictionary<string, int> rowsByKey = [];
        foreach (Row row in table?.Rows ?? [])
        {
            Cell name = row["key"].Required();
            string? key = Array.Find(keys, known => Spelling.Matches(known, name.Text));
            if (key is null)
            {
                string remedy = Spelling.NearestHeading(name.Text, keys) is string meant
                    ? $"Did you mean {meant}?"
                    : $"The settings are {Words.List(keys, keys.Length)}.";
                name.Warn("unknown-setting", "This setting is ignored.", remedy);
            }
            else if (!rowsByKey.TryAdd(key, row.Number))
            {
                name.Error(
                    "duplicate-id",
                    $"Row {rowsByKey[key]} has the same setting.",
                    "Remove one of the two rows."
                );
            }
            else
            {
                yield return KeyValuePair.Create(key, row["value"]);
            }
        }
    }
}
