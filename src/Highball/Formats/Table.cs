using Highball.Model;

namespace Highball.Formats;

/// <summary>A table whose header has been matched to a schema.</summary>
internal sealed class Table
{
    private readonly Dictionary<string, int> positions;
    private readonly List<Record> records;
    private readonly List<Row> rows = [];
    private readonly bool hasSemicolons;
    private bool? hasDecimalCommas;

    private Table(
        string file,
        Dictionary<string, int> positions,
        List<Record> records,
        bool hasSemicolons,
        FaultLog faults
    ) =>
        (File, this.positions, this.records, this.hasSemicolons, Faults) = (
            file,
            positions,
            records,
            hasSemicolons,
            faults
        );

    public string File { get; }

    public FaultLog Faults { get; }

    public IReadOnlyList<Row> Rows => rows;

    /// <summary>
    /// Whether a mark before exactly three digits may separate thousands: a comma unless the file has semicolons, as
    /// files with decimal commas do, and a point if the file has decimal commas.
    /// </summary>
    public bool MaySeparateThousands(char mark) =>
        mark == ','
            ? !hasSemicolons
            : hasDecimalCommas ??=
                hasSemicolons
                && records.Exists(record =>
                    record.Cells.Any(cell =>
                        cell.Split(',') is [[.., >= '0' and <= '9'], [>= '0' and <= '9', ..]]
                        && !cell.Any(char.IsLetter)
                    )
                );

    /// <summary>Takes the first record as the header. Returns null after logging why it is no table.</summary>
    public static Table? Create(
        string file,
        TableSchema schema,
        List<Record> records,
        bool hasSemicolons,
        FaultLog faults
    )
    {
        if (records.Count == 0)
        {
            faults.Error(
                new(
                    "empty-table",
                    file,
                    "The file is empty.",
                    $"Start it with the header {string.Join(',', schema.Required)}."
                )
            );
            return null;
        }

        Record header = records[0];
        if (MatchColumns(file, schema, header, faults) is not { } positions)
        {
            return null;
        }

        Table table = new(file, positions, records, hasSemicolons, faults);
        foreach (Record record in records.Skip(1))
        {
            if (
                record.Cells.Length > header.Cells.Length
                && Array.FindIndex(record.Cells, header.Cells.Length, cell => cell.Length > 0) is >= 0 and int extra
            )
            {
                faults.Error(
                    new(
                        "extra-cells",
                        file,
                        "The row has more cells than the header.",
                        "Put quotation marks round a cell that holds the separator, or name the column."
                    )
                    {
                        Row = record.Row,
                        Value = record.Cells[extra],
                    }
                );
            }

            table.rows.Add(new(table, record));
        }

        return table;
    }

    /// <summary>The column's position in a record, or -1 if the table lacks it.</summary>
    public int PositionOf(string column) => positions.GetValueOrDefault(column, -1);

    private static Dictionary<string, int>? MatchColumns(
        string file,
        TableSchema schema,
        Record header,
        FaultLog faults
    )
    {
        int errorsBefore = faults.ErrorCount;
        Dictionary<string, string> known = schema.Columns.ToDictionary(Spelling.Key);
        Dictionary<string, int> positions = [];
        List<string> unknown = [];
        foreach ((int position, string heading) in header.Cells.Index())
        {
            if (!known.TryGetValue(Spelling.Key(heading), out string? column))
            {
                unknown.Add(heading);
            }
            else if (!positions.TryAdd(column, position))
            {
                faults.Error(
                    At(column, "duplicate-column", "The column appears twice.", "Remove or rename one of them.")
                );
            }
        }

        string[] absent = [.. schema.Columns.Where(column => !positions.ContainsKey(column))];
        foreach (string heading in unknown)
        {
            if (Spelling.NearestHeading(heading, absent) is string meant)
            {
                faults.Warn(At(heading, "unknown-column", "This column is ignored.", $"Did you mean {meant}?"));
            }
        }

        foreach (string column in schema.Required.Intersect(absent))
        {
            faults.Error(
                At(
                    column,
                    "missing-column",
                    "The header lacks this column.",
                    $"The {schema.Name} table needs {Words.List(schema.Required)}, between commas, semicolons or tabs."
                )
            );
        }

        return faults.ErrorCount > errorsBefore ? null : positions;

        InputFault At(string column, string code, string message, string remedy) =>
            new(code, file, message, remedy) { Row = header.Row, Column = column };
    }
}
