namespace Highball.Planning;

/// <summary>
/// How the steps of the feedback divide its time. A share is of the time that is left when its step begins. A grace is
/// the seconds by which a step may run over its deadline.
/// </summary>
internal sealed record FeedbackParameters
{
    public static FeedbackParameters Default { get; } = new();

    /// <summary>The grace for placing rejected requests in the room that the moved trains have left.</summary>
    public double FillRoomGrace { get; init; } = 0.3;
}

/// <summary>
/// The tunables of the locomotives' feedback. Some times are counted in <i>short runs</i>: the time that a short run of
/// the locomotives stage is expected to take.
/// </summary>
internal sealed record LocomotiveFeedbackParameters
{
    public static LocomotiveFeedbackParameters Default { get; } = new();

    /// <summary>The most times that the retiming search runs, each time with another seed.</summary>
    public int MostAttempts { get; init; } = 3;

    /// <summary>The share of the time for the first short run, on the timetable as it stands.</summary>
    public double FirstRunShare { get; init; } = 0.35;

    /// <summary>A later short run is expected to take this many times as long as the first one took.</summary>
    public double ExpectedRunFactor { get; init; } = 1.2;

    /// <summary>A second turn begins only if there is time for so many short runs.</summary>
    public double LeastShortRunsLeft { get; init; } = 2;

    /// <summary>The retiming search leaves time for so many short runs, in which its timetable is judged.</summary>
    public double ShortRunsKeptBack { get; init; } = 1.5;

    /// <summary>The greatest share of the time that the retiming search leaves in that way.</summary>
    public double MostShareKeptBack { get; init; } = 0.5;

    /// <summary>The run that judges a timetable may take the time of so many short runs.</summary>
    public double MostShortRunsToJudge { get; init; } = 2.5;

    /// <summary>The run that judges a timetable may take so many seconds, however quick the first run was.</summary>
    public double LeastSecondsToJudge { get; init; } = 0.3;

    /// <summary>The seconds by which the run that judges a timetable may run over the deadline.</summary>
    public double JudgingGrace { get; init; } = 0.2;
}
