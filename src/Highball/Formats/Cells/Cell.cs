using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// One cell of a table, which knows its file, row and column. Each method that reads a value from the cell returns null
/// if the cell is blank or faulty, and logs the fault, so a reader can go on and report all faults together.
/// </summary>
internal readonly struct Cell(Table table, int row, string column, string text)
{
    public string Column => column;

    public string Text => text;

    public bool IsBlank => text.Length == 0;

    public string? OptionalText => IsBlank ? null : text;

    public CellKind Kind { get; init; }

    /// <summary>The sheet's column that the cell is in, with its unit; null if the table lacks the column.</summary>
    public MatchedColumn? Matched { get; init; }

    public Notation Notation => table.Notation;

    /// <summary>Returns the same cell, after logging a fault if the cell is blank.</summary>
    public Cell Required()
    {
        if (IsBlank)
        {
            Error("missing-value", "The cell is empty.", "Fill it in, or remove the row.");
        }

        return this;
    }

    /// <summary>Whether the cell holds this word, in any letter case.</summary>
    public bool Says(string word) => text.Equals(word, StringComparison.OrdinalIgnoreCase);

    /// <summary>The same cell without a unit, such as %, at the end of its text.</summary>
    public Cell WithoutUnit(char unit) => WithText(text.TrimEnd(unit).TrimEnd());

    /// <summary>The items of a list such as <c>A|B|C</c>, each as a cell of its own.</summary>
    public List<Cell> Items(char separator = '|')
    {
        const StringSplitOptions Options = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        List<Cell> items = [];
        foreach (string item in text.Split(separator, Options))
        {
            items.Add(WithText(item));
        }

        return items;
    }

    /// <summary>Reads an id that no earlier row has, and adds the id to <paramref name="rowsById"/>.</summary>
    public string? UniqueId(Dictionary<string, int> rowsById)
    {
        if (Required().IsBlank)
        {
            return null;
        }

        if (!rowsById.TryAdd(text, row))
        {
            Error(
                "duplicate-id",
                $"Row {rowsById[text]} has the same {column}.",
                "Rename or remove one of the two rows."
            );
            return null;
        }

        return text;
    }

    /// <summary>Reads a station's id, or a name that only one station has.</summary>
    public Station? Station(Network network)
    {
        const string Code = "unknown-station";
        Station? station = network.FindStationByIdOrName(text);
        if (station is not null || IsBlank)
        {
            return station;
        }

        Station[] namesakes = network.StationsNamed(text);
        if (namesakes.Length > 1)
        {
            string ids = Words.List(namesakes.Select(namesake => namesake.Id));
            Error(Code, $"The stations {ids} share this name.", "Write the id of the one that you mean.");
            return null;
        }

        string? meant = table.Faults.HasRoomFor(Code, table.File) ? Spelling.Station(text, network) : null;
        string remedy = meant is null
            ? "Add the station to the stations table, or correct the id."
            : $"Did you mean {meant}?";
        Error(Code, "No station has this id.", remedy);
        return null;
    }

    /// <summary>Reads the cell as a reference to a row of another table.</summary>
    /// <param name="known">What the other table holds, by id.</param>
    /// <param name="code">The fault's code if the id is unknown.</param>
    /// <param name="noun">What the fault calls one row of the other table.</param>
    /// <param name="tableName">What the fault calls the other table.</param>
    public T? LookUp<T>(Dictionary<string, T> known, string code, string noun, string tableName)
        where T : class
    {
        T? found = known.GetValueOrDefault(text);
        if (found is null && !IsBlank)
        {
            string? meant = table.Faults.HasRoomFor(code, table.File) ? Spelling.Nearest(text, known.Keys) : null;
            string remedy = meant is null
                ? $"Add the {noun} to the {tableName} table, or correct the id."
                : $"Did you mean {meant}?";
            Error(code, $"No {noun} has this id.", remedy);
        }

        return found;
    }

    public bool? YesOrNo()
    {
        if (IsBlank)
        {
            return null;
        }

        if (YesNoWords.Read(text) is bool answer)
        {
            return answer;
        }

        Error("bad-choice", "This is neither yes nor no.", "Write yes or no.");
        return null;
    }

    /// <summary>Reads one of <paramref name="choices"/> by its name, in any letter case and spacing.</summary>
    public T? Choice<T>(T[] choices)
        where T : struct, Enum
    {
        if (IsBlank)
        {
            return null;
        }

        string name = text.Replace("_", "").Replace(" ", "");
        foreach (T choice in choices)
        {
            if (name.Equals(Enum.GetName(choice), StringComparison.OrdinalIgnoreCase))
            {
                return choice;
            }
        }

        string names = string.Join(", ", choices.Select(EnumNames.Of));
        Error("bad-choice", "This is not one of the choices.", $"Write one of: {names}.");
        return null;
    }

    /// <summary>Logs an error at this cell, unless it holds a broken formula, which the table has reported.</summary>
    public void Error(string code, string message, string remedy)
    {
        if (Kind != CellKind.Broken)
        {
            table.Faults.Error(Fault(code, message, remedy));
        }
    }

    public void Warn(string code, string message, string remedy) => table.Faults.Warn(Fault(code, message, remedy));

    private Cell WithText(string otherText) => new(table, row, column, otherText) { Kind = Kind, Matched = Matched };

    private InputFault Fault(string code, string message, string remedy) =>
        new(code, table.File, message, remedy)
        {
            Row = row,
            Column = Matched?.Label ?? column,
            Value = text,
        };
}
