namespace Highball.Model;

/// <summary>A station of a scenario that has a layout, with the exits that lead to each of its neighbours.</summary>
internal sealed record StationSite(Station Station, Layout Layout, IReadOnlyDictionary<Station, Place[]> Exits)
{
    /// <summary>
    /// What a timetable asks of the layout. Fixed trains keep their times, and planned ones their stands. A light
    /// engine is one locomotive long. Trains that can't be placed, since they come from no neighbour, are left out.
    /// </summary>
    public StationWork Work(Scenario scenario, IEnumerable<Train> planned)
    {
        const double LocomotiveMetres = 20;
        StationSettings settings = scenario.Settings.Stations;
        Dictionary<string, Request> requests = scenario.Requests.ToDictionary(request => request.Id);
        List<Call> calls = [];
        foreach (
            (Train train, bool isFixed) in scenario
                .FixedTrains.Select(train => (train, true))
                .Concat(planned.Select(train => (train, false)))
        )
        {
            (Request? request, int made) = (isFixed ? null : requests.GetValueOrDefault(train.Id), 0);
            foreach ((int at, Visit visit) in train.Visits.Index().Where(visit => visit.Item.Station == Station))
            {
                Movement[] movements =
                [
                    .. Movements(train, at)
                        .Select(movement =>
                            movement with
                            {
                                Number = ++made,
                                MostDelay = isFixed
                                    ? 0
                                    : Math.Min(settings.MostDelay, Time.Horizon - movement.Time.Seconds),
                                MayReverse = train.Kind != TrainKind.Passenger,
                            }
                        ),
                ];
                calls.Add(
                    new(
                        train.Id,
                        (double?)(request?.LengthM is > 0 ? request.LengthM : train.LengthM)
                            ?? (train.Kind == TrainKind.Light ? LocomotiveMetres : settings.TrainMetres),
                        movements
                    )
                    {
                        Kmh = (double?)request?.SpeedKmh,
                        Use = train.Kind switch
                        {
                            TrainKind.Passenger => "passenger",
                            TrainKind.Freight => "freight",
                            _ => null,
                        },
                        IsFixed = isFixed,
                        Since = Math.Max(
                            0,
                            Math.Min(visit.Arrival.Seconds, visit.Departure.Seconds - settings.EndStandSeconds)
                        ),
                        Until = Math.Max(visit.Departure.Seconds, visit.Arrival.Seconds + settings.EndStandSeconds),
                    }
                );
            }
        }

        return new(Station.Id, Layout, [.. calls.Where(call => call.Movements.Length > 0)], settings);
    }

    private bool LeadsThrough(Place[] from, Place[] to)
    {
        HashSet<int> darts = [];
        for (Stack<int> open = new(from.Select(exit => Layout.Nodes[exit.Exit].SideA[0])); open.TryPop(out int dart); )
        {
            if (Layout.TrackOf(dart).Permits(dart) && darts.Add(dart))
            {
                Array.ForEach(Layout.PassagesFrom(dart ^ 1), passage => open.Push(passage.Beyond(dart ^ 1)));
            }
        }

        return Array.Exists(to, exit => darts.Contains(Layout.Nodes[exit.Exit].SideA[0] ^ 1));
    }

    private Movement[] Movements(Train train, int at)
    {
        Visit visit = train.Visits[at];
        Place[]? from = at == 0 ? null : Exits.GetValueOrDefault(train.Visits[at - 1].Station);
        Place[]? to = at == train.Visits.Count - 1 ? null : Exits.GetValueOrDefault(train.Visits[at + 1].Station);
        Place[] named = visit.Platform is null
            ? []
            :
            [
                .. visit
                    .Platform.Split('|', StringSplitOptions.TrimEntries)
                    .SelectMany(Layout.PlacesNamed)
                    .Where(place => place.Track is not null)
                    .Distinct(),
            ];
        Place[] platforms =
            train.Kind == TrainKind.Passenger
                ? Array.FindAll(Layout.Places, place => place.Track?.Kind == TrackKind.Platform)
                : [];
        Place[] tracks =
            named.Length > 0 ? named
            : platforms.Length > 0 ? platforms
            : Array.FindAll(Layout.Places, place => place.Track is not null);
        int stand = visit.Departure.Seconds - visit.Arrival.Seconds;

        // A train that must turn back does so on a track, however short its stand.
        return from is not null && to is not null && stand == 0 && from != to && LeadsThrough(from, to)
            ? [new(0, from, to, visit.Arrival) { Via = named }]
            :
            [
                .. from is null ? [] : new Movement[] { new(0, from, tracks, visit.Arrival) },
                .. to is null ? [] : new Movement[] { new(0, tracks, to, visit.Departure) { LeastStand = stand } },
            ];
    }
}
