namespace Highball.Model;

/// <summary>The input can't be used, or the output can't be written. Nothing has been changed.</summary>
public sealed class InputException : Exception
{
    internal InputException(params IReadOnlyList<InputFault> faults)
        : base(string.Join(Environment.NewLine, faults)) => Faults = faults;

    /// <summary>The faults, with at most a few of each code and then one that counts the rest.</summary>
    public IReadOnlyList<InputFault> Faults { get; }

    /// <summary>What else looked wrong. A misspelt column here is often the cause of a fault.</summary>
    internal IReadOnlyList<InputFault> Warnings { get; init; } = [];
}
