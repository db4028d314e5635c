using System.Text.Json;
using Highball.Model;

namespace Highball.Formats;

/// <summary>A plan as one workbook: a sheet for the summary, and a sheet for each table.</summary>
internal static class PlanWorkbook
{
    /// <summary>The summary as a table of keys and values, and then those of the files that are tables.</summary>
    public static OutputFile[] Sheets(IEnumerable<OutputFile> files, Action<Utf8JsonWriter> writeSummary)
    {
        StoredFile json = StoredFile.InMemory("", PlanSummary.Of(writeSummary).ToBytes());
        return [StoredSummary.ReadJson(json).ToTable(), .. files.Where(file => file.Table is not null)];
    }

    /// <summary>The destination of a workbook on its own, where only an earlier plan may be replaced.</summary>
    /// <exception cref="InputException">The path can't be written, or holds something else.</exception>
    public static SingleFile Destination(string path) => new(path, IsPlan);

    private static bool IsPlan(string path)
    {
        try
        {
            TableSource source = TableSource.Open(path, TableSchema.Timetable, new FaultLog());
            return source.IsWorkbook
                && StoredSummary.Read(source).IsWrittenByHighball
                && !source.Has(TableSchema.Stations);
        }
        catch (InputException)
        {
            return false;
        }
    }
}
