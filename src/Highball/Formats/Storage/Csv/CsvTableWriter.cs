using System.Buffers;
using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Writes a table as UTF-8 CSV. A cell is a text, a time, a number, or null for a blank.</summary>
internal static class CsvTableWriter
{
    // Some spreadsheets split on semicolons and tabs, which would let a formula start inside an unquoted cell.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    public static OutputFile Write(string fileName, string[] header, IEnumerable<object?[]> rows) =>
        new(fileName, stream =>
        {
            using StreamWriter text = new(stream, new UTF8Encoding(false), leaveOpen: true);
            using CsvWriter csv = new(text, new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n" });
            foreach (object?[] row in rows.Prepend(header))
            {
                foreach (object? cell in row)
                {
                    string field = Format(cell);
                    csv.WriteField(field, field.AsSpan().ContainsAny(NeedQuotes));
                }

                csv.NextRecord();
            }
        }) { Table = (header, rows) };

    /// <summary>A table with the schema's columns, the required ones first.</summary>
    public static OutputFile Write(TableSchema schema, IEnumerable<object?[]> rows) =>
        Write(schema.FileName, [.. schema.Required, .. schema.Optional], rows);

    /// <summary>Trains in the form that scenarios and plans share.</summary>
    public static OutputFile Timetable(IEnumerable<Train> trains) =>
        Write(
            TableSchema.Timetable.FileName,
            ["train", "kind", "station", "arrival", "departure", "track"],
            trains.SelectMany(train =>
                train.Visits.Select(visit =>
                    new object?[]
                    {
                        train.Id,
                        Names.Of(train.Kind),
                        visit.Station.Id,
                        visit.Arrival,
                        visit.Departure,
                        visit.Track,
                    }
                )
            )
        );

    /// <summary>A text as it stands in a row, for tables that are too long to write cell by cell.</summary>
    public static string Field(string text) =>
        text.AsSpan().ContainsAny(NeedQuotes)
            ? $"\"{FormulaGuard.Protect(text).Replace("\"", "\"\"")}\""
            : FormulaGuard.Protect(text);

    private static string Format(object? cell) =>
        cell switch
        {
            string text => FormulaGuard.Protect(text),
            decimal number => Words.Number(number),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };
}
