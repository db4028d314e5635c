using Highball.Formats;
using Highball.Model;
using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>A scenario and its planned trains, made ready for rostering.</summary>
internal sealed class RosterProblem
{
    /// <summary>Later than any time, and small enough to add to.</summary>
    public const int Never = 500_000_000;

    public RosterProblem(OperatingModel model, IReadOnlyList<Train> planned, EarlierFleet? earlier = null)
    {
        Scenario scenario = model.Scenario;
        (Scenario, Model, Earlier) = (scenario, model, earlier);
        EarlierLights = (earlier?.Lights ?? []).ToLookup(
            light => (light.Visits[0].Station.Index, light.Visits[^1].Station.Index),
            light => (light.Id, TimedPath.Of(light, Model))
        );
        Traffic = Traffic.OfFixedTrains(Model, scenario.FixedTrains);
        foreach (Train train in planned)
        {
            Traffic.Set(train, PlannedCount++, present: true);
        }

        Turnaround = scenario.Settings.TurnaroundSeconds;
        Interval = scenario.Network.HasDepot ? scenario.Settings.MaintenanceIntervalSeconds : Never;

        Dictionary<string, Request> requests = scenario.Requests.ToDictionary(request => request.Id);
        Train[] trains =
        [
            .. scenario
                .FixedTrains.Concat(planned)
                .Where(train => train.Kind == TrainKind.Freight && train.Visits.Count > 1),
        ];
        (int Train, (Visit From, Visit To, Section[] Sections) Run)[] runs =
        [
            .. trains
                .SelectMany((train, index) => TrainToHaul.Split(train, scenario.Network).Select(run => (index, run)))
                .OrderBy(leg => (leg.run.From.Departure.Seconds, leg.run.To.Arrival.Seconds)),
        ];
        ILookup<int, int> legsOf = Enumerable.Range(0, runs.Length).ToLookup(leg => runs[leg].Train);
        Trains =
        [
            .. trains.Select(
                (train, index) =>
                    new TrainToHaul(
                        train,
                        requests.GetValueOrDefault(train.Id)?.Traction ?? train.Traction,
                        [.. legsOf[index]]
                    )
            ),
        ];
        Sections = [.. runs.Select(leg => leg.Run.Sections)];
        Metres = [.. Sections.Select(sections => sections.Sum(section => (long)section.Metres))];
        Legs =
        [
            .. runs.Select(leg => new Trip(
                leg.Train,
                leg.Run.From.Station.Index,
                leg.Run.To.Station.Index,
                leg.Run.From.Departure.Seconds,
                leg.Run.To.Arrival.Seconds
            )),
            .. Fleet.Select(l => new Trip(
                Trip.None,
                l.Station.Index,
                l.Station.Index,
                l.Available.Seconds - Turnaround,
                l.Available.Seconds - Turnaround
            )),
        ];
        foreach ((int before, int after) in Trains.SelectMany(train => train.Legs.Zip(train.Legs.Skip(1))))
        {
            (Legs[before], Legs[after]) = (Legs[before] with { Next = after }, Legs[after] with { Previous = before });
        }

        Types = MakeTypes();
        IsOpen = [.. Trains.Select(train => train.Legs.All(HasEnoughLocomotives))];
        CloseHopelessTrains();
    }

    public Scenario Scenario { get; }

    public OperatingModel Model { get; }

    public EarlierFleet? Earlier { get; }

    /// <summary>The light engines to use again where they will do, by their ends.</summary>
    public ILookup<(int From, int To), (string Name, TimedPath Path)> EarlierLights { get; }

    /// <summary>The fixed and the planned trains. It never changes.</summary>
    public Traffic Traffic { get; }

    /// <summary>The first number that no planned train has as an owner of tracks.</summary>
    public int PlannedCount { get; }

    public int Turnaround { get; }

    /// <summary>For how long after a maintenance a locomotive may move; <see cref="Never"/> with no depot.</summary>
    public int Interval { get; }

    public bool PlansMaintenance => Interval != Never;

    public bool IsSized => Scenario.Fleet is null;

    public IReadOnlyList<Locomotive> Fleet => Scenario.Fleet ?? [];

    public TrainToHaul[] Trains { get; }

    /// <summary>By train: false once it is proved that no plan hauls it.</summary>
    public bool[] IsOpen { get; }

    /// <summary>The trains' legs in order of departure, and then the starts of the given locomotives.</summary>
    public Trip[] Legs { get; }

    /// <summary>The number of legs that belong to trains.</summary>
    public int LegCount => Sections.Length;

    /// <summary>By leg.</summary>
    public Section[][] Sections { get; }

    /// <summary>By leg.</summary>
    public long[] Metres { get; }

    public LocomotiveType[] Types { get; }

    public int Need(int leg) => Trains[Legs[leg].Train].Traction.Locomotives;

    /// <summary>Each leg, once for each locomotive that it needs.</summary>
    public IEnumerable<int> Tasks(IEnumerable<int> legs) => legs.SelectMany(leg => Enumerable.Repeat(leg, Need(leg)));

    public int StartOf(int locomotive) => LegCount + locomotive;

    /// <summary>When a locomotive that has arrived with the leg can begin a maintenance on the spot.</summary>
    public int FreeAt(int leg) => Legs[leg].Arrival + (leg < LegCount ? 0 : Turnaround);

    /// <summary>The last instant at which a given locomotive may move without another maintenance.</summary>
    public int FirstDeadline(int start) => PlansMaintenance ? Fleet[start - LegCount].MaintainedAt + Interval : Never;

    /// <summary>The types whose class suits the leg's train and whose haul holds the leg.</summary>
    public IEnumerable<LocomotiveType> TypesFor(int leg) =>
        Types.Where(type => type.Territory.Holds[leg] && type.Suits(Trains[Legs[leg].Train].Traction));

    /// <summary>
    /// The legs of the same train that a locomotive can go on with where a turnaround would rule that out: the next
    /// one, and any that leaves the same station that soon after a loop. Backwards, those that it can have come from.
    /// </summary>
    public IEnumerable<int> SameTrain(int leg, bool backwards = false)
    {
        int neighbour = backwards ? Legs[leg].Previous : Legs[leg].Next;
        for (int other = neighbour; other != Trip.None; other = backwards ? Legs[other].Previous : Legs[other].Next)
        {
            (Trip before, Trip after) = backwards ? (Legs[other], Legs[leg]) : (Legs[leg], Legs[other]);
            if (other != neighbour && after.Departure - before.Arrival >= Turnaround)
            {
                break;
            }

            if (before.To == after.From)
            {
                yield return other;
            }
        }
    }

    /// <summary>
    /// Fills each territory's tables of earliest arrivals and latest departures. Returns false if the deadline came
    /// first; the rows left out then allow no empty running, and prove nothing.
    /// </summary>
    public bool MeasureEmptyRuns(int threads, Deadline deadline, bool toDepots = true)
    {
        (Territory Territory, int[] Legs)[] batches =
        [
            .. Types
                .Select(type => type.Territory)
                .Distinct()
                .SelectMany(territory =>
                    territory.Starts.Concat(territory.Legs).Chunk(512).Select(legs => (territory, legs))
                ),
        ];
        bool isComplete = true;
        Cores.ForEach(batches, threads, Deadline.Never, batch =>
        {
            Territory territory = batch.Territory;
            EmptyRunTimes forwards = new(this, territory, Traffic, IsOpen, backwards: false);
            EmptyRunTimes? backwards =
                toDepots && territory.DepotCount > 0 ? new(this, territory, Traffic, IsOpen, backwards: true) : null;
            foreach (int leg in batch.Legs)
            {
                bool stays = deadline.HasPassed;
                if (stays)
                {
                    isComplete = false;
                }

                territory.Earliest[leg] = forwards.Table(
                    Legs[leg].To,
                    Legs[leg].Arrival,
                    territory.Yards.Length,
                    stays
                );
                territory.Latest[leg] = backwards?.Table(
                    Legs[leg].From,
                    Legs[leg].Departure,
                    territory.DepotCount,
                    stays
                ) ?? [];
            }
        });
        return isComplete;
    }

    /// <summary>Takes the trains that are no longer open out of what each type may haul.</summary>
    public void CloseHopelessTrains()
    {
        foreach (LocomotiveType type in Types)
        {
            foreach (int leg in type.Territory.Legs)
            {
                type.MayHaul[leg] = IsOpen[Legs[leg].Train] && type.Suits(Trains[Legs[leg].Train].Traction);
            }
        }
    }

    private bool HasEnoughLocomotives(int leg) =>
        Legs[leg].Seconds <= Interval
        && (IsSized ? TypesFor(leg).Any() : TypesFor(leg).Sum(type => type.Locomotives.Length) >= Need(leg));

    private LocomotiveType[] MakeTypes()
    {
        if (!IsSized)
        {
            return
            [
                .. from onHaul in Enumerable.Range(0, Fleet.Count).GroupBy(locomotive => Fleet[locomotive].Haul)
                let territory = new Territory(onHaul.Key, Model, Legs, Sections, [.. onHaul.Select(StartOf)])
                from ofClass in onHaul.GroupBy(locomotive => Fleet[locomotive].Class)
                select new LocomotiveType(ofClass.Key, territory, [.. ofClass], new bool[LegCount]),
            ];
        }

        string?[] classes = ClassesWorthHaving();
        return
        [
            .. from haul in Scenario.Hauls.DefaultIfEmpty()
            let territory = new Territory(haul, Model, Legs, Sections, [])
            from ofClass in classes
            select new LocomotiveType(ofClass, territory, [], new bool[LegCount]),
        ];
    }

    /// <summary>A sized fleet needs no class whose trains all accept one other class too.</summary>
    private string?[] ClassesWorthHaving()
    {
        IReadOnlyList<string>[] lists =
        [
            .. Trains.Select(train => train.Traction.Classes).DistinctBy(list => string.Join('|', list)),
        ];
        List<string?> classes = [.. lists.SelectMany(list => list).Distinct()];
        foreach (string? candidate in classes.AsEnumerable().Reverse().ToArray())
        {
            if (
                classes.Exists(other =>
                    other != candidate && lists.All(list => !list.Contains(candidate) || list.Contains(other))
                )
            )
            {
                classes.Remove(candidate);
            }
        }

        return [.. classes.DefaultIfEmpty()];
    }
}
