using System.Runtime.CompilerServices;
using Highball.Operations;

namespace Highball.Occupation;

/// <summary>
/// The trains on one lane's track, in order of entry, and the gaps between them.
/// <para>
/// A new train runs after some of them and before all the rest. Gap k lies between slots k and k + 1. Each slot carries
/// the limits that it and all before it set for a later train, and those that it and all after it set for an earlier
/// one. Neighbours alone would not do: fixed trains may overtake each other, and a headway can reach past an opposing
/// train on a short section.
/// </para>
/// </summary>
internal sealed class TrackOccupation
{
    private const int Far = 1_000_000_000;

    private readonly Separation spacing;
    private Slot[] slots;
    private int count = 2;

    // The slots' entry times again, packed so that a binary search touches few cache lines.
    private int[] entries = [-Far, Far];

    public TrackOccupation(Separation spacing)
    {
        this.spacing = spacing;
        Slot end = new()
        {
            Owner = Owners.Nobody,
            EnterFrom = -Far,
            ExitFrom = -Far,
            EnterBy = Far,
            ExitBy = Far,
        };
        slots = [end with { Enter = -Far, Exit = -Far }, end with { Enter = Far, Exit = Far, EnterFrom = Far }];
    }

    /// <summary>
    /// A lane whose track has these runs on it, in either direction. They may conflict, and none can be removed.
    /// </summary>
    public TrackOccupation(DirectedTrack track, (TimedRun Hop, int Owner)[] runs)
        : this(track.Separation)
    {
        Array.Sort(Array.ConvertAll(runs, run => ((long)run.Hop.Enter << 32) + run.Hop.Exit), runs);
        slots = [slots[0], .. Array.ConvertAll(runs, run => new Slot
            {
                Enter = run.Hop.Enter,
                Exit = run.Hop.Exit,
                Owner = run.Owner,
                IsOpposing = run.Hop.Track != track.Index,
            }), slots[1]];
        (count, entries) = (slots.Length, Array.ConvertAll(slots, slot => slot.Enter));
        for (int at = 1; at < count - 1; at++)
        {
            SetLimitsOnLater(at);
            SetLimitsOnEarlier(count - 1 - at);
        }
    }

    /// <summary>The trains, between two end marks that no search passes.</summary>
    public ReadOnlySpan<Slot> Slots => slots.AsSpan(0, count);

    public TrackOccupation Copy() =>
        new(spacing)
        {
            slots = slots[..count],
            entries = entries[..count],
            count = count,
        };

    /// <summary>The first gap that a train entering at <paramref name="time"/> or later could use.</summary>
    public int FirstGap(int time)
    {
        unchecked
        {
            int[] all = entries;
            int gap = 0;
            for (int length = count - 1; length > 1; )
            {
                int half = length >> 1;
                gap += half & ((all[gap + half] - time) >> 31);
                length -= half;
            }

            return gap;
        }
    }

    /// <summary>
    /// No run that enters at <paramref name="time"/> or later, and takes from <paramref name="least"/> to
    /// <paramref name="most"/>, enters or leaves before these times.
    /// </summary>
    public (int Enter, int Exit) EarliestRun(int time, int least, int most)
    {
        for (int gap = FirstGap(time); ; gap++)
        {
            int enter = Math.Max(Math.Max(time, slots[gap].EnterFrom), slots[gap].ExitFrom - most);
            int exit = Math.Max(enter + least, slots[gap].ExitFrom);
            if (gap == count - 2 || (enter <= slots[gap + 1].EnterBy && exit <= slots[gap + 1].ExitBy))
            {
                return (enter, exit);
            }
        }
    }

    /// <summary>
    /// No run that leaves by <paramref name="time"/>, and takes at least <paramref name="least"/>, enters later than
    /// this.
    /// </summary>
    public int LatestEntry(int time, int least)
    {
        for (int gap = FirstGap(time - least + 1); ; gap--)
        {
            int exit = Math.Min(time, slots[gap + 1].ExitBy);
            int enter = Math.Min(slots[gap + 1].EnterBy, exit - least);
            if (gap == 0 || (enter >= slots[gap].EnterFrom && exit >= slots[gap].ExitFrom))
            {
                return enter;
            }
        }
    }

    public void Add(int enter, int exit, int owner, bool opposing)
    {
        if (count == slots.Length)
        {
            Array.Resize(ref slots, count + (count / 2) + 4);
            Array.Resize(ref entries, slots.Length);
        }

        int at = GapFor(enter, exit, owner) + 1;
        Shift(at, at + 1, count++ - at);
        entries[at] = enter;
        slots[at] = new()
        {
            Enter = enter,
            Exit = exit,
            Owner = owner,
            IsOpposing = opposing,
        };
        SetLimitsOnLater(at);
        SetLimitsOnEarlier(at);
        Spread(at - 1, at + 1);
    }

    public void Remove(int enter, int exit, int owner, bool opposing)
    {
        int at = GapFor(enter, exit, owner) + 1;
        while (slots[at].IsOpposing != opposing)
        {
            at++;
        }

        Shift(at + 1, at, --count - at);
        Spread(at - 1, at);
    }

    public bool Fits(TimedRun run)
    {
        int gap = GapFor(run.Enter, run.Exit, 0);
        int extra = spacing.Margin(run.Exit - run.Enter) - spacing.Headway;
        return IsAfter(slots[gap], run, extra) && IsBefore(slots[gap + 1], run, extra) && !SharesLeg(gap + 1, run);
    }

    /// <summary>
    /// When a hop that fits could enter and leave instead, between the same trains and no more slowly.
    /// </summary>
    public (Interval Entries, Interval Exits) GapAround(TimedRun run)
    {
        int gap = GapFor(run.Enter, run.Exit, 0);
        int extra = spacing.Margin(run.Exit - run.Enter) - spacing.Headway;
        return (
            new(slots[gap].EnterFrom, slots[gap + 1].EnterBy - extra),
            new(slots[gap].ExitFrom + extra, slots[gap + 1].ExitBy)
        );
    }

    /// <summary>Adds the owners of the trains that the hop conflicts with.</summary>
    public void FindConflicts(TimedRun run, List<int> owners)
    {
        int gap = GapFor(run.Enter, run.Exit, 0);
        int extra = spacing.Margin(run.Exit - run.Enter) - spacing.Headway;
        for (int i = gap + 1; SharesLeg(i, run); i++)
        {
            owners.Add(slots[i].Owner);
        }

        for (int i = gap; !IsAfter(slots[i], run, extra); i--)
        {
            (int enterFrom, int exitFrom) = OwnLimitsOnLater(slots[i]);
            if (!IsAfter(new() { EnterFrom = enterFrom, ExitFrom = exitFrom }, run, extra))
            {
                owners.Add(slots[i].Owner);
            }
        }

        for (int i = gap + 1; !IsBefore(slots[i], run, extra); i++)
        {
            (int enterBy, int exitBy) = OwnLimitsOnEarlier(slots[i]);
            if (!IsBefore(new() { EnterBy = enterBy, ExitBy = exitBy }, run, extra))
            {
                owners.Add(slots[i].Owner);
            }
        }
    }

    /// <summary>With no headway, only this keeps two planned trains off one catalogue leg.</summary>
    private bool SharesLeg(int at, TimedRun run) =>
        spacing.HasLegs && slots[at].Enter == run.Enter && slots[at].Exit == run.Exit && !slots[at].IsOpposing;

    private static bool IsAfter(in Slot slot, TimedRun run, int extra) =>
        run.Enter >= slot.EnterFrom && run.Exit >= slot.ExitFrom + extra;

    private static bool IsBefore(in Slot slot, TimedRun run, int extra) =>
        run.Enter <= slot.EnterBy - extra && run.Exit <= slot.ExitBy;

    private void Shift(int from, int to, int length)
    {
        slots.AsSpan(from, length).CopyTo(slots.AsSpan(to));
        entries.AsSpan(from, length).CopyTo(entries.AsSpan(to));
    }

    /// <summary>The owner breaks ties, so that the order never depends on which train was added first.</summary>
    private int GapFor(int enter, int exit, int owner)
    {
        int gap = FirstGap(enter);
        while (
            entries[gap + 1] == enter
            && slots[gap + 1] is var next
            && (next.Exit < exit || (next.Exit == exit && next.Owner < owner))
        )
        {
            gap++;
        }

        return gap;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int EnterFrom, int ExitFrom) OwnLimitsOnLater(in Slot slot) =>
        slot.IsOpposing
            ? (slot.Exit + Clearance(slot), -Far)
            : (slot.Enter + spacing.Margin(slot.Exit - slot.Enter), slot.Exit + spacing.Headway);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int EnterBy, int ExitBy) OwnLimitsOnEarlier(in Slot slot) =>
        slot.IsOpposing
            ? (Far, slot.Enter - Clearance(slot))
            : (slot.Enter - spacing.Headway, slot.Exit - spacing.Margin(slot.Exit - slot.Enter));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Clearance(in Slot slot) => Owners.IsClosure(slot.Owner) ? 0 : spacing.Clearance;

    /// <summary>Carries a change outwards, for as long as it makes a difference.</summary>
    private void Spread(int before, int after)
    {
        while (after < count - 1 && SetLimitsOnLater(after))
        {
            after++;
        }

        while (before > 0 && SetLimitsOnEarlier(before))
        {
            before--;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool SetLimitsOnLater(int at)
    {
        ref Slot slot = ref slots[at];
        (int enterFrom, int exitFrom) = OwnLimitsOnLater(slot);
        enterFrom = Math.Max(enterFrom, slots[at - 1].EnterFrom);
        exitFrom = Math.Max(exitFrom, slots[at - 1].ExitFrom);
        bool changed = enterFrom != slot.EnterFrom || exitFrom != slot.ExitFrom;
        (slot.EnterFrom, slot.ExitFrom) = (enterFrom, exitFrom);
        return changed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool SetLimitsOnEarlier(int at)
    {
        ref Slot slot = ref slots[at];
        (int enterBy, int exitBy) = OwnLimitsOnEarlier(slot);
        (enterBy, exitBy) = (Math.Min(enterBy, slots[at + 1].EnterBy), Math.Min(exitBy, slots[at + 1].ExitBy));
        bool changed = enterBy != slot.EnterBy || exitBy != slot.ExitBy;
        (slot.EnterBy, slot.ExitBy) = (enterBy, exitBy);
        return changed;
    }

    /// <summary>
    /// A train and its limits, all inclusive. Under the distance rule, <c>ExitFrom</c> and <c>EnterBy</c> tighten by
    /// what the new train's own <see cref="Separation.Margin"/> has beyond the headway.
    /// </summary>
    internal struct Slot
    {
        public int Enter;
        public int Exit;
        public int Owner;
        public bool IsOpposing;
        public int EnterFrom;
        public int ExitFrom;
        public int EnterBy;
        public int ExitBy;
    }
}
