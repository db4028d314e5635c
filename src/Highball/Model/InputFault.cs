namespace Highball.Model;

/// <summary>Something wrong in the user's input: where it is, what it is, and how to mend it.</summary>
public sealed class InputFault
{
    internal InputFault(string code, string file, string message, string remedy) =>
        (Code, File, Message, Remedy) = (code, file, message, remedy);

    /// <summary>The kind of fault, such as <c>unknown-station</c>. Codes are stable; messages are not.</summary>
    public string Code { get; }

    /// <summary>The file or folder.</summary>
    public string File { get; }

    /// <summary>The row as a spreadsheet numbers it, from 1; null if the fault is not in one row.</summary>
    public int? Row { get; internal init; }

    /// <summary>The column's name; null if the fault is not in one column.</summary>
    public string? Column { get; internal init; }

    /// <summary>What the cell holds; null if the fault is not in one cell.</summary>
    public string? Value { get; internal init; }

    /// <summary>What is wrong.</summary>
    public string Message { get; }

    /// <summary>What to do about it.</summary>
    public string Remedy { get; }

    /// <summary>The place, the cause, the remedy and the code on one line.</summary>
    public override string ToString()
    {
        string row = Row is null ? "" : $", row {Row}";
        string column = Column is null ? "" : $", column {Column}";
        string value = string.IsNullOrEmpty(Value) ? "" : $", \"{(Value.Length > 60 ? Value[..60] + "…" : Value)}\"";
        return $"{File}{row}{column}{value}: {Message} {Remedy} [{Code}]".ReplaceLineEndings(" ");
    }
}
