using System.Text.Json;
using Highball.Model;

namespace Highball.Formats;

/// <summary>A plan as one workbook: a sheet for its summary, and one for each table.</summary>
internal static class PlanWorkbook
{
    public static OutputFile[] Sheets(IEnumerable<OutputFile> files, Action<Utf8JsonWriter> writeSummary) =>
        [
            StoredSummary.Of(StoredFile.InMemory("", PlanSummary.Of(writeSummary).ToBytes())).Sheet,
            .. files.Where(file => file.Table is not null),
        ];

    /// <summary>A place for the workbook on its own, where only an earlier plan is replaced.</summary>
    /// <exception cref="InputException">It can't be written, or would overwrite something else.</exception>
    public static SingleFile At(string path) => new(path, IsPlan);

    private static bool IsPlan(string path)
    {
        try
        {
            TableSource source = TableSource.Open(path, TableSchema.Timetable, new());
            return source.IsWorkbook && StoredSummary.In(source).IsHighballs && !source.Has(TableSchema.Stations);
        }
        catch (InputException)
        {
            return false;
        }
    }
}
