using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads a table with the columns key and value, such as the settings or the costs.</summary>
internal static class KeyValueRows
{
    /// <summary>
    /// Yields each known key, spelt as in <paramref name="keys"/>, with the cell of its value. An unknown key gets a
    /// warning, and a repeated key is a fault.
    /// </summary>
    public static IEnumerable<KeyValuePair<string, Cell>> Read(Table? table, TableSchema schema, string[] keys)
    {
        Dictionary<string, int> rowsByKey = [];
        foreach (Row row in table?.Rows ?? [])
        {
            Cell name = row["key"].Required();
            string? key = Array.Find(keys, known => Spelling.Matches(known, name.Text));
            MatchedColumn? guess = key is null ? Guess(row, schema, keys, table!) : null;
            key ??= guess?.Name;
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
                if (guess is not null)
                {
                    string message = $"Highball reads {(guess with { Heading = name.Text }).Reading}.";
                    name.Warn("guessed-setting", message, $"To confirm this, write {key}.");
                }

                Cell value = row["value"];
                MatchedColumn matched = guess ?? value.Matched! with { Name = key, FoundBy = ColumnEvidence.Synonym };
                yield return KeyValuePair.Create(
                    key,
                    value with
                    {
                        Matched = matched with
                        {
                            Heading = value.Matched!.Label,
                            Usual = UsualRange.Of(schema.Name, key),
                        },
                    }
                );
            }
        }
    }

    /// <summary>
    /// The key that a row names by a synonym or in another unit, such as "Headway (s)". Null if there is none, or if
    /// another row has that key under its own name.
    /// </summary>
    private static MatchedColumn? Guess(Row row, TableSchema schema, string[] keys, Table table)
    {
        HeadingText text = new(row["key"].Text);
        foreach (string key in keys)
        {
            if (
                text.Fit(schema.Name, key) is HeadingFit fit
                && !table.Rows.Any(other => Spelling.Matches(other["key"].Text, key))
            )
            {
                return row["value"].Matched! with { Name = key, FoundBy = ColumnEvidence.Synonym, Unit = fit.Unit };
            }
        }

        return null;
    }
}
