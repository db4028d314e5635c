using Highball.Model;
using Highball.Operations;

namespace Highball.Occupation;

/// <summary>A train that a path conflicts with: on one of its hops, or at the station before that hop.</summary>
internal readonly record struct Conflict(int Owner, int Run, bool IsAtStation)
{
    /// <summary>
    /// Whether the train is no more than another option of the same thing. It then counts as at the origin.
    /// </summary>
    public bool IsOption => Run == 0 && IsAtStation;
}

/// <summary>
/// Which tracks and stations are held when, and by whom. Several threads may read it, but only one may change it.
/// </summary>
internal sealed class Traffic
{
    private readonly OperatingModel model;
    private readonly Dictionary<int, int> optionHolders = [];

    /// <summary>An empty line.</summary>
    public Traffic(OperatingModel model)
    {
        this.model = model;
        Tracks = [.. model.Tracks.Select(track => new TrackOccupation(track.Separation))];
        Stations =
        [
            .. model.Network.Stations.Select(station =>
                station.Tracks is int tracks ? new StationOccupation(tracks) : null
            ),
        ];
    }

    /// <summary>A line with its closures, and with these trains on it, none of which will move.</summary>
    public Traffic(OperatingModel model, IEnumerable<Train> trains)
        : this(model)
    {
        foreach ((int index, Train train) in trains.Index())
        {
            Set(train, Owners.OfFixed(index), present: true);
        }

        foreach ((int index, SectionClosure closure) in model.Closures.Index())
        {
            Set(closure, Owners.OfClosure(index), present: true);
        }
    }

    public Traffic(Traffic original)
    {
        (model, optionHolders) = (original.model, new(original.optionHolders));
        Tracks = [.. original.Tracks.Select(lane => lane.Copy())];
        Stations = [.. original.Stations.Select(station => station?.Copy())];
    }

    public TrackOccupation[] Tracks { get; }

    /// <summary>Null for a station with no limit.</summary>
    public StationOccupation?[] Stations { get; }

    /// <summary>Adds or removes a planned train.</summary>
    public void Set(TimedPath path, int owner, bool present)
    {
        foreach (TimedRun run in path.Runs)
        {
            SetRun(model.Tracks[run.Track], run.Enter, run.Exit, owner, opposing: false, present);
        }

        SetStays(path, owner, present);
        if (path.Option == TimedPath.NoOption)
        {
            return;
        }

        // While a move is undone, an option's old holder may be back before the new one has gone.
        if (present)
        {
            optionHolders[path.Option] = owner;
        }
        else if (optionHolders.GetValueOrDefault(path.Option, Owners.Nobody) == owner)
        {
            optionHolders.Remove(path.Option);
        }
    }

    /// <summary>Adds or removes a planned train at its stations only.</summary>
    public void SetStays(TimedPath path, int owner, bool present)
    {
        TimedRun[] hops = path.Runs;
        for (int i = 1; i < hops.Length; i++)
        {
            SetStay(model.Tracks[hops[i].Track].From, new(hops[i - 1].Exit, hops[i].Enter), owner, present);
        }
    }

    /// <summary>A fixed train may run against its track's direction, and may take no time over a section.</summary>
    public void Set(Train train, int owner, bool present)
    {
        IReadOnlyList<Visit> visits = train.Visits;
        for (int i = 0; i + 1 < visits.Count; i++)
        {
            Visit visit = visits[i];
            DirectedTrack track = model.TrackOf(visit, visits[i + 1]);
            SetRun(
                track,
                visit.Departure.Seconds,
                visits[i + 1].Arrival.Seconds,
                owner,
                track.From != visit.Station,
                present
            );
            int from = visit.Arrival.Seconds + (WasAlreadyThere(visits, i) ? 1 : 0);
            if (i > 0 && from <= visit.Departure.Seconds)
            {
                SetStay(visit.Station, new(from, visit.Departure.Seconds), owner, present);
            }
        }
    }

    /// <summary>A closure is like an opposing train that needs no clearance.</summary>
    public void Set(SectionClosure closure, int owner, bool present)
    {
        foreach (
            DirectedTrack track in model
                .TracksOf(closure.Section)
                .Where(track => track.Number == (closure.Track ?? track.Number))
        )
        {
            SetRun(Tracks[track.Index], closure.Start.Seconds, closure.End.Seconds, owner, opposing: true, present);
        }
    }

    public bool Fits(TimedPath path)
    {
        TimedRun[] hops = path.Runs;
        for (int i = 0; i < hops.Length; i++)
        {
            if (
                !Tracks[hops[i].Track].Fits(hops[i])
                || (i > 0 && StationBefore(hops[i])?.HasRoom(new(hops[i - 1].Exit, hops[i].Enter)) == false)
            )
            {
                return false;
            }
        }

        return path.Option == TimedPath.NoOption || !optionHolders.ContainsKey(path.Option);
    }

    /// <summary>The path's conflicts, in running order. At a full station, every train present counts.</summary>
    public List<Conflict> Conflicts(TimedPath path)
    {
        List<Conflict> clashes = optionHolders.TryGetValue(path.Option, out int holder)
            ? [new(holder, 0, IsAtStation: true)]
            : [];
        List<int> owners = [];
        TimedRun[] hops = path.Runs;
        for (int i = 0; i < hops.Length; i++)
        {
            if (i > 0 && StationBefore(hops[i])?.HasRoom(new(hops[i - 1].Exit, hops[i].Enter), owners) == false)
            {
                Collect(i, atStation: true);
            }

            Tracks[hops[i].Track].FindConflicts(hops[i], owners);
            Collect(i, atStation: false);
        }

        return clashes;

        void Collect(int hop, bool atStation)
        {
            // A station lists its trains in the order that they were added, which differs from copy to copy.
            owners.Sort();
            foreach (int owner in owners)
            {
                clashes.Add(new(owner, hop, atStation));
            }

            owners.Clear();
        }
    }

    /// <summary>Adds the planned trains that enter the hop's track within so many seconds of it.</summary>
    public void FindPlannedNear(TimedRun run, int seconds, List<int> owners)
    {
        ReadOnlySpan<TrackOccupation.Slot> slots = Tracks[run.Track].Slots;
        for (int i = Tracks[run.Track].FirstGap(run.Enter - seconds) + 1; slots[i].Enter <= run.Exit + seconds; i++)
        {
            if (Owners.IsPlanned(slots[i].Owner))
            {
                owners.Add(slots[i].Owner);
            }
        }
    }

    /// <summary>A train that leaves a station and is back within the second is still one train there.</summary>
    private static bool WasAlreadyThere(IReadOnlyList<Visit> visits, int visit)
    {
        for (int earlier = visit - 1; earlier > 0 && visits[earlier].Departure == visits[visit].Arrival; earlier--)
        {
            if (visits[earlier].Station == visits[visit].Station)
            {
                return true;
            }
        }

        return false;
    }

    private StationOccupation? StationBefore(TimedRun run) => Stations[model.Tracks[run.Track].From.Index];

    private void SetRun(DirectedTrack track, int enter, int exit, int owner, bool opposing, bool present)
    {
        SetRun(Tracks[track.Index], enter, exit, owner, opposing, present);
        if (track.Opposite >= 0)
        {
            SetRun(Tracks[track.Opposite], enter, exit, owner, !opposing, present);
        }
    }

    private static void SetRun(TrackOccupation lane, int enter, int exit, int owner, bool opposing, bool present)
    {
        if (present)
        {
            lane.Add(enter, exit, owner, opposing);
        }
        else
        {
            lane.Remove(enter, exit, owner, opposing);
        }
    }

    private void SetStay(Station station, Interval stay, int owner, bool present)
    {
        if (present)
        {
            Stations[station.Index]?.Add(stay, owner);
        }
        else
        {
            Stations[station.Index]?.Remove(stay, owner);
        }
    }
}
