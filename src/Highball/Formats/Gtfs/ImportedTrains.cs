using Highball.Model;

namespace Highball.Formats;

/// <summary>A fixed train of the new scenario. Its times count from the scenario's first day.</summary>
internal sealed record ImportedTrain(string Name, FeedTrip Trip, List<ImportedVisit> Visits);

/// <summary>Makes a named train of each path of each dated trip of a feed, and counts the trains.</summary>
internal sealed class ImportedTrains
{
    private const int SecondsPerMinute = 60;

    private readonly GtfsFeed feed;
    private readonly DateOnly scenarioStart;
    private readonly UniqueIds ids;
    private readonly ImportAssumptions assumptions;
    private readonly HashSet<string> ambiguousNumbers;
    private readonly int secondsBeforeFirstDay;
    private long timetableRows;

    /// <param name="feed">The trips.</param>
    /// <param name="network">The network to route the trips over.</param>
    /// <param name="scenarioStart">The day from which the trains' times count.</param>
    /// <param name="ids">The source of the trains' names.</param>
    /// <param name="assumptions">Where each assumption is noted.</param>
    /// <exception cref="InputException">No trip gives a train, or the trains are too many for a scenario.</exception>
    public ImportedTrains(
        GtfsFeed feed,
        ImportNetwork network,
        DateOnly scenarioStart,
        UniqueIds ids,
        ImportAssumptions assumptions
    )
    {
        this.feed = feed;
        this.scenarioStart = scenarioStart;
        this.ids = ids;
        this.assumptions = assumptions;
        ambiguousNumbers = NumbersSharedOnOneDay(feed.Trips);
        secondsBeforeFirstDay = feed.Calendar.SecondsBetween(scenarioStart, feed.FirstDay);
        foreach (FeedTrip trip in feed.Trips)
        {
            AddTrip(trip, network.PathsOf(trip, assumptions));
        }

        if (All.Count == 0)
        {
            throw new InputException(
                new InputFault(
                    "no-trains",
                    feed.Path,
                    "No trip has two stops on the network.",
                    "Give the network's stations the feed's ids, names or positions."
                )
            );
        }
    }

    public List<ImportedTrain> All { get; } = [];

    /// <summary>How many of the trains are of earlier days, and still run when the first day begins.</summary>
    public int CarriedOver { get; private set; }

    /// <summary>How many dated trips of the days asked for have fewer than two stations on the network.</summary>
    public int LeftOut { get; private set; }

    private static HashSet<string> NumbersSharedOnOneDay(List<FeedTrip> trips)
    {
        HashSet<(string TrainNumber, DateOnly Day)> seen = [];
        HashSet<string> shared = [];
        foreach (FeedTrip trip in trips)
        {
            foreach (DateOnly day in trip.Days)
            {
                if (!seen.Add((trip.TrainNumber, day)))
                {
                    shared.Add(trip.TrainNumber);
                }
            }
        }

        return shared;
    }

    /// <summary>
    /// A scenario has no times before 0:00. A train that is under way then starts from the last station that it has
    /// reached, so that it holds the section that it is on.
    /// </summary>
    private static List<ImportedVisit> Shifted(List<ImportedVisit> path, int shift)
    {
        int lastReached = Math.Max(0, path.FindLastIndex(visit => visit.Arrival + shift < 0));
        List<ImportedVisit> visits = [];
        foreach ((int station, int arrival, int departure) in path.Skip(lastReached))
        {
            visits.Add(new ImportedVisit(station, Math.Max(0, arrival + shift), Math.Max(0, departure + shift)));
        }

        return visits;
    }

    private void AddTrip(FeedTrip trip, List<List<ImportedVisit>> paths)
    {
        if (paths.Count == 0)
        {
            LeftOut += feed.DatedTrips(trip).Count(dated => dated.Day >= feed.FirstDay);
            assumptions.Add("Trips with fewer than two stations on the network are left out.", trip.Id);
            return;
        }

        foreach (DatedTrip dated in feed.DatedTrips(trip))
        {
            foreach (List<ImportedVisit> path in paths)
            {
                AddTrain(trip, dated, path);
            }
        }
    }

    private void AddTrain(FeedTrip trip, DatedTrip dated, List<ImportedVisit> path)
    {
        bool isOfEarlierDay = dated.Day < feed.FirstDay;
        if (isOfEarlierDay && path[^1].Arrival + dated.Shift <= 0)
        {
            return;
        }

        int shift = dated.Shift + secondsBeforeFirstDay;
        timetableRows += path.Count;
        if (timetableRows >= Limits.Rows || path[^1].Departure + shift > Time.Horizon)
        {
            throw Limits.Exceeded(
                feed.Path,
                $"The feed's trains exceed the limit of {Limits.Rows:N0} rows, or run beyond {new Time(Time.Horizon)}.",
                "Import fewer days."
            );
        }

        string name = ids.Take(NameOf(trip, dated));
        All.Add(new ImportedTrain(name, trip, Shifted(path, shift)));
        if (isOfEarlierDay)
        {
            CarriedOver++;
        }

        if (path[0].Departure + shift < 0)
        {
            assumptions.Add(
                "Trains from earlier days leave, at 0:00, the last station that they have reached by then.",
                name
            );
        }
    }

    /// <summary>A name such as <c>4711</c>, <c>4711@06:30</c> or <c>4711@2026-03-03</c>.</summary>
    private string NameOf(FeedTrip trip, DatedTrip dated)
    {
        bool hasOwnNumber = trip.TrainNumber.Length > 0 && !ambiguousNumbers.Contains(trip.TrainNumber);
        string name = hasOwnNumber ? trip.TrainNumber : trip.Id;
        if (dated.Start is int start)
        {
            string clock = new Time(start).ToString();
            name += "@" + (start % SecondsPerMinute == 0 ? clock[..^":00".Length] : clock);
        }

        if (dated.Day != scenarioStart)
        {
            name += $"@{dated.Day:O}";
        }

        return name;
    }
}
