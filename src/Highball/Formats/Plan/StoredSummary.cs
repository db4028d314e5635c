using System.Text.Json;
using Highball.Model;

namespace Highball.Formats;

/// <summary>A plan's summary as keys such as <c>paths.value</c>, from its JSON or from a workbook's sheet.</summary>
internal sealed class StoredSummary
{
    private static readonly TableSchema Schema = new("summary", ["key", "value"], []);

    private readonly string place;
    private readonly List<(string Key, object? Value)> entries;

    private StoredSummary(string place, IEnumerable<(string, object?)> entries) =>
        (this.place, this.entries) = (place, [.. entries]);

    public bool IsHighballs => Text("generator") == "highball";

    /// <summary>The files that were written with it; null for a plan from before summaries listed them.</summary>
    public string[]? Files => Text("files")?.Split('|');

    public OutputFile Sheet => CsvTableWriter.Write(Schema, entries.Select(entry => new[] { entry.Key, entry.Value }));

    /// <summary>It is empty if there is none to read, as in a plan that was written by hand.</summary>
    public static StoredSummary In(string folder) => Of(StoredFile.OnDisk(Path.Combine(folder, PlanSummary.FileName)));

    /// <inheritdoc cref="In(string)"/>
    public static StoredSummary In(TableSource plan) =>
        plan.IsWorkbook
            ? new(
                plan.PlaceOf(Schema),
                (plan.Rows(Schema)?.Records ?? []).Select(row =>
                    (row.Cells[0], (object?)row.Cells.ElementAtOrDefault(1))
                )
            )
            : Of(plan.File(PlanSummary.FileName));

    public static StoredSummary Of(StoredFile? json)
    {
        try
        {
            using StreamReader? text = json is null ? null : new(new MemoryStream(json.Read(Limits.FileBytes)));
            return new(json?.Place ?? "", text is null ? [] : Flattened("", JsonElement.Parse(text.ReadToEnd())));
        }
        catch (Exception e) when (e is InputException or JsonException or InvalidOperationException)
        {
            return new("", []);
        }
    }

    public bool Holds(string stage) =>
        entries.Exists(entry => entry.Key == stage || entry.Key.StartsWith(stage + '.', StringComparison.Ordinal));

    /// <summary>Refuses a plan in a later format, and warns of one that was made from other tables.</summary>
    public void Compare(Scenario scenario, FaultLog faults)
    {
        if (int.TryParse(Text("format"), out int version) && version > PlanSummary.Format)
        {
            faults.Error(
                new(
                    "newer-format",
                    place,
                    $"The plan has format {version}, and this version reads up to {PlanSummary.Format}.",
                    "Update Highball."
                )
            );
        }

        int lastStage = scenario.PartHashes.ToList().FindLastIndex(part => Holds(part.Stage));
        if (
            Text("inputs_hash") is string hash
            && hash != scenario.Hash
            && !scenario.PartHashes.Skip(lastStage).Any(part => part.Hash == hash)
        )
        {
            faults.Warn(
                new(
                    "other-inputs",
                    place,
                    "The plan was made from other tables than these.",
                    "It is judged by the tables as they are now."
                )
            );
        }
    }

    private static IEnumerable<(string, object?)> Flattened(string key, JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Object when value.GetPropertyCount() > 0 => value
                .EnumerateObject()
                .SelectMany(part => Flattened(key.Length == 0 ? part.Name : $"{key}.{part.Name}", part.Value)),
            JsonValueKind.Array => [(key, string.Join('|', value.EnumerateArray()))],
            JsonValueKind.Number when value.TryGetDecimal(out decimal number) => [(key, number)],
            JsonValueKind.String or JsonValueKind.Null => [(key, value.GetString())],
            _ => [(key, value.GetRawText())],
        };

    private string? Text(string key) => entries.Find(entry => entry.Key == key).Value?.ToString();
}
