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

    /// <summary>The table as a file. The rows are enumerated each time that the file is written.</summary>
    public static OutputFile Write(string fileName, string[] header, IEnumerable<object?[]> rows) =>
        new(fileName, stream => WriteRows(stream, rows.Prepend(header))) { Table = new OutputTable(header, rows) };

    /// <summary>A table with the schema's required columns and then its optional columns.</summary>
    public static OutputFile Write(TableSchema schema, IEnumerable<object?[]> rows) =>
        Write(schema.FileName, [.. schema.Required, .. schema.Optional], rows);

    /// <summary>A text as it stands in a row, for tables that are too long to write cell by cell.</summary>
    public static string Field(string text)
    {
        string guarded = FormulaGuard.Protect(text);
        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{guarded.Replace("\"", "\"\"")}\"" : guarded;
    }

    private static void WriteRows(Stream stream, IEnumerable<object?[]> rows)
    {
        using StreamWriter text = new(
            stream,
            new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
            leaveOpen: true
        );
        using CsvWriter csv = new(text, new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n" });
        foreach (object?[] row in rows)
        {
            foreach (object? cell in row)
            {
                string field = Format(cell);
                csv.WriteField(field, shouldQuote: field.AsSpan().ContainsAny(NeedQuotes));
            }

            csv.NextRecord();
        }
    }

    private static string Format(object? cell) =>
        cell switch
        {
            string text => FormulaGuard.Protect(text),
            decimal number => Words.Number(number),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };
}
