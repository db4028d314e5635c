using Highball.Model;
using Highball.Operations;

namespace Highball.Occupation;

/// <summary>
/// Which tracks and stations are held when, and by whom. Several threads may read it, but only one may change it.
/// </summary>
internal sealed class Traffic
{
    private readonly Dictionary<int, int> optionOwners;

    private Traffic(OperatingModel model)
    {
        Model = model;
        optionOwners = [];
        Tracks = Array.ConvertAll(model.Tracks, track => new TrackOccupation(model, track));
        Stations =
        [
            .. model.Resources.All.Select(resource =>
                resource is null ? null : new StationOccupation(resource.Capacity)
            ),
        ];
    }

    private Traffic(Traffic original)
    {
        Model = original.Model;
        optionOwners = new Dictionary<int, int>(original.optionOwners);
        Tracks = Array.ConvertAll(original.Tracks, track => track.Copy());
        Stations = Array.ConvertAll(original.Stations, station => station?.Copy());
    }

    public OperatingModel Model { get; }

    /// <summary>By directed track.</summary>
    public TrackOccupation[] Tracks { get; }

    /// <summary>
    /// By the number of each of the <see cref="StationResources"/>, so a station's index gives its tracks. It is null
    /// for a station whose tracks have no limit.
    /// </summary>
    public StationOccupation?[] Stations { get; }

    /// <summary>A railway with no trains and no closures.</summary>
    public static Traffic Empty(OperatingModel model) => new(model);

    /// <summary>A railway with its closures, and with these trains on it, none of which will move.</summary>
    public static Traffic OfFixedTrains(OperatingModel model, IEnumerable<Train> trains)
    {
        Traffic traffic = new(model);
        foreach ((int position, Train train) in trains.Index())
        {
            traffic.Set(train, Owners.OfFixedTrain(position), present: true);
        }

        foreach ((int position, SectionClosure closure) in model.Closures.Index())
        {
            traffic.Set(closure, Owners.OfClosure(position), present: true);
        }

        return traffic;
    }

    public Traffic Copy() => new(this);

    /// <summary>Adds or removes a planned train.</summary>
    public void Set(TimedPath path, int owner, bool present)
    {
        foreach (TimedRun run in path.Runs)
        {
            SetRun(run, path.Rules, owner, isOpposing: false, present);
        }

        SetStays(path, owner, present);
        if (path.Option == TimedPath.NoOption)
        {
            return;
        }

        // While a move is undone, an option's old owner may be back before the new one has gone.
        if (present)
        {
            optionOwners[path.Option] = owner;
        }
        else if (optionOwners.GetValueOrDefault(path.Option, Owners.Nobody) == owner)
        {
            optionOwners.Remove(path.Option);
        }
    }

    /// <summary>Adds or removes a planned train at its stations only.</summary>
    public void SetStays(TimedPath path, int owner, bool present) => Set(path.Claims, owner, present);

    /// <summary>
    /// Adds or removes a train whose times are given. It may run against its track's direction, and may take no time
    /// over a section.
    /// </summary>
    public void Set(Train train, int owner, bool present)
    {
        TrainRules rules = Model.RulesFor(train);
        IReadOnlyList<Visit> visits = train.Visits;
        for (int i = 0; i + 1 < visits.Count; i++)
        {
            Visit visit = visits[i];
            DirectedTrack track = Model.TrackOf(visit, visits[i + 1]);
            TimedRun run = new(track.Index, visit.Departure.Seconds, visits[i + 1].Arrival.Seconds);
            SetRun(run, rules, owner, isOpposing: track.From != visit.Station, present);
        }

        Set(StationClaims.Of(train, rules), owner, present);
    }

    /// <summary>Adds or removes a closure, which is like an opposing train that needs no clearance.</summary>
    public void Set(SectionClosure closure, int owner, bool present)
    {
        foreach (DirectedTrack track in Model.TracksOf(closure.Section))
        {
            if (closure.Track is null || closure.Track == track.Number)
            {
                TimedRun period = new(track.Index, closure.Start.Seconds, closure.End.Seconds);
                SetSlot(Tracks[track.Index], period, owner, track.Separation.LeastHeadway, isOpposing: true, present);
            }
        }
    }

    public bool Fits(TimedPath path)
    {
        foreach (TimedRun run in path.Runs)
        {
            if (!Tracks[run.Track].Fits(run, path.Rules))
            {
                return false;
            }
        }

        foreach (StationClaim claim in path.Claims)
        {
            if (claim.NeedsRoom && !Stations[claim.Resource]!.HasRoom(claim.Period))
            {
                return false;
            }
        }

        return path.Option == TimedPath.NoOption || !optionOwners.ContainsKey(path.Option);
    }

    /// <summary>The path's conflicts, in running order. At a full station, every train present counts.</summary>
    public List<Conflict> Conflicts(TimedPath path)
    {
        List<Conflict> conflicts = [];
        if (optionOwners.TryGetValue(path.Option, out int optionOwner))
        {
            conflicts.Add(new Conflict(optionOwner, Run: 0, ConflictPlace.Option));
        }

        List<int> owners = [];
        TimedRun[] runs = path.Runs;
        StationClaim[] claims = path.Claims;
        int nextClaim = 0;
        for (int visit = 0; visit <= runs.Length; visit++)
        {
            for (; nextClaim < claims.Length && claims[nextClaim].Visit == visit; nextClaim++)
            {
                StationClaim claim = claims[nextClaim];
                if (claim.NeedsRoom && !Stations[claim.Resource]!.HasRoom(claim.Period, owners))
                {
                    MoveOwnersToConflicts(Math.Min(visit, runs.Length - 1), PlaceOf(claim), claim);
                }
            }

            if (visit < runs.Length)
            {
                Tracks[runs[visit].Track].FindConflicts(runs[visit], path.Rules, owners);
                MoveOwnersToConflicts(visit, ConflictPlace.Track, claim: null);
            }
        }

        return conflicts;

        void MoveOwnersToConflicts(int run, ConflictPlace place, StationClaim? claim)
        {
            // A station lists its trains in the order that they were added, which differs from copy to copy.
            owners.Sort();
            foreach (int owner in owners)
            {
                conflicts.Add(new Conflict(owner, run, place) { Claim = claim });
            }

            owners.Clear();
        }
    }

    /// <summary>
    /// Adds the owners of the planned trains that enter the run's track within so many seconds of it.
    /// </summary>
    public void FindPlannedNear(TimedRun run, int seconds, List<int> owners)
    {
        TrackOccupation track = Tracks[run.Track];
        ReadOnlySpan<Slot> slots = track.Slots;
        for (int i = track.FirstGap(run.Enter - seconds) + 1; slots[i].Enter <= run.Exit + seconds; i++)
        {
            if (Owners.IsPlanned(slots[i].Owner))
            {
                owners.Add(slots[i].Owner);
            }
        }
    }

    private static ConflictPlace PlaceOf(StationClaim claim) =>
        claim.Kind switch
        {
            ClaimKind.Track => ConflictPlace.Station,
            ClaimKind.Loop => ConflictPlace.Loop,
            _ => ConflictPlace.Junction,
        };

    private static void SetSlot(
        TrackOccupation track,
        TimedRun run,
        int owner,
        int headway,
        bool isOpposing,
        bool present
    )
    {
        if (present)
        {
            track.Add(run.Enter, run.Exit, owner, headway, isOpposing);
        }
        else
        {
            track.Remove(run.Enter, run.Exit, owner, headway, isOpposing);
        }
    }

    private void Set(StationClaim[] claims, int owner, bool present)
    {
        foreach (StationClaim claim in claims)
        {
            if (claim.TakesRoom)
            {
                Stations[claim.Resource]!.Set(claim.Period, owner, present);
            }
        }
    }

    private void SetRun(TimedRun run, TrainRules train, int owner, bool isOpposing, bool present)
    {
        DirectedTrack track = Model.Tracks[run.Track];
        int headway = track.Separation.HeadwayBehind(train);
        SetSlot(Tracks[track.Index], run, owner, headway, isOpposing, present);
        if (track.ServesBothDirections)
        {
            SetSlot(Tracks[track.Opposite], run, owner, headway, !isOpposing, present);
        }
    }
}
