using System.Text.Json;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Writes the kinds of values that summaries hold.</summary>
internal static class SummaryJson
{
    /// <summary>Writes a figure's four properties into the current object.</summary>
    public static void WriteFigure(this Utf8JsonWriter json, Figure figure)
    {
        json.WriteDecimal("value", figure.Value);
        json.WriteDecimal("bound", figure.Bound);
        json.WriteString("status", figure.Status);
        json.WriteString("bound_over", figure.BoundOver);
    }

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> items)
    {
        json.WriteStartArray(name);
        foreach (string item in items)
        {
            json.WriteStringValue(item);
        }

        json.WriteEndArray();
    }

    public static void WriteFaults(this Utf8JsonWriter json, string name, IEnumerable<InputFault> faults)
    {
        json.WriteStartArray(name);
        foreach (InputFault fault in faults)
        {
            json.WriteStartObject();
            json.WriteString("code", fault.Code);
            json.WriteString("file", fault.File);
            json.WriteDecimal("row", fault.Row);
            json.WriteString("column", fault.Column);
            json.WriteString("value", fault.Value);
            json.WriteString("message", fault.Message);
            json.WriteString("remedy", fault.Remedy);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    /// <summary>Writes a number in full and without trailing zeros, or null.</summary>
    public static void WriteDecimal(this Utf8JsonWriter json, string name, decimal? value)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(value is null ? "null" : Words.Number(value.Value));
    }
}
