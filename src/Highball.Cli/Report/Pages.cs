using System.Text.Json;

namespace Highball.Cli.Report;

/// <summary>The pages that <c>web/</c> builds, each of which is filled with its data.</summary>
internal static class Pages
{
    /// <param name="stream">Where the page goes.</param>
    /// <param name="name">The page, such as <c>report</c>.</param>
    /// <param name="writeProperties">Writes the properties of its data's one object.</param>
    public static void Write(Stream stream, string name, Action<Utf8JsonWriter> writeProperties)
    {
        using Stream resource = typeof(Pages).Assembly.GetManifestResourceStream($"{name}.html")!;
        byte[] page = new byte[resource.Length];
        resource.ReadExactly(page);
        ReadOnlySpan<byte> marker = "\"PAGE_DATA\""u8;
        int at = page.AsSpan().IndexOf(marker);
        stream.Write(page.AsSpan(0, at));

        // The writer's default encoder escapes < and &, so no name can end the element that holds the data.
        using (Utf8JsonWriter json = new(stream))
        {
            json.WriteStartObject();
            writeProperties(json);
            json.WriteEndObject();
        }

        stream.Write(page.AsSpan(at + marker.Length));
    }
}
