namespace Highball.Model;

/// <summary>What a locomotive does for a while.</summary>
public enum Activity
{
    /// <summary>It hauls a freight train.</summary>
    Haul,

    /// <summary>It travels with a freight train or a light engine, to be somewhere else.</summary>
    Ride,

    /// <summary>It runs on a path of its own.</summary>
    Light,

    /// <summary>It is maintained at a depot.</summary>
    Maintenance,
}

/// <summary>One line of a roster.</summary>
public sealed class Duty
{
    internal Duty(Activity activity, string? train, Station from, Station to, Time start, Time end) =>
        (Activity, Train, From, To, Start, End) = (activity, train, from, to, start, end);

    /// <summary>What the locomotive does.</summary>
    public Activity Activity { get; }

    /// <summary>The id of the freight train or light engine; null for a maintenance.</summary>
    public string? Train { get; }

    /// <summary>Where it joins the train, or is maintained.</summary>
    public Station From { get; }

    /// <summary>Where it leaves the train, or is maintained.</summary>
    public Station To { get; }

    /// <summary>The train's departure from <see cref="From"/>, or the start of the maintenance.</summary>
    public Time Start { get; }

    /// <summary>The train's arrival at <see cref="To"/>, or the end of the maintenance.</summary>
    public Time End { get; }

    /// <summary>The distance covered; known only in a plan that was just made.</summary>
    internal long Metres { get; init; }

    internal int Seconds => End.Seconds - Start.Seconds;
}

/// <summary>All that one locomotive does.</summary>
public sealed class Roster
{
    internal Roster(string locomotive, IReadOnlyList<Duty> duties) => (Locomotive, Duties) = (locomotive, duties);

    /// <summary>The locomotive's id.</summary>
    public string Locomotive { get; }

    /// <summary>Its duties in order of time.</summary>
    public IReadOnlyList<Duty> Duties { get; }

    /// <summary>Its class and its haul, if it has them; known only in a plan that was just made.</summary>
    internal (string? Class, string? Haul) Type { get; init; }

    internal long Seconds(Activity activity) =>
        Duties.Where(duty => duty.Activity == activity).Sum(duty => (long)duty.Seconds);

    internal decimal Km(Activity activity) =>
        Duties.Where(duty => duty.Activity == activity).Sum(duty => duty.Metres) / 1000m;
}
