namespace Highball.Model;

/// <summary>The figures and reasons of the locomotives stage. Each bound is a lower one.</summary>
public sealed class LocomotivesResult
{
    internal LocomotivesResult(
        Figure unhauledCount,
        Figure used,
        Figure emptyKm,
        IReadOnlyList<UnhauledTrain> unhauled
    ) => (UnhauledCount, Used, EmptyKm, Unhauled) = (unhauledCount, used, emptyKm, unhauled);

    /// <summary>How many freight trains lack their locomotives.</summary>
    public Figure UnhauledCount { get; }

    /// <summary>How many locomotives have a roster.</summary>
    public Figure Used { get; }

    /// <summary>The kilometres that locomotives ride or run light.</summary>
    public Figure EmptyKm { get; }

    /// <summary>Each freight train that lacks its locomotives, and why.</summary>
    public IReadOnlyList<UnhauledTrain> Unhauled { get; }

    internal IReadOnlyList<Roster> Rosters { get; init; } = [];

    internal IReadOnlyList<Train> LightEngines { get; init; } = [];

    /// <summary>The number of freight trains, fixed and planned.</summary>
    internal int Trains { get; init; }

    internal string Method { get; init; } = "";

    internal long Iterations { get; init; }

    internal TimeSpan Elapsed { get; init; }

    /// <summary>
    /// The share of the time from the first duty to the last that the locomotives used spend hauling.
    /// </summary>
    internal decimal Utilisation =>
        Rosters.Count > 0
        && Rosters.Max(roster => roster.Duties[^1].End.Seconds) - Rosters.Min(roster => roster.Duties[0].Start.Seconds)
            is > 0
                and int span
            ? Math.Round((decimal)Rosters.Sum(roster => roster.Seconds(Activity.Haul)) / span / Rosters.Count, 4)
            : 0;
}

/// <summary>Why a freight train lacks its locomotives.</summary>
public enum UnhauledReason
{
    /// <summary>The fleet has too few locomotives of its classes, even for this train alone.</summary>
    Class,

    /// <summary>Too few of them may run over the whole way between two stations where locomotives can change.</summary>
    Haul,

    /// <summary>None can be there in time.</summary>
    Unreachable,

    /// <summary>Any that could be there would be overdue for maintenance before it could leave the train.</summary>
    Maintenance,

    /// <summary>The locomotives that could haul it are needed for other trains.</summary>
    Busy,
}

/// <summary>A freight train that lacks its locomotives, and what a planner can do about it.</summary>
public sealed class UnhauledTrain
{
    internal UnhauledTrain(string train, UnhauledReason reason, string explanation) =>
        (Train, Reason, Explanation) = (train, reason, explanation);

    /// <summary>The train's id.</summary>
    public string Train { get; }

    /// <summary>The kind of reason.</summary>
    public UnhauledReason Reason { get; }

    /// <summary>The reason and the remedy, in sentences.</summary>
    public string Explanation { get; }
}
