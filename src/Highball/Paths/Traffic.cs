using Highball.Model;

namespace Highball.Paths;

/// <summary>A train that a path conflicts with: on one of its hops, or at the station before that hop.</summary>
internal readonly record struct Clash(int Owner, int Hop, bool IsAtStation)
{
    /// <summary>
    /// Whether the train is no more than another option of the same thing. It then counts as at the origin.
    /// </summary>
    public bool IsOption => Hop == 0 && IsAtStation;
}

/// <summary>
/// Which tracks and stations are held when, and by whom. Several threads may read it, but only one may change it.
/// </summary>
internal sealed class Traffic
{
    private readonly Railway railway;
    private readonly Dictionary<int, int> optionHolders = [];

    /// <summary>An empty line.</summary>
    public Traffic(Railway railway)
    {
        this.railway = railway;
        Lanes = [.. railway.Lanes.Select(lane => new LaneTraffic(lane.Spacing))];
        Stations =
        [
            .. railway.Network.Stations.Select(station =>
                station.Tracks is int tracks ? new StationTraffic(tracks) : null
            ),
        ];
    }

    /// <summary>A line with its closures, and with these trains on it, none of which will move.</summary>
    public Traffic(Railway railway, IEnumerable<Train> trains)
        : this(railway)
    {
        foreach ((int index, Train train) in trains.Index())
        {
            Set(train, Owners.OfFixed(index), present: true);
        }

        foreach ((int index, SectionClosure closure) in railway.Closures.Index())
        {
            Set(closure, Owners.OfClosure(index), present: true);
        }
    }

    public Traffic(Traffic original)
    {
        (railway, optionHolders) = (original.railway, new(original.optionHolders));
        Lanes = [.. original.Lanes.Select(lane => lane.Copy())];
        Stations = [.. original.Stations.Select(station => station?.Copy())];
    }

    public LaneTraffic[] Lanes { get; }

    /// <summary>Null for a station with no limit.</summary>
    public StationTraffic?[] Stations { get; }

    /// <summary>Adds or removes a planned train.</summary>
    public void Set(TimedPath path, int owner, bool present)
    {
        foreach (Hop hop in path.Hops)
        {
            SetRun(railway.Lanes[hop.Lane], hop.Enter, hop.Exit, owner, opposing: false, present);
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
        Hop[] hops = path.Hops;
        for (int i = 1; i < hops.Length; i++)
        {
            SetStay(railway.Lanes[hops[i].Lane].From, new(hops[i - 1].Exit, hops[i].Enter), owner, present);
        }
    }

    /// <summary>A fixed train may run against its track's direction, and may take no time over a section.</summary>
    public void Set(Train train, int owner, bool present)
    {
        IReadOnlyList<Visit> visits = train.Visits;
        for (int i = 0; i + 1 < visits.Count; i++)
        {
            Visit visit = visits[i];
            Lane lane = railway.LaneOf(visit, visits[i + 1]);
            SetRun(
                lane,
                visit.Departure.Seconds,
                visits[i + 1].Arrival.Seconds,
                owner,
                lane.From != visit.Station,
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
            Lane lane in railway.LanesOf(closure.Section).Where(lane => lane.Track == (closure.Track ?? lane.Track))
        )
        {
            SetRun(Lanes[lane.Index], closure.Start.Seconds, closure.End.Seconds, owner, opposing: true, present);
        }
    }

    public bool Fits(TimedPath path)
    {
        Hop[] hops = path.Hops;
        for (int i = 0; i < hops.Length; i++)
        {
            if (
                !Lanes[hops[i].Lane].Fits(hops[i])
                || (i > 0 && StationBefore(hops[i])?.HasRoom(new(hops[i - 1].Exit, hops[i].Enter)) == false)
            )
            {
                return false;
            }
        }

        return path.Option == TimedPath.NoOption || !optionHolders.ContainsKey(path.Option);
    }

    /// <summary>The path's conflicts, in running order. At a full station, every train present counts.</summary>
    public List<Clash> Clashes(TimedPath path)
    {
        List<Clash> clashes = optionHolders.TryGetValue(path.Option, out int holder)
            ? [new(holder, 0, IsAtStation: true)]
            : [];
        List<int> owners = [];
        Hop[] hops = path.Hops;
        for (int i = 0; i < hops.Length; i++)
        {
            if (i > 0 && StationBefore(hops[i])?.HasRoom(new(hops[i - 1].Exit, hops[i].Enter), owners) == false)
            {
                Collect(i, atStation: true);
            }

            Lanes[hops[i].Lane].FindConflicts(hops[i], owners);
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
    public void FindPlannedNear(Hop hop, int seconds, List<int> owners)
    {
        ReadOnlySpan<LaneTraffic.Slot> slots = Lanes[hop.Lane].Slots;
        for (int i = Lanes[hop.Lane].FirstGap(hop.Enter - seconds) + 1; slots[i].Enter <= hop.Exit + seconds; i++)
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

    private StationTraffic? StationBefore(Hop hop) => Stations[railway.Lanes[hop.Lane].From.Index];

    private void SetRun(Lane lane, int enter, int exit, int owner, bool opposing, bool present)
    {
        SetRun(Lanes[lane.Index], enter, exit, owner, opposing, present);
        if (lane.Opposite >= 0)
        {
            SetRun(Lanes[lane.Opposite], enter, exit, owner, !opposing, present);
        }
    }

    private static void SetRun(LaneTraffic lane, int enter, int exit, int owner, bool opposing, bool present)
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
