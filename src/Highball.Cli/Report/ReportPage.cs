using System.Text.Json;
using Highball.Formats;
using Highball.Model;

namespace Highball.Cli.Report;

/// <summary>A plan's <c>report.html</c>: the page that <c>web/</c> builds, with the plan's data inside it.</summary>
internal static class ReportPage
{
    public static OutputFile Of(PlanResult result, string title) => new(PlanFolder.ReportName, stream =>
        {
            ReadOnlySpan<byte> marker = "\"REPORT_DATA\""u8;
            ReadOnlySpan<byte> page = Template();
            int at = page.IndexOf(marker);
            stream.Write(page[..at]);

            // The writer's default encoder escapes < and &, so no name can end the element that holds the data.
            using (Utf8JsonWriter json = new(stream))
            {
                ReportData.Write(json, result, title);
            }

            stream.Write(page[(at + marker.Length)..]);
        });

    private static byte[] Template()
    {
        using Stream resource = typeof(ReportPage).Assembly.GetManifestResourceStream(PlanFolder.ReportName)!;
        byte[] bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }
}
