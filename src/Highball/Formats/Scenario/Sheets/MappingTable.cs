using Highball.Model;

namespace Highball.Formats;

/// <summary>The user's word on which sheet is which table, and which heading is which column.</summary>
internal sealed class MappingTable
{
    /// <summary>The word, in place of a table or a column, for what is meant to be ignored.</summary>
    private const string Ignore = "ignore";

    private const string Code = "bad-mapping";

    private readonly Dictionary<string, List<MappedColumn>> columnsByTable = [];

    /// <param name="table">The mapping table; null if the scenario has none.</param>
    public MappingTable(Table? table)
    {
        foreach (Row row in table?.Rows ?? [])
        {
            ReadRow(row);
        }
    }

    public static MappingTable None { get; } = new(null);

    /// <summary>The rows that are about whole sheets or files.</summary>
    public List<MappedSheet> Sheets { get; } = [];

    /// <summary>The mapping in a sheet, if there is one, without its faults.</summary>
    public static MappingTable Of(SheetContent? sheet) =>
        new(sheet is null ? null : Table.Create(sheet, None.Apply(TableSchema.Mapping), new FaultLog()));

    /// <summary>Whether a sheet reads as a mapping with rows and without a fault.</summary>
    public static bool IsSound(SheetContent? sheet)
    {
        FaultLog faults = new();
        MappingTable mapping = new(sheet is null ? null : Table.Create(sheet, None.Apply(TableSchema.Mapping), faults));
        return faults.ErrorCount == 0 && mapping.Sheets.Count + mapping.columnsByTable.Count > 0;
    }

    /// <summary>One of a scenario's tables, as this user writes it.</summary>
    public TableSchema Apply(TableSchema schema) =>
        schema with
        {
            IsHandMade = true,
            TakesMapping = true,
            Mapped = columnsByTable.GetValueOrDefault(schema.Name) ?? [],
        };

    private static string? ReadName(Cell cell, string[] names, string noun)
    {
        string? name = Array.Find(names, known => Spelling.Matches(known, cell.Text));
        if (name is null)
        {
            string remedy = Spelling.NearestHeading(cell.Text, names) is string meant
                ? $"Did you mean {meant}?"
                : $"Write {Ignore}, or one of {Words.List(names, names.Length)}.";
            cell.Error(Code, $"There is no such {noun}.", remedy);
        }

        return name;
    }

    private static MeasureUnit? ReadUnit(Cell cell, string column)
    {
        if (cell.IsBlank)
        {
            return null;
        }

        UnitMeasure? measure = MeasureUnit.OfColumn(column)?.Measure;
        MeasureUnit? unit = MeasureUnit.Named(Vocabulary.Key(cell.Text));
        if (unit is not null && unit.Measure == measure)
        {
            return unit;
        }

        IEnumerable<string> names = MeasureUnit
            .All.Where(other => other.Measure == measure)
            .Select(other => other.Name);
        string remedy = measure is null ? "Leave the cell blank." : $"Write one of {Words.List(names)}.";
        cell.Error(Code, $"The column {column} can't be given in this unit.", remedy);
        return null;
    }

    private void ReadRow(Row row)
    {
        Cell source = row["source"].Required();
        if (row["table"].Required().IsBlank || source.IsBlank)
        {
            return;
        }

        if (row["table"].Says(Ignore))
        {
            Sheets.Add(new MappedSheet(Table: null, source));
            return;
        }

        string? table = ReadName(row["table"], [.. ScenarioFiles.Schemas.Select(schema => schema.Name)], "table");
        if (Array.Find(ScenarioFiles.Schemas, schema => schema.Name == table) is not TableSchema mapped)
        {
            return;
        }

        if (row["column"].IsBlank)
        {
            Sheets.Add(new MappedSheet(mapped, source));
        }
        else if (row["column"].Says(Ignore))
        {
            Add(mapped, new MappedColumn(Column: null, source.Text, Unit: null), source);
        }
        else if (ReadName(row["column"], mapped.Columns, $"column in {mapped.Name}") is string column)
        {
            Add(mapped, new MappedColumn(column, source.Text, ReadUnit(row["unit"], column)), source);
        }
    }

    private void Add(TableSchema table, MappedColumn mapped, Cell source)
    {
        columnsByTable.TryAdd(table.Name, []);
        List<MappedColumn> columns = columnsByTable[table.Name];
        if (columns.Exists(other => other.Heading == mapped.Heading || (other.Column ?? "") == mapped.Column))
        {
            source.Error(Code, "An earlier row maps the same column.", "Remove one of the two rows.");
        }

        columns.Add(mapped);
    }
}

/// <summary>A row of the mapping table that is about a whole sheet or file.</summary>
/// <param name="Table">The table that the sheet is; null if the sheet is to be ignored.</param>
/// <param name="Source">The cell that names the sheet.</param>
internal sealed record MappedSheet(TableSchema? Table, Cell Source);
