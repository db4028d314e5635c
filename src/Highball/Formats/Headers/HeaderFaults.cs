using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Says what is wrong with a header, what was guessed about it, and which of its columns are not read.
/// </summary>
internal sealed class HeaderFaults(SheetContent content, TableHeader header, TableSchema schema, FaultLog faults)
{
    /// <summary>The columns that Highball's own imports write for the reader, and not for a plan.</summary>
    private static readonly (string Table, string Heading)[] RemarksOfImports =
    [
        ("timetable", "trip"),
        ("timetable", "line"),
        ("sections", "meetings"),
    ];

    private readonly SheetRow headerRow = content.Rows[0];

    /// <summary>The headings of the columns that hold something and are not read.</summary>
    public List<string> IgnoredHeadings()
    {
        HashSet<int> read = [.. header.Columns.Values.Select(column => column.Position)];
        List<string> ignored = [];
        foreach ((int position, string heading) in headerRow.Cells.Index())
        {
            if (!read.Contains(position) && (heading.Length > 0 || HoldsAnything(position)))
            {
                ignored.Add(heading.Length > 0 ? heading : $"no. {position + 1}");
            }
        }

        return ignored;
    }

    public void Report()
    {
        foreach (string column in header.Repeated)
        {
            faults.Error(
                FaultAt(column, "duplicate-column", "The column appears twice.", "Remove or rename one of the two.")
            );
        }

        WarnOfSynonyms();
        WarnOfUnknownColumns();
        foreach (MappedColumn mapped in schema.Mapped)
        {
            if (mapped.Column is not null && !headerRow.Cells.Any(mapped.Names))
            {
                string message = $"The mapping takes {mapped.Column} from this column, but the header lacks it.";
                faults.Warn(FaultAt(mapped.Heading, "bad-mapping", message, "Correct the heading or the mapping."));
            }
        }

        string separators = content.Separator is null ? "" : ", between commas, semicolons or tabs";
        string mapping = schema.TakesMapping ? " A mapping table can give them other names." : "";
        foreach (string column in header.Missing)
        {
            string remedy = $"The {schema.Name} table needs {Words.List(schema.Required)}{separators}.{mapping}";
            faults.Error(FaultAt(column, "missing-column", "The header lacks this column.", remedy));
        }
    }

    private void WarnOfSynonyms()
    {
        string[] readings =
        [
            .. header
                .Columns.Values.Where(column => column.FoundBy == ColumnEvidence.Synonym)
                .OrderBy(column => column.Position)
                .Select(column => column.Reading),
        ];
        if (readings.Length > 0)
        {
            string message = $"Highball reads {Words.List(readings, readings.Length)}.";
            string remedy = schema.TakesMapping
                ? "To confirm or change this, list the columns in a mapping table, or use Highball's names and units."
                : "To confirm or change this, use Highball's names and units.";
            faults.Warn(FaultAt(column: null, "guessed-column", message, remedy));
        }
    }

    private void WarnOfUnknownColumns()
    {
        string[] absent = [.. schema.Columns.Where(column => !header.Columns.ContainsKey(column))];
        List<string> others = [];
        foreach (int position in header.UnknownPositions)
        {
            string heading = headerRow.Cells[position];
            if (IsRemark(heading))
            {
                continue;
            }

            if (Spelling.NearestHeading(heading, absent) is string meant)
            {
                faults.Warn(FaultAt(heading, "unknown-column", "This column is ignored.", $"Did you mean {meant}?"));
            }
            else if (schema.IsHandMade && HoldsAnything(position))
            {
                others.Add(heading);
            }
        }

        if (others.Count > 0)
        {
            string message =
                others.Count == 1
                    ? "This column is ignored."
                    : $"The columns {Words.List(others, others.Count)} are ignored.";
            string remedy = schema.TakesMapping
                ? "A row in a mapping table can say what a column is, or that it is meant to be ignored."
                : $"The table's columns are {Words.List(schema.Columns, schema.Columns.Length)}.";
            faults.Warn(FaultAt(others.Count == 1 ? others[0] : null, "unknown-column", message, remedy));
        }
    }

    private bool IsRemark(string heading) =>
        RemarksOfImports.Contains((schema.Name, heading)) || Vocabulary.Has("notes", Vocabulary.Key(heading));

    private bool HoldsAnything(int position) =>
        content.Rows.Skip(1).Any(row => position < row.Cells.Length && row.Cells[position].Length > 0);

    private InputFault FaultAt(string? column, string code, string message, string remedy) =>
        new(code, content.Place, message, remedy) { Row = headerRow.Number, Column = column };
}
