using Highball.Model;

namespace Highball.Formats;

/// <summary>A table whose header has been matched to a schema.</summary>
internal sealed class Table
{
    private readonly Dictionary<string, int> positions;
    private readonly List<Row> rows = [];

    private Table(Grid grid, Dictionary<string, int> positions, FaultLog faults) =>
        (File, this.positions, Faults, Notation) = (
            grid.Place,
            positions,
            faults,
            Notation.Of(grid, [.. positions.Values])
        );

    public string File { get; }

    public FaultLog Faults { get; }

    public IReadOnlyList<Row> Rows => rows;

    public Notation Notation { get; }

    /// <summary>Takes the first record as the header. Returns null after logging why it is no table.</summary>
    public static Table? Create(Grid grid, TableSchema schema, FaultLog faults)
    {
        if (grid.Records is not [Record header, ..])
        {
            faults.Error(
                new(
                    "empty-table",
                    grid.Place,
                    "It is empty.",
                    $"Start it with the header {string.Join(',', schema.Required)}."
                )
            );
            return null;
        }

        if (MatchColumns(grid, schema, header, faults) is not { } positions)
        {
            return null;
        }

        Table table = new(grid, positions, faults);
        foreach (Record record in grid.Records.Skip(1))
        {
            if (
                record.Cells.Length > header.Cells.Length
                && Array.FindIndex(record.Cells, header.Cells.Length, cell => cell.Length > 0) is >= 0 and int extra
            )
            {
                faults.Error(
                    new(
                        "extra-cells",
                        grid.Place,
                        "The row has more cells than the header.",
                        "Put quotation marks round a cell that holds the separator, or name the column."
                    )
                    {
                        Row = record.Row,
                        Value = record.Cells[extra],
                    }
                );
            }

            // A note beside the table makes no row of it.
            if (table.HoldsAnything(record))
            {
                table.rows.Add(new(table, record));
            }
        }

        return table;
    }

    /// <summary>The column's position in a record, or -1 if the table lacks it.</summary>
    public int PositionOf(string column) => positions.GetValueOrDefault(column, -1);

    /// <summary>Whether a known column is filled in. Logs any whose formula has no result.</summary>
    private bool HoldsAnything(Record record)
    {
        bool holds = false;
        foreach ((string column, int position) in positions)
        {
            holds |= position < record.Cells.Length && record.Cells[position].Length > 0;
            if (record.KindAt(position) == CellKind.Broken)
            {
                Faults.Error(
                    new(
                        "bad-formula",
                        File,
                        "The formula failed, or was never calculated.",
                        "Mend it in a spreadsheet program, and save the workbook from there."
                    )
                    {
                        Row = record.Row,
                        Column = column,
                        Value = record.Cells[position],
                    }
                );
            }
        }

        return holds;
    }

    private static Dictionary<string, int>? MatchColumns(Grid grid, TableSchema schema, Record header, FaultLog faults)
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
                    $"The {schema.Name} table needs {Words.List(schema.Required)}{(grid.Separator is null ? "" : ", between commas, semicolons or tabs")}."
                )
            );
        }

        return faults.ErrorCount > errorsBefore ? null : positions;

        InputFault At(string column, string code, string message, string remedy) =>
            new(code, grid.Place, message, remedy) { Row = header.Row, Column = column };
    }
}
