using Highball.Model;

namespace Highball.Checking;

/// <summary>One breach of one rule.</summary>
public sealed class Violation
{
    internal Violation(string rule, IReadOnlyList<string> trains, string place, Time start, Time end, string message) =>
        (Rule, Trains, Place, Start, End, Message) = (rule, trains, place, start, end, message);

    /// <summary>The rule's stable name, such as <c>headway</c>.</summary>
    public string Rule { get; }

    /// <summary>The trains that break it.</summary>
    public IReadOnlyList<string> Trains { get; }

    /// <summary>The locomotive that breaks it; null if the rule is not about one.</summary>
    public string? Locomotive { get; internal init; }

    /// <summary>The wagon group that breaks it; null if the rule is not about one.</summary>
    public string? Group { get; internal init; }

    /// <summary>A station's id, or a section as <c>A–B</c>; empty if the breach has no place.</summary>
    public string Place { get; }

    /// <summary>The first instant concerned.</summary>
    public Time Start { get; }

    /// <summary>The last instant concerned.</summary>
    public Time End { get; }

    /// <summary>What happens, with the trains, the place and the times, and what the rule asks.</summary>
    public string Message { get; }

    /// <summary>The rule and the message.</summary>
    public override string ToString() => $"{Rule}: {Message}";

    internal static Violation At(string rule, Train train, Visit visit, string message) =>
        new(rule, [train.Id], visit.Station.Id, visit.Arrival, visit.Departure, message);
}
