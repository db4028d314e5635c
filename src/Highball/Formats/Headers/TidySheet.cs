using System.Buffers;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// A sheet whose header is matched to a table, and whose cells are freed of the habits of sheets made by hand: a row of
/// units, a header repeated on each page, a dash for a blank, and a train's name on its first row only.
/// </summary>
internal sealed class TidySheet
{
    private const int LongestBlankMark = 3;
    private const int ShortestLine = 3;

    private static readonly SearchValues<char> LineCharacters = SearchValues.Create("-–—=_*~`");
    private static readonly string[] BlankMarks = ["-", "–", "—", "−", "--", "---", "n/a", "N/A"];
    private static readonly string[] PassingMarks = ["|", "…", "..", "..."];
    private static readonly string[] DittoMarks = ["", "\"", "''", "〃", "„", "”", "-\"-", "-//-", "ditto"];

    private readonly TableSchema schema;
    private readonly FaultLog faults;
    private readonly List<SheetRow> rows;

    /// <param name="content">A sheet with at least a header. It is not changed.</param>
    /// <param name="schema">The table that the sheet is.</param>
    /// <param name="faults">Where each assumption is logged.</param>
    public TidySheet(SheetContent content, TableSchema schema, FaultLog faults)
    {
        this.schema = schema;
        this.faults = faults;
        rows = [.. content.Rows];
        Content = content with { Rows = rows };
        Header = MatchHeader();
        if (schema.IsHandMade)
        {
            DropRuledLines();
            DropRepeatedHeaders();
            if (MoveUnitsIntoHeader())
            {
                Header = MatchHeader();
            }
        }

        TidyCells();
        if (schema.IsHandMade && Header.Columns.GetValueOrDefault(GroupColumn) is MatchedColumn names)
        {
            FillNamesDown(names);
        }
    }

    /// <summary>
    /// The header and the rows. Totals and footnotes are still among them; see <see cref="AsideRows"/>.
    /// </summary>
    public SheetContent Content { get; }

    public TableHeader Header { get; }

    /// <summary>Whether a cell holds nothing, or a mark that stands for nothing.</summary>
    public static bool IsBlank(string cell) =>
        cell.Length == 0 || (cell.Length <= LongestBlankMark && BlankMarks.Contains(cell));

    /// <summary>
    /// The column that names the train, or the like, that several rows belong to; blank if there is none.
    /// </summary>
    private string GroupColumn =>
        schema.Name switch
        {
            "timetable" or "movements" => "train",
            "catalogue" => "path",
            "hauls" => "haul",
            "upgrades" => "id",
            "stops" => "request",
            "running_times" or "headways" => "type",
            _ => "",
        };

    private static string CellAt(SheetRow row, int position) => position < row.Cells.Length ? row.Cells[position] : "";

    private TableHeader MatchHeader() => new(rows[0].Cells, schema, rows.Skip(1).Select(row => row.Cells));

    /// <summary>Drops the rows that hold only dashes, or a line such as "=====".</summary>
    private void DropRuledLines()
    {
        SheetRow header = rows[0];
        rows.RemoveAll(row => Array.TrueForAll(row.Cells, IsBlankOrLine) && !ReferenceEquals(row, header));

        static bool IsBlankOrLine(string cell) =>
            IsBlank(cell) || (cell.Length >= ShortestLine && !cell.AsSpan().ContainsAnyExcept(LineCharacters));
    }

    private void DropRepeatedHeaders()
    {
        if (Header.Columns.Count < 2)
        {
            return;
        }

        SheetRow header = rows[0];
        MatchedColumn[] columns = [.. Header.Columns.Values];
        rows.RemoveAll(row => RepeatsHeader(row) && !ReferenceEquals(row, header));

        bool RepeatsHeader(SheetRow row)
        {
            foreach (MatchedColumn column in columns)
            {
                if (CellAt(row, column.Position) != column.Heading)
                {
                    return false;
                }
            }

            return true;
        }
    }

    /// <summary>Turns "Length" above "miles" into the heading "Length (miles)".</summary>
    private bool MoveUnitsIntoHeader()
    {
        if (rows.Count < 2 || !IsRowOfUnits(rows[1]))
        {
            return false;
        }

        string[] headings = [.. rows[0].Cells];
        foreach (MatchedColumn column in Header.Columns.Values)
        {
            string unit = CellAt(rows[1], column.Position).Trim('(', ')', '[', ']');
            MeasureUnit? stated =
                column.FoundBy == ColumnEvidence.OwnName ? MeasureUnit.OfColumn(column.Name) : column.Unit;
            bool addsNothing =
                IsBlank(unit) || (stated is not null && stated == MeasureUnit.Named(Vocabulary.Key(unit)));

            // "Weight" above "t" is the train's mass, and not what the train is worth.
            bool isMass = MeasureUnit.Named(Vocabulary.Key(unit))?.Measure == UnitMeasure.Mass;
            if ((MeasureUnit.OfColumn(column.Name) is not null || (column.Name == "weight" && isMass)) && !addsNothing)
            {
                headings[column.Position] = $"{column.Heading} ({unit})";
            }
        }

        const string Message = "This row is read as the units of the columns.";
        faults.Warn(
            new InputFault("skipped-row", Content.Place, Message, "Put the units in the headings.")
            {
                Row = rows[1].Number,
            }
        );
        rows[0] = rows[0] with { Cells = headings };
        rows.RemoveAt(1);
        return true;
    }

    /// <summary>
    /// A row of units names a unit or a form in a column of numbers or times, and has no number and no id of its own.
    /// </summary>
    private bool IsRowOfUnits(SheetRow row)
    {
        MatchedColumn[] filled = [.. Header.Columns.Values.Where(column => !IsBlank(CellAt(row, column.Position)))];
        if (filled.Length == 0 || filled.Any(column => TableHeader.StartsWithDigit(row.Cells[column.Position])))
        {
            return false;
        }

        MatchedColumn[] measured = Array.FindAll(filled, HoldsNumbers);
        IEnumerable<MatchedColumn> ids = filled.Except(measured).Where(column => schema.Required.Contains(column.Name));
        return measured.Any(NamesUnitOrForm) && ids.All(column => NamesUnitOrForm(column) || IsBracketed(column));

        bool IsBracketed(MatchedColumn column) => row.Cells[column.Position] is ['(' or '[', ..];

        bool NamesUnitOrForm(MatchedColumn column)
        {
            string key = Vocabulary.Key(row.Cells[column.Position]);
            return key.Length == 0 || MeasureUnit.Named(key) is not null || Vocabulary.Has("form", key);
        }
    }

    private bool HoldsNumbers(MatchedColumn column) =>
        MeasureUnit.OfColumn(column.Name) is not null
        || column.Name is "time" or "capacity"
        || Guide.Find(schema.Name, column.Name)?.Kind is ColumnKind.Number or ColumnKind.Time;

    private void TidyCells()
    {
        // A file's name must stay as the disk has it.
        foreach (MatchedColumn column in Header.Columns.Values.Where(column => column.Name != "file"))
        {
            TidyColumn(column);
        }
    }

    private void TidyColumn(MatchedColumn column)
    {
        bool isCallTime = column.Name is "arrival" or "departure";
        bool mayBeBlank =
            isCallTime || column.Name is "value" or "cost" or "column" || !schema.Required.Contains(column.Name);
        bool readsMarks = schema.IsHandMade && mayBeBlank;
        MeasureUnit? unit = schema.IsHandMade ? column.Unit ?? MeasureUnit.OfColumn(column.Name) : null;
        for (int i = 1; i < rows.Count; i++)
        {
            string cell = CellAt(rows[i], column.Position);
            if (cell.Length == 0)
            {
                continue;
            }

            bool mayBeMark = readsMarks && cell.Length <= LongestBlankMark;
            bool isMark = mayBeMark && (IsBlank(cell) || (isCallTime && PassingMarks.Contains(cell)));
            string tidy = isMark ? "" : Spelling.Plain(cell);
            if (unit is not null)
            {
                tidy = WithoutUnit(tidy, unit);
            }

            if (tidy != cell)
            {
                rows[i] = WithCell(rows[i], column.Position, tidy);
            }
        }
    }

    /// <summary>
    /// Turns "14 km" into "14" in a column of kilometres. Any other unit stays, and is reported as a fault.
    /// </summary>
    private static string WithoutUnit(string cell, MeasureUnit unit)
    {
        int length = cell.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        bool endsInUnit =
            length > 0 && length < cell.Length && MeasureUnit.Named(Vocabulary.Key(cell[length..])) == unit;
        return endsInUnit ? cell[..length] : cell;
    }

    /// <summary>
    /// Gives a row with no name the name above it. Below a name that is written on every row, a blank is more likely a
    /// new train whose name was forgotten, so it stays blank and is reported as a fault.
    /// </summary>
    private void FillNamesDown(MatchedColumn column)
    {
        AsideRows asides = new(Header, schema);
        HashSet<SheetRow> titles = new(ReferenceEqualityComparer.Instance);
        List<SheetRow> filled = [];
        SheetRow? named = null;
        bool isRepeated = false;
        for (int i = 1; i < rows.Count; i++)
        {
            SheetRow row = rows[i];
            string name = CellAt(row, column.Position);
            if (named is not null && name == named.Cells[column.Position])
            {
                isRepeated = true;
            }
            else if (!DittoMarks.Contains(name))
            {
                named = row;
                isRepeated = false;
            }
            else if (
                named is not null
                && (!isRepeated || name.Length > 0)
                && FillsOtherColumn(row)
                && !asides.IsAside(row)
            )
            {
                rows[i] = WithCell(row, column.Position, named.Cells[column.Position]);
                filled.Add(rows[i]);

                // A name may have a row to itself, above the rows that it is for.
                if (!FillsOtherColumn(named))
                {
                    titles.Add(named);
                }
            }
        }

        if (filled.Count > 0)
        {
            rows.RemoveAll(titles.Contains);
            WarnOfFilledNames(column, filled);
        }

        bool FillsOtherColumn(SheetRow row) =>
            Header.Columns.Values.Any(other => other != column && CellAt(row, other.Position).Length > 0);
    }

    private static SheetRow WithCell(SheetRow row, int position, string text)
    {
        string[] cells = [.. row.Cells, .. Enumerable.Repeat("", Math.Max(0, position + 1 - row.Cells.Length))];
        cells[position] = text;
        return row with { Cells = cells };
    }

    private void WarnOfFilledNames(MatchedColumn column, List<SheetRow> filled)
    {
        string message =
            $"This row is read as part of {filled[0].Cells[column.Position]}, the {column.Name} above it. "
            + $"The name above is taken for {Words.Count(filled.Count, "row")} in all.";
        faults.Warn(
            new InputFault("filled-down", Content.Place, message, "Write the name on every row to say so.")
            {
                Row = filled[0].Number,
                Column = column.Label,
            }
        );
    }
}
