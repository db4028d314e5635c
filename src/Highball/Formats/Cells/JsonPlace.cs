using System.Text.Json;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// A value in a JSON file that knows its path, such as <c>trains[2][0].successors</c>. Each way to read it logs a fault
/// if it is of another kind. A null counts as absent.
/// </summary>
internal sealed class JsonPlace
{
    private readonly string file;
    private readonly FaultLog faults;
    private readonly JsonElement element;
    private readonly JsonPlace? parent;
    private readonly string? key;
    private readonly int index;

    private JsonPlace(string file, FaultLog faults, JsonElement element, JsonPlace? parent, string? key, int index) =>
        (this.file, this.faults, this.element, this.parent, this.key, this.index) = (
            file,
            faults,
            element,
            parent,
            key,
            index
        );

    public bool IsAbsent => element.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null;

    public IEnumerable<string> Keys =>
        element.ValueKind == JsonValueKind.Object ? element.EnumerateObject().Select(property => property.Name) : [];

    private string Path =>
        parent is null ? ""
        : key is null ? $"{parent.Path}[{index}]"
        : $"{parent.Path}.{key}".TrimStart('.');

    public JsonPlace this[string name] =>
        new(
            file,
            faults,
            element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out JsonElement value)
                ? value
                : default,
            this,
            name,
            0
        );

    /// <exception cref="InputException">The bytes are not JSON.</exception>
    public static JsonPlace Parse(string file, byte[] bytes, FaultLog faults)
    {
        try
        {
            return System.Text.Unicode.Utf8.IsValid(bytes)
                ? new(
                    file,
                    faults,
                    JsonElement.Parse(
                        bytes.AsSpan(bytes is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0),
                        new() { AllowDuplicateProperties = false }
                    ),
                    null,
                    null,
                    0
                )
                : throw new JsonException("It is not UTF-8.");
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            throw new InputException(
                new InputFault(
                    "bad-json",
                    file,
                    $"This is not JSON: {e.Message.Split(" LineNumber")[0]}",
                    "Mend it, or export it again."
                )
                {
                    Row = (int?)(e as JsonException)?.LineNumber + 1,
                }
            );
        }
    }

    /// <summary>The same place, after logging a fault if it is absent.</summary>
    public JsonPlace Required()
    {
        if (IsAbsent)
        {
            Error("missing-value", "This is missing.", "Add it.");
        }

        return this;
    }

    /// <summary>The same place, after checking that it is an object, and warning of any other key.</summary>
    public JsonPlace Having(params string[] keys)
    {
        Is(JsonValueKind.Object, "an object");
        foreach (string unknown in Keys.Where(own => !keys.Contains(own)))
        {
            faults.Warn(
                this[unknown]
                    .Fault(
                        "unknown-key",
                        "This key is ignored.",
                        Spelling.Nearest(unknown, keys) is string meant
                            ? $"Did you mean {meant}?"
                            : $"The keys here are {Words.List(keys)}."
                    )
            );
        }

        return this;
    }

    public JsonPlace[] Items() =>
        Is(JsonValueKind.Array, "a list")
            ? [.. element.EnumerateArray().Select((item, at) => new JsonPlace(file, faults, item, this, null, at))]
            : [];

    public string? Text() => Is(JsonValueKind.String, "a text") ? element.GetString() : null;

    public long? WholeNumber(long least, long most)
    {
        if (!Is(JsonValueKind.Number, "a number"))
        {
            return null;
        }

        if (element.TryGetDecimal(out decimal value) && decimal.IsInteger(value) && value >= least && value <= most)
        {
            return (long)value;
        }

        Error(
            "out-of-range",
            "The number is out of range.",
            least <= most ? $"Write a whole one from {least} to {most}." : "There is nothing that it could refer to."
        );
        return null;
    }

    public double? Number(double least, double most)
    {
        if (!Is(JsonValueKind.Number, "a number"))
        {
            return null;
        }

        if (element.TryGetDouble(out double value) && value >= least && value <= most)
        {
            return value;
        }

        Error(
            "out-of-range",
            "The number is out of range.",
            FormattableString.Invariant($"Write one from {least} to {most}.")
        );
        return null;
    }

    public void Error(string code, string message, string remedy) => faults.Error(Fault(code, message, remedy));

    private bool Is(JsonValueKind kind, string noun)
    {
        if (!IsAbsent && element.ValueKind != kind)
        {
            Error("bad-type", $"This must be {noun}.", "Mend it, or export the file again.");
        }

        return element.ValueKind == kind;
    }

    private InputFault Fault(string code, string message, string remedy) =>
        new(code, file, parent is null ? message : $"At {Path}: {message}", remedy)
        {
            Value =
                IsAbsent || element.ValueKind is JsonValueKind.Object or JsonValueKind.Array
                    ? null
                    : element.GetRawText().Trim('"'),
        };
}
