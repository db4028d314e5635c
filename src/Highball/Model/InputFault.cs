namespace Highball.Model;

/// <summary>Something wrong in the user's input: where it is, what it is, and how to mend it.</summary>
public sealed class InputFault
{
    private const int MostCharactersQuoted = 60;

    internal InputFault(string code, string file, string message, string remedy)
    {
        Code = code;
        File = file;
        Message = message;
        Remedy = remedy;
    }

    /// <summary>
    /// Gets the kind of fault, such as <c>unknown-station</c>. Codes stay the same between versions, but messages may
    /// change.
    /// </summary>
    public string Code { get; }

    /// <summary>Gets the file or folder that has the fault.</summary>
    public string File { get; }

    /// <summary>Gets the row as a spreadsheet numbers it, from 1, or null if the fault is not in one row.</summary>
    public int? Row { get; internal init; }

    /// <summary>Gets the column's name, or null if the fault is not in one column.</summary>
    public string? Column { get; internal init; }

    /// <summary>Gets the text of the cell, or null if the fault is not in one cell.</summary>
    public string? Value { get; internal init; }

    /// <summary>Gets a sentence that says what is wrong.</summary>
    public string Message { get; }

    /// <summary>Gets a sentence that says how to mend the fault.</summary>
    public string Remedy { get; }

    /// <summary>Returns the place, the cause, the remedy and the code on one line.</summary>
    public override string ToString()
    {
        string row = Row is null ? "" : $", row {Row}";
        string column = Column is null ? "" : $", column {Column}";
        string value = string.IsNullOrEmpty(Value) ? "" : $", \"{Shortened(Value)}\"";
        return $"{File}{row}{column}{value}: {Message} {Remedy} [{Code}]".ReplaceLineEndings(" ");
    }

    private static string Shortened(string value) =>
        value.Length > MostCharactersQuoted ? value[..MostCharactersQuoted] + "…" : value;
}
