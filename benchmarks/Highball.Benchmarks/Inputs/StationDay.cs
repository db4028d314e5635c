using Highball.Formats;
using Highball.Model;
using Highball.Optimization;
using Highball.Stations;
using static Highball.Benchmarks.Durations;

namespace Highball.Benchmarks;

/// <summary>
/// A day of movements for any through station. Services run at even intervals from 4:30 to 0:30. Each is timed to find
/// its platform and its lines free if it can, with no regard for the throats, as a timetable made on sections is. A few
/// freight trains run through, and a few empty trains are shunted from one platform to another.
/// </summary>
internal sealed class StationDay
{
    private const int ServicesStart = (4 * Hour) + (30 * Minute);
    private const int ServicesEnd = Day + (30 * Minute);

    /// <summary>Of every forty movements, two are of trains that belong to no service.</summary>
    private const int MovementsPerExtraPair = 40;

    private const int ExtraTrainsPerEmptyTrain = 4;
    private const int LatestExtraTrainMinute = 1400;
    private const int FreightTrainMetres = 600;
    private const int EmptyTrainMetres = 100;

    /// <summary>A service takes the best of so many random options, each a visit and a first arrival.</summary>
    private const int OptionsPerService = 60;

    /// <summary>An option is judged by so many of its first trains.</summary>
    private const int TrainsJudged = 4;

    private const int TurnBackSeconds = 8 * Minute;

    /// <summary>A train holds its line for so long before it arrives, and after it leaves.</summary>
    private const int LineSeconds = 3 * Minute;

    private const int PlatformClearingSeconds = 90;

    private static readonly ServicePattern[] Patterns =
    [
        new(IntervalSeconds: 20 * Minute, TrainMetres: 140, StandSeconds: Minute, MayTurnBack: false),
        new(IntervalSeconds: 30 * Minute, TrainMetres: 160, StandSeconds: 2 * Minute, MayTurnBack: false),
        new(IntervalSeconds: Hour, TrainMetres: 200, StandSeconds: 3 * Minute, MayTurnBack: true),
        new(IntervalSeconds: Hour, TrainMetres: 400, StandSeconds: 4 * Minute, MayTurnBack: false),
    ];

    private readonly Rng rng;
    private readonly PlatformVisit[] possibleVisits;
    private readonly List<object?[]> rows = [];
    private readonly List<PlaceBooking> bookings = [];

    private StationDay(Layout layout, int seed)
    {
        rng = new Rng(seed);
        possibleVisits = [.. PossibleVisits(layout)];
    }

    /// <summary>A movements table with so many rows.</summary>
    public static OutputFile Of(Layout layout, int movements, int seed)
    {
        StationDay day = new(layout, seed);
        int extraMovements = movements / MovementsPerExtraPair * 2;
        int extraTrains = 0;
        while (day.rows.Count < extraMovements)
        {
            extraTrains++;
            day.AddExtraTrain(extraTrains);
        }

        int services = 0;
        while (day.rows.Count < movements)
        {
            services++;
            day.AddService(services, movements);
        }

        string[] header = ["train", "from", "to", "time", "length_m", "reverses"];
        return CsvTableWriter.Write("movements.csv", header, day.rows.Take(movements));
    }

    private static IEnumerable<PlatformVisit> PossibleVisits(Layout layout)
    {
        RouteSet routes = new(LayoutGraph.BetweenTracks(layout), Deadline.Never);
        (int First, int Last)[] endVertices = [.. routes.Routes().Select(route => (route[0], route[^1])).Distinct()];
        foreach ((int First, int Last) arrival in endVertices)
        {
            Place entry = StartOf(arrival.First);
            Place platform = EndOf(arrival.Last);
            if (entry.Track is not null || platform.Track?.Kind != TrackKind.Platform)
            {
                continue;
            }

            foreach ((int First, int Last) departure in endVertices)
            {
                Place exit = EndOf(departure.Last);
                if (StartOf(departure.First) == platform && exit.Track is null)
                {
                    yield return new PlatformVisit(entry, platform, exit, TurnsBack: arrival.Last != departure.First);
                }
            }
        }

        Place StartOf(int vertex) => layout.Places[routes.Graph.Vertices[vertex].Starts];

        Place EndOf(int vertex) => layout.Places[routes.Graph.Vertices[vertex].Ends];
    }

    private static int DepartureOf(ServicePattern pattern, PlatformVisit visit, int arrival) =>
        arrival + (visit.TurnsBack ? TurnBackSeconds : pattern.StandSeconds);

    private static IEnumerable<int> Arrivals(ServicePattern pattern, int firstArrival)
    {
        int trains = (ServicesEnd - ServicesStart) / pattern.IntervalSeconds;
        return Enumerable.Range(0, trains).Select(train => firstArrival + (train * pattern.IntervalSeconds));
    }

    private static PlaceBooking[] BookingsOf(ServicePattern pattern, PlatformVisit visit, int arrival)
    {
        int departure = DepartureOf(pattern, visit, arrival);
        return
        [
            new PlaceBooking(visit.Entry, arrival - LineSeconds, arrival),
            new PlaceBooking(visit.Platform, arrival - LineSeconds, departure + PlatformClearingSeconds),
            new PlaceBooking(visit.Exit, departure, departure + LineSeconds),
        ];
    }

    private PlatformVisit RandomVisit(Predicate<PlatformVisit> condition) =>
        rng.Pick(Array.FindAll(possibleVisits, condition));

    /// <summary>
    /// Adds a freight train that runs through, or an empty train that is shunted to another platform.
    /// </summary>
    private void AddExtraTrain(int number)
    {
        int time = Minute * rng.Between(0, LatestExtraTrainMinute);
        PlatformVisit visit = RandomVisit(candidate => !candidate.TurnsBack);
        Place nextPlatform = RandomVisit(candidate => candidate.Entry == visit.Entry).Platform;
        if (number % ExtraTrainsPerEmptyTrain > 0 || nextPlatform == visit.Platform)
        {
            rows.Add([$"G{number}", visit.Entry.Id, visit.Exit.Id, new Time(time), FreightTrainMetres, null]);
            return;
        }

        Place exit = RandomVisit(candidate => candidate.Platform == nextPlatform).Exit;
        rows.Add([$"L{number}", visit.Entry.Id, visit.Platform.Id, new Time(time), EmptyTrainMetres, "no"]);
        rows.Add([$"L{number}", null, nextPlatform.Id, new Time(time + (5 * Minute)), null, null]);
        rows.Add([$"L{number}", null, exit.Id, new Time(time + (20 * Minute)), null, "no"]);
    }

    private void AddService(int number, int mostMovements)
    {
        ServicePattern pattern = rng.Pick(Patterns);
        (PlatformVisit visit, int firstArrival) = ChooseOption(
            pattern,
            mayTurnBack: pattern.MayTurnBack && int.IsEvenInteger(number)
        );
        foreach ((int index, int arrival) in Arrivals(pattern, firstArrival).Index())
        {
            if (rows.Count >= mostMovements)
            {
                break;
            }

            string train = $"S{number}-{index + 1}";
            bookings.AddRange(BookingsOf(pattern, visit, arrival));
            rows.Add([train, visit.Entry.Id, visit.Platform.Id, new Time(arrival), pattern.TrainMetres, "no"]);
            rows.Add([train, null, visit.Exit.Id, new Time(DepartureOf(pattern, visit, arrival)), null, "no"]);
        }
    }

    private ServiceOption ChooseOption(ServicePattern pattern, bool mayTurnBack)
    {
        PlatformVisit[] suitable = Array.FindAll(possibleVisits, visit =>
            visit.Platform.Track!.UsableMetres >= pattern.TrainMetres && (mayTurnBack || !visit.TurnsBack)
        );
        List<ServiceOption> options = [];
        while (options.Count < OptionsPerService)
        {
            PlatformVisit visit = rng.Pick(suitable);
            int firstArrival = ServicesStart + (Minute * rng.Next(pattern.IntervalSeconds / Minute));
            options.Add(new ServiceOption(visit, firstArrival));
        }

        return options.MinBy(option => CountClashes(pattern, option))!;
    }

    private int CountClashes(ServicePattern pattern, ServiceOption option)
    {
        IEnumerable<int> arrivals = Arrivals(pattern, option.FirstArrival).Take(TrainsJudged);
        IEnumerable<PlaceBooking> wanted = arrivals.SelectMany(arrival => BookingsOf(pattern, option.Visit, arrival));
        return wanted.Sum(booking => bookings.Count(booking.Overlaps));
    }

    /// <summary>A way to call at the station: in from a line, to a platform, and out to a line.</summary>
    private sealed record PlatformVisit(Place Entry, Place Platform, Place Exit, bool TurnsBack);

    private sealed record ServicePattern(int IntervalSeconds, int TrainMetres, int StandSeconds, bool MayTurnBack);

    private sealed record ServiceOption(PlatformVisit Visit, int FirstArrival);

    private sealed record PlaceBooking(Place Place, int From, int To)
    {
        public bool Overlaps(PlaceBooking other) => other.Place == Place && other.From < To && From < other.To;
    }
}
