using System.Globalization;
using System.Numerics;
using System.Text.Json;
using System.Text.Json.Serialization;
using Highball.Formats;
using Highball.Model;

namespace Highball.Cli.Report;

/// <summary>Values in the form in which the pages' data has them.</summary>
internal static class JsonValues
{
    /// <summary>The same number without trailing zeros, which JSON would otherwise show.</summary>
    public static decimal Trimmed(decimal value) => decimal.Parse(Words.Number(value), CultureInfo.InvariantCulture);

    public static decimal? Trimmed(decimal? value) => value is decimal known ? Trimmed(known) : null;

    /// <summary>The object that the library writes as <c>summary.json</c>, or a part of that object.</summary>
    public static JsonElement Summary(Action<Utf8JsonWriter> writeProperties) =>
        JsonElement.Parse(PlanSummary.Of(writeProperties).ToBytes());
}

/// <summary>
/// Gives the pages a more exact type for a property than its own: the enumeration whose names a string holds, or the
/// record that describes some ready-made JSON.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class WrittenAsAttribute(Type type) : Attribute
{
    public Type Type => type;
}

/// <summary>A number that is written as null if it is unknown, under a key that may be left out altogether.</summary>
[JsonConverter(typeof(NumberOrNullConverter))]
internal sealed record NumberOrNull(decimal? Value);

internal sealed class NumberOrNullConverter : JsonConverter<NumberOrNull>
{
    public override NumberOrNull Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("The pages' data is only written.");

    public override void Write(Utf8JsonWriter writer, NumberOrNull value, JsonSerializerOptions options) =>
        writer.WriteRawValue(value.Value is decimal known ? Words.Number(known) : "null");
}

/// <summary>A count that is written in full, however many digits it has.</summary>
[JsonConverter(typeof(LargeCountConverter))]
internal sealed record LargeCount(BigInteger Value);

internal sealed class LargeCountConverter : JsonConverter<LargeCount>
{
    public override LargeCount Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("The pages' data is only written.");

    public override void Write(Utf8JsonWriter writer, LargeCount value, JsonSerializerOptions options) =>
        writer.WriteRawValue(value.Value.ToString(CultureInfo.InvariantCulture));
}
