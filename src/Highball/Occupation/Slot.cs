namespace Highball.Occupation;

/// <summary>A train's or a closure's place in a <see cref="TrackOccupation"/>.</summary>
internal struct Slot(int enter, int exit, int owner, int headway, bool isOpposing)
{
    public readonly int Enter = enter;
    public readonly int Exit = exit;
    public readonly int Owner = owner;

    /// <summary>The headway behind the train.</summary>
    public readonly int Headway = headway;

    /// <summary>Whether the train runs against the direction of the track that holds this slot.</summary>
    public readonly bool IsOpposing = isOpposing;

    /// <summary>The limits that this train and all before it set.</summary>
    public LimitsOnLater OnLater;

    /// <summary>The limits that this train and all after it set.</summary>
    public LimitsOnEarlier OnEarlier;

    /// <summary>Whether this slot comes before a run that enters at the same second.</summary>
    public readonly bool Precedes(int exit, int headway, int owner)
    {
        if (Exit != exit)
        {
            return Exit < exit;
        }

        return Headway != headway ? Headway < headway : Owner < owner;
    }
}

/// <summary>What some trains demand of a train that runs after them.</summary>
/// <param name="EnterFrom">The later train enters no sooner.</param>
/// <param name="ExitFrom">It leaves no sooner.</param>
/// <param name="LeaderExit">The last exit of those trains that run in its direction.</param>
internal readonly record struct LimitsOnLater(int EnterFrom, int ExitFrom, int LeaderExit);

/// <summary>What some trains demand of a train that runs before them, apart from the headway behind it.</summary>
/// <param name="ExitBy">The earlier train leaves no later, for the clearance and the distance rule.</param>
/// <param name="FollowerEntry">The first entry of those trains that run in its direction.</param>
/// <param name="FollowerExit">The first exit of those trains that run in its direction.</param>
internal readonly record struct LimitsOnEarlier(int ExitBy, int FollowerEntry, int FollowerExit);
