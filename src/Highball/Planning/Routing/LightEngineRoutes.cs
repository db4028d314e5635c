using System.Runtime.CompilerServices;
using Highball.Locomotives;
using Highball.Model;
using Highball.Occupation;
using Highball.Operations;
using Highball.Stations;

namespace Highball.Planning;

/// <summary>
/// Routes light engines in the room that the trains leave in the stations. No train is rerouted for them. A path keeps
/// the routes that it first got, in every copy. So any light engines that were once planned together can be booked
/// together again, whatever the locomotives' search has tried since.
/// </summary>
internal sealed class LightEngineRoutes : ILightEngineRoutes
{
    private readonly BookedStations stations;
    private readonly SharedRoutes shared;
    private readonly RoutablePathSearch search = new();
    private readonly SingleRoutes routes;

    /// <param name="stations">The routes of the trains. They are not changed.</param>
    /// <param name="earlier">A plan whose light engines keep their routes if they can; null if there is none.</param>
    public LightEngineRoutes(BookedStations stations, EarlierPlan? earlier)
        : this(stations.Copy(), new SharedRoutes(earlier)) { }

    private LightEngineRoutes(BookedStations stations, SharedRoutes shared)
    {
        this.stations = stations;
        this.shared = shared;
        routes = new SingleRoutes(stations);
    }

    public ILightEngineRoutes Copy() => new LightEngineRoutes(stations.Copy(), shared);

    public bool Admits(TimedPath path)
    {
        if (shared.ByPath.TryGetValue(path, out SiteBooking[]? known))
        {
            return Array.TrueForAll(known, booking => stations[booking.Site].IsFree(booking.Call));
        }

        return !stations.PassesLayout(path) || !stations.BlockedCallsOf(AsLightEngine(path, NameOf(path))).Any();
    }

    public TimedPath? NearestAdmitted(TimedPath wanted, Traffic traffic, Interval window)
    {
        if (Admits(wanted))
        {
            return wanted;
        }

        RoutableQuery query = new([routes.Of(wanted)], window, wanted.Arrival, path =>
            AsLightEngine(path, NameOf(path))
        )
        {
            MostSearches = RoutingParameters.Default.MostLightEngineSearches,
        };
        return search.Find(query, traffic, stations).Path;
    }

    public bool TryAdd(TimedPath path)
    {
        if (!stations.PassesLayout(path))
        {
            return true;
        }

        bool isAdded = shared.ByPath.TryGetValue(path, out SiteBooking[]? known) ? TryAddAgain(known) : TryAddNew(path);
        if (isAdded)
        {
            stations.Commit();
        }

        stations.RollBack();
        return isAdded;
    }

    public void Remove(TimedPath path)
    {
        if (shared.ByPath.TryGetValue(path, out SiteBooking[]? known))
        {
            Array.ForEach(known, booking => stations[booking.Site].Remove(booking.Call));
            stations.Commit();
        }
    }

    /// <summary>
    /// The routes of the trains, and beside them those of a plan's light engines under their own names.
    /// </summary>
    /// <param name="lightEngines">The light engines.</param>
    /// <param name="paths">The very paths that were added for them, in any order.</param>
    public BookedStations With(IEnumerable<Train> lightEngines, IEnumerable<TimedPath> paths)
    {
        BookedStations all = stations.Copy();
        Dictionary<TimedRun, TimedPath> pathsByFirstRun = paths.Distinct().ToDictionary(path => path.Runs[0]);
        foreach (Train light in lightEngines)
        {
            if (shared.ByPath.TryGetValue(pathsByFirstRun[FirstRunOf(light, all.Model)], out SiteBooking[]? bookings))
            {
                foreach ((SiteCall named, SiteBooking booking) in all.CallsOf(light).Zip(bookings))
                {
                    all[named.Site].Add(booking.Call with { Call = named.Call });
                }
            }
        }

        all.Commit();
        return all;
    }

    private static TimedRun FirstRunOf(Train train, OperatingModel model) => TimedPath.Of(train, model).Runs[0];

    /// <summary>
    /// A light engine gets its name only when the rosters are written. Until then it has that of the earlier plan's
    /// light engine on the same path, or else one made from its first run, which no other light engine can share.
    /// </summary>
    private string NameOf(TimedPath path)
    {
        TimedRun first = path.Runs[0];
        Train? earlier = shared
            .EarlierByDeparture[path.Departure]
            .FirstOrDefault(light => FirstRunOf(light, stations.Model) == first);
        return earlier?.Id ?? $"|{first.Track}|{first.Enter}|{first.Exit}";
    }

    private Train AsLightEngine(TimedPath path, string name) =>
        new(name, TrainKind.Light, path.ToTrain(name, stations.Model).Visits);

    private bool TryAddAgain(SiteBooking[] bookings)
    {
        if (!Array.TrueForAll(bookings, booking => stations[booking.Site].IsFree(booking.Call)))
        {
            return false;
        }

        Array.ForEach(bookings, booking => stations[booking.Site].Add(booking.Call));
        return true;
    }

    private bool TryAddNew(TimedPath path)
    {
        Train light = AsLightEngine(path, NameOf(path));
        if (!stations.TryBook(light, Rerouting.None))
        {
            return false;
        }

        IEnumerable<SiteBooking> bookings =
            from call in stations.CallsOf(light)
            select new SiteBooking(call.Site, stations[call.Site].BookingOf(call.Call)!);
        shared.ByPath.Add(path, [.. bookings]);
        return true;
    }

    private sealed record SiteBooking(StationSite Site, BookedCall Call);

    /// <summary>What all copies have in common.</summary>
    private sealed class SharedRoutes(EarlierPlan? earlier)
    {
        public ConditionalWeakTable<TimedPath, SiteBooking[]> ByPath { get; } = [];

        public ILookup<int, Train> EarlierByDeparture { get; } =
            (earlier?.Fleet?.LightEngines ?? []).ToLookup(light => light.Visits[0].Departure.Seconds);
    }
}
