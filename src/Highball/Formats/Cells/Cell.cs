using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// One cell, which knows its place. Each way to read it gives null if the cell is blank or faulty, and logs the fault.
/// </summary>
internal readonly struct Cell(Table table, int row, string column, string text)
{
    public string Text => text;

    public bool IsBlank => text.Length == 0;

    public string? OptionalText => IsBlank ? null : text;

    public CellKind Kind { get; init; }

    public Notation Notation => table.Notation;

    /// <summary>The same cell, after logging a fault if it is blank.</summary>
    public Cell Required()
    {
        if (IsBlank)
        {
            Error("missing-value", "The cell is empty.", "Fill it in, or remove the row.");
        }

        return this;
    }

    public Cell Without(char unit) => new(table, row, column, text.TrimEnd(unit).TrimEnd()) { Kind = Kind };

    /// <summary>The items of a list such as <c>A|B|C</c>, each as a cell of its own.</summary>
    public List<Cell> Items(char separator = '|')
    {
        List<Cell> items = [];
        foreach (
            string item in text.Split(separator, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        )
        {
            items.Add(new(table, row, column, item) { Kind = Kind });
        }

        return items;
    }

    /// <summary>An id that no earlier row in <paramref name="rowsById"/> has; it is added there.</summary>
    public string? NewId(Dictionary<string, int> rowsById)
    {
        if (Required().IsBlank)
        {
            return null;
        }

        if (!rowsById.TryAdd(text, row))
        {
            Error("duplicate-id", $"Row {rowsById[text]} has the same {column}.", "Rename or remove one of them.");
            return null;
        }

        return text;
    }

    public Station? Station(Network network)
    {
        const string Code = "unknown-station";
        Station? station = network.FindStation(text);
        if (station is null && !IsBlank)
        {
            string? meant = table.Faults.HasRoomFor(Code, table.File) ? Spelling.Station(text, network) : null;
            Error(
                Code,
                "No station has this id.",
                meant is null ? "Add it to the stations table, or correct it."
                    : (text + meant).Any(c => c is >= '\u0300' and <= '\u036F')
                        ? $"Its accents are stored in another way than in {meant}; copy the id from the stations table."
                    : $"Did you mean {meant}?"
            );
        }

        return station;
    }

    /// <summary>The row of another table that has this id.</summary>
    public T? Among<T>(Dictionary<string, T> known, string code, string noun, string tableName)
        where T : class
    {
        T? found = known.GetValueOrDefault(text);
        if (found is null && !IsBlank)
        {
            string? meant = table.Faults.HasRoomFor(code, table.File) ? Spelling.Nearest(text, known.Keys) : null;
            Error(
                code,
                $"No {noun} has this id.",
                meant is null ? $"Add it to the {tableName} table, or correct it." : $"Did you mean {meant}?"
            );
        }

        return found;
    }

    public bool? YesOrNo()
    {
        bool? answer = text.ToLowerInvariant() switch
        {
            "yes"
            or "y"
            or "true"
            or "1"
            or "x"
            or "х"
            or "✓"
            or "ja"
            or "wahr"
            or "oui"
            or "vrai"
            or "да"
            or "истина" => true,
            "no" or "n" or "false" or "0" or "nein" or "falsch" or "non" or "faux" or "нет" or "ложь" => false,
            _ => null,
        };
        if (answer is null && !IsBlank)
        {
            Error("bad-choice", "This is neither yes nor no.", "Write yes or no.");
        }

        return answer;
    }

    /// <summary>One of <paramref name="choices"/>, by its name in any letter case and spacing.</summary>
    public T? Choice<T>(T[] choices)
        where T : struct, Enum
    {
        if (IsBlank)
        {
            return null;
        }

        foreach (T choice in choices)
        {
            if (text.Replace("_", "").Replace(" ", "").Equals(Enum.GetName(choice), StringComparison.OrdinalIgnoreCase))
            {
                return choice;
            }
        }

        Error(
            "bad-choice",
            "This is not one of the choices.",
            $"Write one of: {string.Join(", ", choices.Select(Names.Of))}."
        );
        return null;
    }

    /// <summary>A broken formula has had its fault already.</summary>
    public void Error(string code, string message, string remedy)
    {
        if (Kind != CellKind.Broken)
        {
            table.Faults.Error(Fault(code, message, remedy));
        }
    }

    public void Warn(string code, string message, string remedy) => table.Faults.Warn(Fault(code, message, remedy));

    private InputFault Fault(string code, string message, string remedy) =>
        new(code, table.File, message, remedy)
        {
            Row = row,
            Column = column,
            Value = text,
        };
}
