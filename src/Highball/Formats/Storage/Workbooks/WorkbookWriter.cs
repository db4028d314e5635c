using System.Globalization;
using System.Text.RegularExpressions;
using Highball.Model;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;
using SheetCell = SpreadCheetah.StyledCell;

namespace Highball.Formats;

/// <summary>
/// Writes tables as the sheets of a workbook. Times are durations, and text is stored and formatted as text, so that
/// it is no formula even after it has been edited.
/// </summary>
internal static partial class WorkbookWriter
{
    private const int MostRows = 1_048_575;
    private const int MostCharacters = 32_767;
    private const int RowsMeasured = 200;

    /// <summary>Why a workbook can't hold the file; null if it can.</summary>
    public static string? Obstacle(OutputFile file) =>
        file.Table is not { } table ? $"{file.Name} is no table"
        : table.Rows.Skip(MostRows).Any() ? $"{file.Name} has more rows than a sheet"
        : SheetName(file).Length > 31 || SheetName(file).Any("\\?*[]:'".Contains)
            ? $"{SheetName(file)} can't be a sheet's name"
        : null;

    /// <param name="name">The workbook's file name.</param>
    /// <param name="tables">Files with no <see cref="Obstacle"/>.</param>
    /// <param name="explain">Gives the entry for a sheet's column, which sets its format and its note.</param>
    public static OutputFile Of(
        string name,
        IEnumerable<OutputFile> tables,
        Func<string, string, GuideEntry?>? explain = null
    ) => new(name, stream => Task.Run(() => WriteAsync(stream, tables, explain)).GetAwaiter().GetResult());

    /// <summary>
    /// The first workbook of a process takes a tenth of a second more, which a time limit can't spare at its end.
    /// </summary>
    public static void WarmUp() =>
        Task.Run(() =>
            WriteAsync(
                Stream.Null,
                [
                    CsvTableWriter.Write(
                        "a.csv",
                        ["a", "b", "c", "d"],
                        [
                            ["a", 1m, 1, new Time(1)],
                        ]
                    ),
                ],
                null
            )
        );

    private static string SheetName(OutputFile file) => Path.ChangeExtension(file.Name, null).Replace('/', '.');

    private static async Task WriteAsync(
        Stream stream,
        IEnumerable<OutputFile> tables,
        Func<string, string, GuideEntry?>? explain
    )
    {
        await using Spreadsheet book = await Spreadsheet.CreateNewAsync(stream, new() { DocumentProperties = null });
        StyleId heading = book.AddStyle(new() { Font = { Bold = true } });
        StyleId text = book.AddStyle(StyleOf(ColumnKind.Text));
        StyleId time = book.AddStyle(StyleOf(ColumnKind.Time));
        StyleId number = book.AddStyle(StyleOf(ColumnKind.Number));
        foreach (OutputFile file in tables)
        {
            (string[] header, IEnumerable<object?[]> rows) = file.Table!.Value;
            GuideEntry?[] entries = [.. header.Select(column => explain?.Invoke(SheetName(file), column))];
            await book.StartWorksheetAsync(SheetName(file), Options([header, .. rows.Take(RowsMeasured)], entries));
            await book.AddHeaderRowAsync(header, heading);
            foreach ((int position, GuideEntry? entry) in entries.Index().Where(item => item.Item is not null))
            {
                book.AddNote($"{SpreadsheetUtility.GetColumnName(position + 1)}1", entry!.Note);
            }

            foreach (object?[] row in rows)
            {
                await book.AddRowAsync(Array.ConvertAll(row, CellOf));
            }
        }

        await book.FinishAsync();

        SheetCell CellOf(object? value) =>
            value switch
            {
                null or "" => default,
                string words => new(Escaped(words), text),
                Time instant => new(instant.Seconds / 86_400.0, time),
                decimal exact when (decimal)(double)exact != exact => new(Words.Number(exact), text),
                _ => new(Convert.ToDouble(value, CultureInfo.InvariantCulture), number),
            };
    }

    private static Style StyleOf(ColumnKind kind) =>
        new()
        {
            Format = kind switch
            {
                ColumnKind.Text => NumberFormat.Standard(StandardNumberFormat.Text),
                ColumnKind.Time => NumberFormat.Custom("[h]:mm:ss"),
                _ => NumberFormat.Standard(StandardNumberFormat.General),
            },
        };

    private static WorksheetOptions Options(object?[][] firstRows, GuideEntry?[] entries)
    {
        WorksheetOptions options = new() { FrozenRows = 1 };
        foreach ((int position, GuideEntry? entry) in entries.Index())
        {
            int widest = firstRows.Max(row => $"{row.ElementAtOrDefault(position)}".Length);
            options.Column(position + 1).Width = Math.Clamp(widest + 2, 11, 100);
            options.Column(position + 1).DefaultStyle = entry is null ? null : StyleOf(entry.Kind);
        }

        return options;
    }

    /// <summary>
    /// XML has no control characters. The format spells them _x0001_, so that spelling is escaped too.
    /// </summary>
    private static string Escaped(string text) =>
        Unspeakable()
            .Replace(text.Length > MostCharacters ? text[..MostCharacters] : text, match =>
                $"_x{(int)match.Value[0]:X4}_"
            );

    [GeneratedRegex(@"[\x00-\x08\x0B-\x1F\uFFFE\uFFFF]|_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex Unspeakable();
}
