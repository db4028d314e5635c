using System.Text.Json;

namespace Highball.Formats;

/// <summary>How files spell the members of an enumeration.</summary>
internal static class EnumNames
{
    public static string Of<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());
}
