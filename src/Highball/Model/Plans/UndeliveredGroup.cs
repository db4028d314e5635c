namespace Highball.Model;

/// <summary>The kinds of reason why a wagon group is not delivered.</summary>
public enum UndeliveredReason
{
    /// <summary>
    /// The group's trains can't take it to its destination, or no trains can do so within its window.
    /// </summary>
    Route,

    /// <summary>One of the group's trains does not run.</summary>
    Rejected,

    /// <summary>One of the group's trains has no room for it.</summary>
    Full,

    /// <summary>
    /// The group's time constraints contradict each other, or those of the groups that are delivered.
    /// </summary>
    Contradiction,

    /// <summary>
    /// The group's times could hold on an empty line, but no conflict-free paths were found for them.
    /// </summary>
    Blocked,

    /// <summary>Planning ended before a way to deliver the group, or a reason against one, was found.</summary>
    Undecided,

    /// <summary>One of the group's trains has no locomotive.</summary>
    Unhauled,

    /// <summary>One of the group's trains has no route through a station.</summary>
    Unrouted,
}

/// <summary>A wagon group that is not delivered, and what a planner can do about it.</summary>
public sealed class UndeliveredGroup
{
    internal UndeliveredGroup(string group, UndeliveredReason reason, string explanation)
    {
        Group = group;
        Reason = reason;
        Explanation = explanation;
    }

    /// <summary>Gets the group's id.</summary>
    public string Group { get; }

    /// <summary>Gets the kind of reason.</summary>
    public UndeliveredReason Reason { get; }

    /// <summary>Gets the reason and the remedy, in sentences.</summary>
    public string Explanation { get; }

    /// <summary>The ids of the other groups that have a part in the reason.</summary>
    internal IReadOnlyList<string> Rivals { get; init; } = [];
}
