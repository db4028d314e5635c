using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// A value in a JSON file that knows its path, such as <c>trains[2][0].successors</c>. Each method that reads the value
/// logs a fault if the value is of another kind. A null counts as absent.
/// </summary>
internal sealed class JsonPlace
{
    private readonly string file;
    private readonly FaultLog faults;
    private readonly JsonElement element;
    private readonly JsonPlace? parent;

    // The value's key in its parent object, or else its index in its parent list.
    private readonly string? key;
    private readonly int index;

    private JsonPlace(string file, FaultLog faults, JsonElement root)
    {
        this.file = file;
        this.faults = faults;
        element = root;
    }

    private JsonPlace(JsonPlace parent, JsonElement element, string? key, int index)
        : this(parent.file, parent.faults, element)
    {
        this.parent = parent;
        this.key = key;
        this.index = index;
    }

    public bool IsAbsent => element.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null;

    public IEnumerable<string> Keys =>
        element.ValueKind == JsonValueKind.Object ? element.EnumerateObject().Select(property => property.Name) : [];

    private string Path
    {
        get
        {
            if (parent is null)
            {
                return "";
            }

            return key is null ? $"{parent.Path}[{index}]" : $"{parent.Path}.{key}".TrimStart('.');
        }
    }

    /// <summary>The value under a key, which is absent if this value is no object or lacks the key.</summary>
    public JsonPlace this[string name]
    {
        get
        {
            JsonElement value = default;
            if (element.ValueKind == JsonValueKind.Object)
            {
                element.TryGetProperty(name, out value);
            }

            return new JsonPlace(this, value, name, index: 0);
        }
    }

    /// <exception cref="InputException">The bytes are not JSON.</exception>
    public static JsonPlace Parse(string file, byte[] bytes, FaultLog faults)
    {
        if (!Utf8.IsValid(bytes))
        {
            throw NotJson(file, "The text is not UTF-8.", row: null);
        }

        ReadOnlySpan<byte> byteOrderMark = Encoding.UTF8.Preamble;
        ReadOnlySpan<byte> json = bytes.AsSpan(bytes.AsSpan().StartsWith(byteOrderMark) ? byteOrderMark.Length : 0);
        try
        {
            JsonDocumentOptions options = new() { AllowDuplicateProperties = false };
            return new JsonPlace(file, faults, JsonElement.Parse(json, options));
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            // The parser's message ends with a line number that counts from 0, and a fault's row counts from 1.
            string cause = e.Message.Split(" LineNumber")[0];
            throw NotJson(file, cause, row: (int?)(e as JsonException)?.LineNumber + 1);
        }
    }

    /// <summary>Returns the same value, after logging a fault if the value is absent.</summary>
    public JsonPlace Required()
    {
        if (IsAbsent)
        {
            Error("missing-value", "The value is missing.", "Add it.");
        }

        return this;
    }

    /// <summary>Returns the same value, after checking that it is an object and warning of any other keys.</summary>
    public JsonPlace WithKnownKeys(params string[] keys)
    {
        Expect(JsonValueKind.Object, "an object");
        foreach (string unknown in Keys.Where(name => !keys.Contains(name)))
        {
            string remedy = Spelling.Nearest(unknown, keys) is string meant
                ? $"Did you mean {meant}?"
                : $"The keys here are {Words.List(keys)}.";
            faults.Warn(this[unknown].Fault("unknown-key", "This key is ignored.", remedy));
        }

        return this;
    }

    public JsonPlace[] Items()
    {
        if (!Expect(JsonValueKind.Array, "a list"))
        {
            return [];
        }

        return [.. element.EnumerateArray().Select((item, position) => new JsonPlace(this, item, key: null, position))];
    }

    public string? Text() => Expect(JsonValueKind.String, "a text") ? element.GetString() : null;

    public long? WholeNumber(long least, long most)
    {
        if (!Expect(JsonValueKind.Number, "a number"))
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
            least <= most ? $"Write a whole number from {least} to {most}." : "The list that it refers to is empty."
        );
        return null;
    }

    public double? Number(double least, double most)
    {
        if (!Expect(JsonValueKind.Number, "a number"))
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
            FormattableString.Invariant($"Write a number from {least} to {most}.")
        );
        return null;
    }

    public void Error(string code, string message, string remedy) => faults.Error(Fault(code, message, remedy));

    private static InputException NotJson(string file, string cause, int? row)
    {
        InputFault fault = new("bad-json", file, $"This is not JSON: {cause}", "Mend the file, or export it again.")
        {
            Row = row,
        };
        return new InputException(fault);
    }

    /// <summary>Whether the value is of this kind. Another kind is a fault, but an absent value is not.</summary>
    private bool Expect(JsonValueKind kind, string noun)
    {
        if (!IsAbsent && element.ValueKind != kind)
        {
            Error("bad-type", $"This must be {noun}.", "Mend the value, or export the file again.");
        }

        return element.ValueKind == kind;
    }

    private InputFault Fault(string code, string message, string remedy)
    {
        bool isSingleValue = !IsAbsent && element.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array);
        string messageWithPath = parent is null ? message : $"At {Path}: {message}";
        return new InputFault(code, file, messageWithPath, remedy)
        {
            Value = isSingleValue ? element.GetRawText().Trim('"') : null,
        };
    }
}
