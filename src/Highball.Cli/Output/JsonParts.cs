using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Highball.Checking;
using Highball.Formats;

namespace Highball.Cli.Output;

/// <summary>Parts of the JSON that several commands print.</summary>
internal static class JsonParts
{
    public static void WriteObjects<T>(
        this Utf8JsonWriter json,
        string name,
        IEnumerable<T> items,
        Action<T> writeProperties
    )
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            writeProperties(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    /// <summary>Writes a record's properties into the object that is open.</summary>
    public static void WriteProperties<T>(this Utf8JsonWriter json, T record, JsonTypeInfo<T> type)
    {
        foreach (JsonProperty property in JsonSerializer.SerializeToElement(record, type).EnumerateObject())
        {
            property.WriteTo(json);
        }
    }

    /// <summary>A count in full, however large.</summary>
    public static void WriteCount(this Utf8JsonWriter json, string name, System.Numerics.BigInteger count)
    {
        json.WritePropertyName(name);
        json.WriteRawValue($"{count}");
    }

    public static void WriteNumbers(this Utf8JsonWriter json, string name, IEnumerable<int> numbers)
    {
        json.WriteStartArray(name);
        foreach (int number in numbers)
        {
            json.WriteNumberValue(number);
        }

        json.WriteEndArray();
    }

    public static void WriteViolations(this Utf8JsonWriter json, IEnumerable<Violation> violations) =>
        json.WriteObjects("violations", violations, violation =>
        {
            json.WriteString("rule", violation.Rule);
            json.WriteStrings("trains", violation.Trains);
            json.WriteString("group", violation.Group);
            json.WriteString("locomotive", violation.Locomotive);
            json.WriteString("place", violation.Place);
            json.WriteString("start", violation.Start.ToString());
            json.WriteString("end", violation.End.ToString());
            json.WriteString("message", violation.Message);
        });

    /// <summary>The key <c>seconds</c>, to the millisecond.</summary>
    public static void WriteSeconds(this Utf8JsonWriter json, TimeSpan elapsed) =>
        json.WriteNumber("seconds", Math.Round(elapsed.TotalSeconds, 3));
}
