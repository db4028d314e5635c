using System.Text.Json;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// The summary of a stored plan, as values under keys such as <c>paths.value</c>. The summary is empty if there is none
/// to read, as in a plan that was written by hand.
/// </summary>
internal sealed class StoredSummary
{
    private static readonly TableSchema Schema = new("summary", ["key", "value"], []);

    private readonly string place;
    private readonly List<SummaryEntry> entries = [];

    private StoredSummary(string place) => this.place = place;

    public bool IsWrittenByHighball => TextOf("generator") == PlanSummary.Generator;

    public string? InputsHash => TextOf("inputs_hash");

    /// <summary>The files that were written with the summary; null if the summary does not list them.</summary>
    public string[]? Files => TextOf("files")?.Split('|');

    /// <summary>Reads the summary in a folder on a disk.</summary>
    public static StoredSummary Read(string folder) =>
        ReadJson(StoredFile.OnDisk(Path.Combine(folder, PlanSummary.FileName)));

    /// <summary>Reads the summary from a workbook's sheet, or else from the JSON file beside the tables.</summary>
    public static StoredSummary Read(TableSource plan)
    {
        if (!plan.IsWorkbook)
        {
            return ReadJson(plan.File(PlanSummary.FileName));
        }

        StoredSummary summary = new(plan.PlaceOf(Schema));
        foreach (SheetRow row in plan.ReadContent(Schema)?.Rows ?? [])
        {
            summary.entries.Add(new SummaryEntry(row.Cells[0], row.Cells.ElementAtOrDefault(1)));
        }

        return summary;
    }

    public static StoredSummary ReadJson(StoredFile? file)
    {
        if (file is null)
        {
            return new StoredSummary("");
        }

        try
        {
            using StreamReader reader = new(new MemoryStream(file.Read(InputLimits.FileBytes)));
            StoredSummary summary = new(file.Place);
            summary.AddFlattened("", JsonElement.Parse(reader.ReadToEnd()));
            return summary;
        }
        catch (Exception e) when (e is InputException or JsonException or InvalidOperationException)
        {
            return new StoredSummary("");
        }
    }

    /// <summary>The summary as a table of keys and values, for the plan's workbook.</summary>
    public OutputFile ToTable() =>
        CsvTableWriter.Write(Schema, entries.Select(entry => new[] { entry.Key, entry.Value }));

    /// <summary>The checksum that a file was written with; null if the summary has none.</summary>
    public string? ChecksumOf(string file) => TextOf($"{PlanChecksums.Key}.{file}");

    public bool HoldsStage(string stage) =>
        entries.Exists(entry => entry.Key == stage || entry.Key.StartsWith(stage + '.', StringComparison.Ordinal));

    /// <summary>Refuses a plan in a later format, and warns of a plan that was made from other tables.</summary>
    public void CheckAgainst(Scenario scenario, FaultLog faults)
    {
        if (int.TryParse(TextOf("format"), out int format) && format > PlanSummary.Format)
        {
            string message = $"The plan has format {format}, and this version reads up to format {PlanSummary.Format}.";
            faults.Error(new InputFault("newer-format", place, message, "Update Highball."));
        }

        if (InputsHash is string hash && !MatchesInputs(hash, scenario))
        {
            const string Message = "The plan was made from other tables than these.";
            faults.Warn(
                new InputFault("other-inputs", place, Message, "The plan is judged by the tables as they are now.")
            );
        }
    }

    /// <summary>
    /// Whether the hash is that of the whole scenario, or that of the tables up to some stage, provided that the plan
    /// holds no later stage.
    /// </summary>
    private bool MatchesInputs(string hash, Scenario scenario)
    {
        int lastStageHeld = scenario.PartHashes.ToList().FindLastIndex(part => HoldsStage(part.Stage));
        return hash == scenario.Hash || scenario.PartHashes.Skip(lastStageHeld).Any(part => part.Hash == hash);
    }

    /// <summary>
    /// Adds a JSON value under a key. An object adds each of its properties, with a dot after the key.
    /// </summary>
    private void AddFlattened(string key, JsonElement element)
    {
        if (element.ValueKind == JsonValueKind.Object && element.GetPropertyCount() > 0)
        {
            foreach (JsonProperty property in element.EnumerateObject())
            {
                AddFlattened(key.Length == 0 ? property.Name : $"{key}.{property.Name}", property.Value);
            }

            return;
        }

        object? value = element.ValueKind switch
        {
            JsonValueKind.Array when key == PlanSummary.WarningsKey => element.GetArrayLength(),
            JsonValueKind.Array => string.Join('|', element.EnumerateArray()),
            JsonValueKind.Number when element.TryGetDecimal(out decimal number) => number,
            JsonValueKind.String or JsonValueKind.Null => element.GetString(),
            _ => element.GetRawText(),
        };
        entries.Add(new SummaryEntry(key, value));
    }

    private string? TextOf(string key) => entries.Find(entry => entry.Key == key)?.Value?.ToString();

    private sealed record SummaryEntry(string Key, object? Value);
}
