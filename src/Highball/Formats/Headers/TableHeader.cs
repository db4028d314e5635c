namespace Highball.Formats;

/// <summary>
/// Which heading of a sheet is which column of a table. The user's mapping counts first, then Highball's own names,
/// and then the synonyms in the vocabulary. Each heading serves one column at most.
/// </summary>
internal sealed class TableHeader
{
    private const int RowsSearched = 100;

    /// <summary>How many rows are asked whether they suit a column that was found by a synonym.</summary>
    private const int RowsSampled = 20;

    private readonly string[] headings;
    private readonly TableSchema schema;
    private readonly Dictionary<string, MatchedColumn> columns = [];
    private readonly List<int> freePositions = [];

    /// <param name="headings">The cells of the header.</param>
    /// <param name="schema">The table, with the user's mapping.</param>
    /// <param name="rows">The rows below the header.</param>
    public TableHeader(string[] headings, TableSchema schema, IEnumerable<string[]> rows)
    {
        this.headings = headings;
        this.schema = schema;
        for (int position = 0; position < headings.Length; position++)
        {
            if (headings[position].Length > 0)
            {
                freePositions.Add(position);
            }
        }

        HeadingCount = freePositions.Count;
        MatchMapped();

        // The required columns choose first, so that a column of names may serve for missing ids.
        MatchOwnNames(schema.Required);
        MatchSynonyms(schema.Required, rows: []);
        MatchOwnNames(schema.Columns);
        MatchSynonyms(schema.Columns, rows);
    }

    /// <summary>The columns that were found, by Highball's names.</summary>
    public IReadOnlyDictionary<string, MatchedColumn> Columns => columns;

    /// <summary>How many headings are not blank.</summary>
    public int HeadingCount { get; }

    /// <summary>The columns whose own name heads more than one column of the sheet.</summary>
    public List<string> Repeated { get; } = [];

    /// <summary>The positions of the headings that are no column, and that the mapping does not mention.</summary>
    public IReadOnlyList<int> UnknownPositions => freePositions;

    public IEnumerable<string> Missing => schema.Required.Where(column => !columns.ContainsKey(column));

    /// <summary>
    /// Finds the header: the first of the top rows that names the most columns. Synonyms count only if no row has the
    /// required columns under their own names.
    /// </summary>
    public static HeaderGuess Find(IEnumerable<SheetRow> rows, TableSchema schema)
    {
        HashSet<string> ownKeys = [.. schema.Columns.Select(Spelling.Key)];
        List<SheetRow> topRows = [];
        HeaderGuess best = default;
        bool isComplete = false;
        foreach (SheetRow row in rows.Take(RowsSearched))
        {
            topRows.Add(row);
            HashSet<string> keys = [.. row.Cells.Select(Spelling.Key).Where(ownKeys.Contains)];
            if (keys.Count > best.KnownColumns)
            {
                best = new HeaderGuess(row.Number, keys.Count);
                isComplete = schema.Required.Select(Spelling.Key).All(keys.Contains);
                if (isComplete && NamesOnlyColumns(row, keys.Count))
                {
                    break;
                }
            }
        }

        return isComplete ? best : FindBySynonyms(topRows, schema);
    }

    public Dictionary<string, int> PositionsByColumn() =>
        columns.Values.ToDictionary(column => column.Name, column => column.Position);

    /// <summary>Whether a cell starts as a number or a time does.</summary>
    public static bool StartsWithDigit(string cell) => cell.AsSpan().TrimStart("+-−.,") is [>= '0' and <= '9', ..];

    private static HeaderGuess FindBySynonyms(List<SheetRow> rows, TableSchema schema)
    {
        HeaderGuess best = default;
        foreach (SheetRow row in rows)
        {
            bool hasOtherSeparator = row.Cells.Length == 1 && row.Cells[0].AsSpan().ContainsAny(",;\t|");
            if (hasOtherSeparator)
            {
                continue;
            }

            int known = (schema.Alternatives ?? [schema]).Max(table =>
                new TableHeader(row.Cells, table, rows: []).columns.Count
            );
            if (known > best.KnownColumns)
            {
                best = new HeaderGuess(row.Number, known);
                if (known > 2 && NamesOnlyColumns(row, known))
                {
                    break;
                }
            }
        }

        return best;
    }

    private static bool NamesOnlyColumns(SheetRow row, int knownColumns) =>
        knownColumns > 1 && knownColumns == row.Cells.Count(cell => cell.Length > 0);

    private void MatchMapped()
    {
        foreach (MappedColumn mapped in schema.Mapped)
        {
            int index = freePositions.FindIndex(position => mapped.Names(headings[position]));
            if (index < 0 || (mapped.Column is not null && columns.ContainsKey(mapped.Column)))
            {
                continue;
            }

            if (mapped.Column is null)
            {
                freePositions.RemoveAt(index);
            }
            else
            {
                int position = freePositions[index];
                MeasureUnit? unit = mapped.Unit ?? new HeadingText(headings[position]).UnitFor(mapped.Column);
                Take(mapped.Column, position, ColumnEvidence.Mapping, unit);
            }
        }
    }

    private void MatchOwnNames(string[] wanted)
    {
        Dictionary<string, string> columnsByKey = wanted.ToDictionary(Spelling.Key);
        foreach (int position in freePositions.ToArray())
        {
            if (!columnsByKey.TryGetValue(Spelling.Key(headings[position]), out string? column))
            {
                continue;
            }

            if (!columns.TryGetValue(column, out MatchedColumn? earlier))
            {
                Take(column, position, ColumnEvidence.OwnName, unit: null);
            }
            else if (earlier.FoundBy == ColumnEvidence.OwnName)
            {
                Repeated.Add(column);
                freePositions.Remove(position);
            }
        }
    }

    private void MatchSynonyms(string[] wanted, IEnumerable<string[]> rows)
    {
        if (freePositions.Count == 0 || wanted.All(columns.ContainsKey))
        {
            return;
        }

        Dictionary<int, HeadingText> texts = freePositions.ToDictionary(
            position => position,
            position => new HeadingText(headings[position])
        );
        foreach (string column in wanted.Where(column => !columns.ContainsKey(column)))
        {
            HeadingFit? best = null;
            int bestPosition = 0;
            foreach (int position in freePositions)
            {
                HeadingFit? fit = texts[position].Fit(schema.Name, column);
                if (fit is not null && (best is null || fit.Rank < best.Rank) && Suits(column, position, rows))
                {
                    best = fit;
                    bestPosition = position;
                }
            }

            if (best is not null)
            {
                Take(column, bestPosition, ColumnEvidence.Synonym, best.Unit);
            }
        }
    }

    /// <summary>
    /// Whether the cells could be the column's. A "Category" of IC and RE, or a "Speed" of fast and slow, is a column
    /// of the user's own. One number is enough, so that a slip in another cell is reported as a fault.
    /// </summary>
    private bool Suits(string column, int position, IEnumerable<string[]> rows)
    {
        IEnumerable<string> cells = rows.Select(row => row.ElementAtOrDefault(position) ?? "")
            .Where(cell => cell.Any(char.IsLetterOrDigit) && cell != headings[position]);
        if (column == "kind")
        {
            return cells.Distinct().All(cell => TrainRows.KindNamed(cell) is not null);
        }

        string[] sample = [.. cells.Take(RowsSampled)];
        bool holdsNumbers = Guide.Find(schema.Name, column)?.Kind is ColumnKind.Number or ColumnKind.Time;
        return !holdsNumbers || sample.All(IsUnit) || sample.Any(StartsWithDigit);

        // A column may be empty but for its cell in a row of units.
        static bool IsUnit(string cell) => MeasureUnit.Named(Vocabulary.Key(cell)) is not null;
    }

    private void Take(string column, int position, ColumnEvidence evidence, MeasureUnit? unit)
    {
        freePositions.Remove(position);
        columns[column] = new MatchedColumn(column, position, headings[position], evidence)
        {
            Unit = unit,
            Usual = schema.IsHandMade ? UsualRange.Of(schema.Name, column) : null,
        };
    }
}

/// <summary>The row that is taken for the header, and how many columns of the table that row names.</summary>
internal readonly record struct HeaderGuess(int RowNumber, int KnownColumns);

/// <summary>A row of the mapping table that is about a column.</summary>
/// <param name="Column">Highball's name for the column; null if the column is to be ignored.</param>
/// <param name="Heading">The sheet's name for the column.</param>
/// <param name="Unit">The unit of the cells; null if the heading states it, or it is Highball's.</param>
internal sealed record MappedColumn(string? Column, string Heading, MeasureUnit? Unit)
{
    /// <summary>Whether this is the heading, with or without a unit that a row of units has added to it.</summary>
    public bool Names(string heading)
    {
        string key = Vocabulary.Key(Heading);
        if (key.Length == 0)
        {
            return heading == Heading;
        }

        return Vocabulary.Key(heading) == key || new HeadingText(heading).HasStem(key);
    }
}
