namespace Highball.Model;

/// <summary>
/// The exception that is thrown when the input can't be used, or the output can't be written. No file has been changed.
/// </summary>
public sealed class InputException : Exception
{
    internal InputException(params IReadOnlyList<InputFault> faults)
        : base(string.Join(Environment.NewLine, faults)) => Faults = faults;

    /// <summary>
    /// Gets the faults. There are at most a few with each code, followed by one fault that counts the rest.
    /// </summary>
    public IReadOnlyList<InputFault> Faults { get; }

    /// <summary>What else looked wrong. A misspelt column among these warnings is often the cause of a fault.</summary>
    internal IReadOnlyList<InputFault> Warnings { get; init; } = [];
}
