namespace Highball.Planning;

/// <summary>
/// How the steps of the feedback divide its time. A share is of the time that is left when its step begins. A grace is
/// the seconds by which a step may run over its deadline.
/// </summary>
internal sealed record FeedbackParameters
{
    public static FeedbackParameters Default { get; } = new();

    /// <summary>The share for the locomotives, if the stations give feedback too. Otherwise they take all.</summary>
    public double LocomotivesShare { get; init; } = 0.8;

    /// <summary>The share for the stations, if the locomotives get a second turn. Otherwise they take all.</summary>
    public double StationsShare { get; init; } = 0.6;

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

/// <summary>The tunables of the stations' feedback.</summary>
internal sealed record StationFeedbackParameters
{
    public static StationFeedbackParameters Default { get; } = new();

    /// <summary>The minutes by which a train in trouble is moved, in the order in which they are tried.</summary>
    public IReadOnlyList<int> ShiftMinutes { get; init; } = [2, -2, 5, -5, 10, -10, 20, -20, 40, -40, 80, -80];

    /// <summary>The most rounds for each shift. A train may get into trouble only after others have moved.</summary>
    public int RoundsPerShift { get; init; } = 2;

    /// <summary>The share of the time that is left which one short run of the stations stage may take.</summary>
    public double ShortRunShare { get; init; } = 0.25;

    /// <summary>The iterations that a short run gets at each station, however few calls there are.</summary>
    public int ShortRunIterations { get; init; } = 20;

    /// <summary>The further iterations that a short run gets for each call at the busiest station.</summary>
    public int ShortRunIterationsPerCall { get; init; } = 4;
}
