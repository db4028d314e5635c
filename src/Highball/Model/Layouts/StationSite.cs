namespace Highball.Model;

/// <summary>A station of a scenario that has a layout, with the exits that lead to each of its neighbours.</summary>
internal sealed record StationSite(Station Station, Layout Layout, IReadOnlyDictionary<Station, Place[]> Exits)
{
    /// <summary>A light engine is taken to be one locomotive long.</summary>
    private const double LightEngineMetres = 20;

    /// <summary>
    /// The calls that a timetable asks of the layout. Fixed trains keep their times, and planned trains keep their
    /// stands. A visit that neither comes from nor goes to a neighbour can't be placed, and is left out.
    /// </summary>
    public StationWork Work(Scenario scenario, IEnumerable<Train> planned)
    {
        StationSettings settings = scenario.Settings.Stations;
        Dictionary<string, Request> requests = scenario.Requests.ToDictionary(request => request.Id);
        List<Call> calls = [];
        foreach (Train train in scenario.FixedTrains)
        {
            calls.AddRange(CallsOf(train, request: null, isFixed: true, settings));
        }

        foreach (Train train in planned)
        {
            calls.AddRange(CallsOf(train, requests.GetValueOrDefault(train.Id), isFixed: false, settings));
        }

        return new StationWork(Station.Id, Layout, [.. calls], settings);
    }

    private static double LengthOf(Train train, Request? request, StationSettings settings)
    {
        double? stated = (double?)(request?.LengthM is > 0 ? request.LengthM : train.LengthM);
        return stated ?? (train.Kind == TrainKind.Light ? LightEngineMetres : settings.TrainMetres);
    }

    /// <summary>A light engine has no use, and so may go anywhere.</summary>
    private static string? UseOf(Train train) =>
        train.Kind switch
        {
            TrainKind.Passenger => "passenger",
            TrainKind.Freight => "freight",
            _ => null,
        };

    /// <summary>A call for each of a train's visits. Its movements are numbered on from one call to the next.</summary>
    private IEnumerable<Call> CallsOf(Train train, Request? request, bool isFixed, StationSettings settings)
    {
        int movementCount = 0;
        foreach ((int position, Visit visit) in train.Visits.Index())
        {
            if (visit.Station != Station)
            {
                continue;
            }

            List<Movement> movements = [];
            foreach (Movement movement in MovementsOf(train, position))
            {
                movementCount++;
                int mostDelay = isFixed ? 0 : Math.Min(settings.MostDelay, Time.Horizon - movement.Time.Seconds);
                bool mayReverse = train.Kind != TrainKind.Passenger;
                movements.Add(movement with { Number = movementCount, MostDelay = mostDelay, MayReverse = mayReverse });
            }

            if (movements.Count == 0)
            {
                continue;
            }

            int arrival = visit.Arrival.Seconds;
            int departure = visit.Departure.Seconds;
            yield return new Call(train.Id, LengthOf(train, request, settings), [.. movements])
            {
                Kmh = (double?)request?.SpeedKmh,
                Use = UseOf(train),
                IsFixed = isFixed,
                Since = Math.Max(0, Math.Min(arrival, departure - settings.EndStandSeconds)),
                Until = Math.Max(departure, arrival + settings.EndStandSeconds),
            };
        }
    }

    /// <summary>The movements of one visit, not yet numbered.</summary>
    private List<Movement> MovementsOf(Train train, int position)
    {
        Visit visit = train.Visits[position];
        bool isLast = position == train.Visits.Count - 1;
        Place[]? entries = position == 0 ? null : Exits.GetValueOrDefault(train.Visits[position - 1].Station);
        Place[]? exits = isLast ? null : Exits.GetValueOrDefault(train.Visits[position + 1].Station);
        Place[] named = TracksNamedBy(visit);
        int stand = visit.Departure.Seconds - visit.Arrival.Seconds;

        // A train that must turn back does so on a track, however short its stand.
        if (entries is not null && exits is not null && stand == 0 && entries != exits && LeadsThrough(entries, exits))
        {
            return [new Movement(0, entries, exits, visit.Arrival) { Via = named }];
        }

        Place[] tracks = named.Length > 0 ? named : UsualTracksFor(train);
        List<Movement> movements = [];
        if (entries is not null)
        {
            movements.Add(new Movement(0, entries, tracks, visit.Arrival));
        }

        if (exits is not null)
        {
            movements.Add(new Movement(0, tracks, exits, visit.Departure) { LeastStand = stand });
        }

        return movements;
    }

    private Place[] TracksNamedBy(Visit visit)
    {
        string[] names = visit.Platform?.Split('|', StringSplitOptions.TrimEntries) ?? [];
        return [.. names.SelectMany(Layout.PlacesNamed).Where(place => place.Track is not null).Distinct()];
    }

    /// <summary>A passenger train stands at a platform, if there is any. Other trains stand on any track.</summary>
    private Place[] UsualTracksFor(Train train)
    {
        Place[] tracks = Array.FindAll(Layout.Places, place => place.Track is not null);
        Place[] platforms = Array.FindAll(tracks, place => place.Track!.Kind == TrackKind.Platform);
        return train.Kind == TrainKind.Passenger && platforms.Length > 0 ? platforms : tracks;
    }

    /// <summary>Whether a train can get from one of some exits to one of some others without reversing.</summary>
    private bool LeadsThrough(Place[] entries, Place[] exits)
    {
        HashSet<int> reached = [];
        Stack<int> open = new(entries.Select(Layout.InboundFrom));
        while (open.TryPop(out int directedTrack))
        {
            if (Layout.TrackOf(directedTrack).Permits(directedTrack) && reached.Add(directedTrack))
            {
                int farEnd = Track.FarEnd(directedTrack);
                foreach (Passage passage in Layout.PassagesFrom(farEnd))
                {
                    open.Push(passage.Beyond(farEnd));
                }
            }
        }

        return Array.Exists(exits, exit => reached.Contains(Track.Reverse(Layout.InboundFrom(exit))));
    }
}
