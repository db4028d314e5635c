using Highball.Model;
using Highball.Optimization;
using static Highball.Benchmarks.Durations;

namespace Highball.Benchmarks;

/// <summary>
/// The freight trains and wagon groups of a <see cref="WagonloadNetwork"/>. The trains get draft times first. Each
/// group is then given an itinerary that works with those times.
/// </summary>
internal sealed class WagonloadTraffic
{
    private const int TrainCount = 1000;
    private const int GroupCount = 5000;
    private const int TrainKmh = 80;
    private const int MostWagonsPerTrain = 70;

    /// <summary>The share of the yards on its way at which a train stops.</summary>
    private const double StopShare = 0.4;

    /// <summary>How far a request's window reaches beyond its draft times, at each end.</summary>
    private const int SlackSeconds = 2 * Hour;

    private const int PeriodSeconds = 3 * Day;
    private const int LeastExchangeSeconds = 90 * Minute;
    private const int MostExchangeSeconds = 6 * Hour;

    // A group whose trains are to be chosen has a window that reaches so far beyond its draft itinerary.
    private const int EarlyReadySeconds = 3 * Hour;
    private const int LateDueSeconds = 6 * Hour;

    /// <summary>How many trains a group takes is drawn from these.</summary>
    private static readonly int[] TrainsPerItinerary = [1, 2, 2, 3];

    private readonly SquareGrid grid;
    private readonly List<Station> yards;
    private readonly Rng rng;
    private readonly DraftFreightTrain[] trains;
    private readonly ILookup<int, YardDeparture> departuresByYard;

    /// <param name="grid">The yards' places.</param>
    /// <param name="yards">The station of each yard, by its number on the grid.</param>
    /// <param name="rng">The source of chance.</param>
    public WagonloadTraffic(SquareGrid grid, List<Station> yards, Rng rng)
    {
        this.grid = grid;
        this.yards = yards;
        this.rng = rng;
        trains = [.. Enumerable.Range(0, TrainCount).Select(number => DrawTrain($"F{number}"))];
        departuresByYard = trains.SelectMany(DeparturesOf).ToLookup(departure => departure.Yard);
    }

    public Request[] Requests() => Array.ConvertAll(trains, RequestFor);

    /// <param name="freeShare">The share of groups whose trains are left to be chosen.</param>
    public List<Group> DrawGroups(double freeShare)
    {
        List<Group> groups = [];
        while (groups.Count < GroupCount)
        {
            DraftFreightTrain firstTrain = rng.Pick(trains);
            bool isFree = rng.Chance(freeShare);
            int wagons = rng.Between(1, 8);
            List<DraftRide> itinerary = DrawItinerary(rng.Pick(DeparturesOf(firstTrain).ToArray()));
            bool endsAtOrigin = itinerary[^1].LastYard == itinerary[0].Departure.Yard;
            if (endsAtOrigin || !itinerary.TrueForAll(ride => ride.HasRoomFor(wagons)))
            {
                continue;
            }

            foreach (DraftRide ride in itinerary)
            {
                ride.Load(wagons);
            }

            groups.Add(GroupFor($"G{groups.Count}", wagons, itinerary, isFree));
        }

        return groups;
    }

    private static IEnumerable<YardDeparture> DeparturesOf(DraftFreightTrain train) =>
        Enumerable
            .Range(0, train.LastCall)
            .Where(call => train.Stops[call])
            .Select(call => new YardDeparture(train, call));

    private DraftFreightTrain DrawTrain(string id)
    {
        int origin = rng.Next(grid.JunctionCount);
        List<int> route = grid.WalkOutward(origin, lines: rng.Between(2, 5), rng);
        int start = SlackSeconds + rng.Between(0, PeriodSeconds);
        bool[] stops = new bool[route.Count];
        for (int call = 0; call < stops.Length; call++)
        {
            stops[call] = call == 0 || call == stops.Length - 1 || rng.Chance(StopShare);
        }

        return new DraftFreightTrain(id, [.. route], start, stops);
    }

    private Request RequestFor(DraftFreightTrain train)
    {
        Time ready = new(train.Departure(0) - SlackSeconds);
        Time due = new(train.Arrival(train.LastCall) + SlackSeconds);
        return new Request(train.Id, yards[train.Yards[0]], yards[train.Yards[^1]], ready, due)
        {
            SpeedKmh = TrainKmh,
            Via = [.. train.Yards[1..^1].Select(yard => yards[yard])],
            MaxWagons = MostWagonsPerTrain,
        };
    }

    /// <summary>
    /// Rides on one to three trains, each bound further from the origin. It ends early if no train connects.
    /// </summary>
    private List<DraftRide> DrawItinerary(YardDeparture departure)
    {
        int origin = departure.Yard;
        int wantedTrains = rng.Pick(TrainsPerItinerary);
        List<DraftRide> itinerary = [];
        while (itinerary.Count < wantedTrains)
        {
            DraftFreightTrain train = departure.Train;
            IEnumerable<int> laterCalls = Enumerable.Range(departure.Call + 1, train.LastCall - departure.Call);
            DraftRide ride = new(departure, rng.Pick(laterCalls.Where(call => train.Stops[call]).ToArray()));
            itinerary.Add(ride);

            YardDeparture[] connections =
            [
                .. departuresByYard[ride.LastYard].Where(next => Connects(ride, next, origin)),
            ];
            if (connections.Length == 0)
            {
                break;
            }

            departure = rng.Pick(connections);
        }

        return itinerary;
    }

    private bool Connects(DraftRide ride, YardDeparture next, int origin)
    {
        bool leadsFurther = grid.Distance(origin, next.Train.Yards[^1]) > grid.Distance(origin, ride.LastYard);
        return leadsFurther && next.Time - ride.Arrival is >= LeastExchangeSeconds and < MostExchangeSeconds;
    }

    private Group GroupFor(string id, int wagons, List<DraftRide> itinerary, bool isFree)
    {
        Group group = new(id, wagons, yards[itinerary[0].Departure.Yard], yards[itinerary[^1].LastYard]);
        if (isFree)
        {
            return group with
            {
                Ready = new Time(Math.Max(0, itinerary[0].Departure.Time - EarlyReadySeconds)),
                Due = new Time(itinerary[^1].Arrival + LateDueSeconds),
            };
        }

        return group with
        {
            Trains = [.. itinerary.Select(ride => ride.Departure.Train.Id)],
            Exchanges = [.. itinerary.Skip(1).Select(ride => yards[ride.Departure.Yard])],
        };
    }

    /// <summary>
    /// A freight train with draft times. A call is a position in its list of yards, whether it stops or not.
    /// </summary>
    private sealed record DraftFreightTrain(string Id, int[] Yards, int Start, bool[] Stops)
    {
        private const int SectionSeconds = 675;
        private const int StandSeconds = 30 * Minute;

        /// <summary>What a stop costs: the stand, and two minutes for stopping and starting.</summary>
        private const int StopSeconds = StandSeconds + (2 * Minute);

        /// <summary>The wagons on the train when it leaves each call.</summary>
        public int[] Loads { get; } = new int[Yards.Length];

        public int LastCall => Yards.Length - 1;

        public int Departure(int call)
        {
            int stopsSoFar = Stops.Skip(1).Take(call).Count(stops => stops);
            return Start + (call * WagonloadNetwork.SectionsPerLine * SectionSeconds) + (stopsSoFar * StopSeconds);
        }

        public int Arrival(int call) => Departure(call) - StandSeconds;
    }

    /// <summary>A train's departure from a yard at which it takes wagons.</summary>
    private sealed record YardDeparture(DraftFreightTrain Train, int Call)
    {
        public int Yard => Train.Yards[Call];

        public int Time => Train.Departure(Call);
    }

    /// <summary>A group's ride on one train, from a departure to a later call.</summary>
    private sealed record DraftRide(YardDeparture Departure, int LastCall)
    {
        public int LastYard => Departure.Train.Yards[LastCall];

        public int Arrival => Departure.Train.Arrival(LastCall);

        public bool HasRoomFor(int wagons) =>
            Departure.Train.Loads[Departure.Call..LastCall].Max() + wagons <= MostWagonsPerTrain;

        public void Load(int wagons)
        {
            for (int call = Departure.Call; call < LastCall; call++)
            {
                Departure.Train.Loads[call] += wagons;
            }
        }
    }
}
