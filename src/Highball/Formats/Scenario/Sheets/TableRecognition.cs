namespace Highball.Formats;

/// <summary>
/// Tells from its header which table a sheet is. Every table whose required columns are there competes, and the one
/// with the most columns wins. The tables of plans and layouts compete too, so that a plan's rosters are not taken for
/// closures.
/// </summary>
internal sealed class TableRecognition
{
    private const int PointsPerColumn = 10;
    private const int PointsPerOwnName = 1;
    private const int PointsForSheetName = 35;

    /// <summary>Sections with ids and capacities have all the columns of structures, and are far more common.</summary>
    private const int PointsForSections = 5;

    /// <summary>Fewer required columns than this, such as id and station, are found in many unrelated tables.</summary>
    private const int LeastTellingColumns = 3;

    /// <summary>A shorter word for a table must be a whole word of a sheet's name.</summary>
    private const int LeastLengthInsideName = 5;

    /// <summary>Tables that Highball writes, or reads for another purpose. Only their own headings count.</summary>
    private static readonly TableSchema[] Foreign =
    [
        TableSchema.Connections,
        TableSchema.Itineraries,
        TableSchema.Rosters,
        TableSchema.StationRoutes,
        new("fleet", ["locomotive", "station", "start", "end", "haul_km"], ["class", "haul", "haul_h", "light_km"]),
        new("nodes", ["id", "side_a", "side_b"], TableSchema.Nodes.Optional.Except(["side_a", "side_b"]).ToArray()),
        TableSchema.Tracks,
        TableSchema.Signals,
        TableSchema.Speeds,
        TableSchema.Movements,
    ];

    private readonly TableSchema[] tables;

    public TableRecognition(MappingTable mapping)
    {
        tables = [.. ScenarioFiles.Schemas.Select(mapping.Apply)];
        AnyTable = new TableSchema("", [], []) { Alternatives = [.. tables, .. Foreign] };
    }

    /// <summary>A schema with which to find the header of a sheet that could be any table.</summary>
    public TableSchema AnyTable { get; }

    /// <summary>
    /// The table that a sheet's name suggests, such as the timetable for "Fahrplan 2026"; null for none.
    /// </summary>
    public TableSchema? SuggestedBy(string name) =>
        Array.Find(tables, table => NearlyNames(name, table)) ?? Array.Find(tables, table => Suggests(name, table));

    /// <summary>The table that a sheet is, which may be none of a scenario's; null if the header shows none.</summary>
    public TableSchema? Recognise(string name, SheetContent content)
    {
        TableSchema? best = null;
        int mostPoints = 0;
        foreach (TableSchema table in AnyTable.Alternatives!)
        {
            int points = Points(name, content, table);
            if (points > mostPoints)
            {
                best = table;
                mostPoints = points;
            }
        }

        return best;
    }

    public static TableHeader HeaderOf(SheetContent content, TableSchema table) =>
        new(content.Rows[0].Cells, table, content.Rows.Skip(1).Select(row => row.Cells));

    private static bool NearlyNames(string name, TableSchema table) =>
        Spelling.NearestHeading(name, [table.Name]) is not null;

    private static bool Suggests(string name, TableSchema table)
    {
        List<string> words = Vocabulary.WordsOf(name);
        string key = string.Concat(words);
        return NearlyNames(name, table) || Vocabulary.KeysOf(table.Name).Append(Spelling.Key(table.Name)).Any(IsInName);

        bool IsInName(string word) =>
            word.Length >= LeastLengthInsideName ? key.Contains(word, StringComparison.Ordinal) : words.Contains(word);
    }

    /// <summary>Settings and costs have the same header, so their keys must tell them apart.</summary>
    private static bool HasKnownKey(SheetContent content, TableHeader header, TableSchema table)
    {
        int position = header.Columns["key"].Position;
        return content
            .Rows.Skip(1)
            .Any(row =>
                position < row.Cells.Length
                && Guide.Find(table.Name, row.Cells[position]) is GuideEntry entry
                && !table.Required.Contains(entry.Column)
            );
    }

    private int Points(string name, SheetContent content, TableSchema table)
    {
        TableHeader header = HeaderOf(content, table);
        if (header.Missing.Any())
        {
            return 0;
        }

        bool isSuggested = Suggests(name, table);
        bool isConvincing = table.TakesMapping
            ? isSuggested || IsConvincing(name, content, header, table)
            : table.Required.All(column => header.Columns[column].FoundBy == ColumnEvidence.OwnName);
        if (!isConvincing)
        {
            return 0;
        }

        int ownNames = header.Columns.Values.Count(column => column.FoundBy != ColumnEvidence.Synonym);
        return (header.Columns.Count * PointsPerColumn)
            + (ownNames * PointsPerOwnName)
            + (isSuggested ? PointsForSheetName : 0)
            + (table.Name == TableSchema.Sections.Name ? PointsForSections : 0);
    }

    /// <summary>Whether a header shows the table although the sheet's name does not.</summary>
    private bool IsConvincing(string name, SheetContent content, TableHeader header, TableSchema table)
    {
        if (table.Required.Length >= LeastTellingColumns)
        {
            return true;
        }

        if (header.Columns.ContainsKey("key"))
        {
            return HasKnownKey(content, header, table);
        }

        int found = header.Columns.Count;
        if (found >= LeastTellingColumns)
        {
            return found * 2 >= header.HeadingCount;
        }

        return found == header.HeadingCount && SuggestedBy(name) is null;
    }
}
