using Highball.Model;
using Highball.Operations;

namespace Highball.Capacity;

/// <summary>
/// Measures how full sections are, by timetable compression in the manner of UIC 406. The trains of a track keep their
/// order and their running times, and are pushed as close together as the rules allow. The first is then put behind the
/// last again, to close the period.
/// </summary>
internal sealed class Compression
{
    /// <summary>In place of a track's number, for a train that names none.</summary>
    private const int AnyTrack = 0;

    /// <summary>Derived capacities are rounded down to this many steps for each pair of trains.</summary>
    private const int StepsPerPair = 10;
    private const double RoundingTolerance = 1e-9;

    private readonly OperatingModel model;

    // By section, in order of entry.
    private readonly List<SectionRun>[] runs;

    /// <param name="model">The rules, under which trains run on paths of their own.</param>
    /// <param name="trains">The trains to measure. A step that no section joins is passed over.</param>
    public Compression(OperatingModel model, IEnumerable<Train> trains)
    {
        this.model = model;
        runs = [.. model.Network.Sections.Select(_ => new List<SectionRun>())];
        foreach (Train train in trains)
        {
            AddRuns(train);
        }

        foreach (List<SectionRun> onSection in runs)
        {
            onSection.Sort((one, other) => (one.Enter, one.Seconds).CompareTo((other.Enter, other.Seconds)));
        }
    }

    public Occupancy[] Occupancies() => [.. model.Network.Sections.Select(OccupancyOf)];

    /// <summary>The pairs of trains on a section on the first day, which are half its trains, in flow units.</summary>
    public double UnitsOn(Section section) =>
        Distribution.Unit * runs[section.Index].Count(run => run.Enter < Seconds.PerDay) / 2;

    /// <summary>
    /// The pairs a day that fill a share of a section's day. On a single track the directions alternate. Otherwise each
    /// train follows one that is drawn at random from the section's mix of running times.
    /// </summary>
    public Distribution Derived(Section section, double dayLimit)
    {
        List<SectionRun> mix = runs[section.Index].Count > 0 ? runs[section.Index] : AtLineSpeed(section);
        bool isSingle = model.TracksOf(section)[0].ServesBothDirections;
        int tracksEachWay = model.TracksOf(section).Length / 2;
        double secondsPerPair = isSingle
            ? 2 * (mix.Average(run => run.Seconds) + mix[0].Separation.Clearance)
            : (mix.Average(run => run.Separation.BetweenEntries(run.Rules, run.Seconds)) + MeanCatchingUp(mix))
                / tracksEachWay;
        double steps = StepsPerPair * dayLimit * Seconds.PerDay / Math.Max(1, secondsPerPair);
        return Distribution.Of(Math.Floor(steps + RoundingTolerance) * (Distribution.Unit / StepsPerPair));
    }

    /// <summary>The mean, over all pairs of trains, of the time by which the first is slower than the second.</summary>
    private static double MeanCatchingUp(List<SectionRun> mix)
    {
        // A running time exceeds as many others as its rank, and falls short of the rest.
        IEnumerable<int> ascending = mix.Select(run => run.Seconds).Order();
        return ascending.Select((seconds, rank) => (double)seconds * ((2 * rank) - mix.Count + 1)).Sum()
            / mix.Count
            / mix.Count;
    }

    /// <summary>The least seconds from one train's entry until that of a later train on the same track.</summary>
    private static long LeastInterval(SectionRun first, SectionRun second)
    {
        Separation separation = first.Separation;
        if (first.IsForward != second.IsForward)
        {
            return (long)first.Seconds + separation.Clearance;
        }

        long byExits = (long)first.Seconds - second.Seconds + separation.BetweenExits(first.Rules, second.Seconds);
        return Math.Max(separation.BetweenEntries(first.Rules, first.Seconds), byExits);
    }

    /// <summary>By run: its entry, counted from the first run's, when all are pushed together.</summary>
    private static long[] CompressedEntries(List<SectionRun> track)
    {
        // A headway can be longer than an opposing train's turn, so the last train of each direction counts.
        long[] entries = new long[track.Count];
        int? lastForward = null;
        int? lastBackward = null;
        for (int run = 0; run < track.Count; run++)
        {
            entries[run] = Math.Max(EntryBehind(lastForward, run), EntryBehind(lastBackward, run));
            if (track[run].IsForward)
            {
                lastForward = run;
            }
            else
            {
                lastBackward = run;
            }
        }

        return entries;

        long EntryBehind(int? earlier, int run) =>
            earlier is int first ? entries[first] + LeastInterval(track[first], track[run]) : 0;
    }

    /// <summary>Raises an occupancy to that of a track's fullest hour, and of its fullest calendar day.</summary>
    private static Occupancy Including(Occupancy fullest, List<SectionRun> track)
    {
        long[] entries = CompressedEntries(track);
        int lastInHour = 0;
        int lastInDay = 0;
        for (int first = 0; first < track.Count; first++)
        {
            lastInHour = LastBefore(track[first].Enter + Seconds.PerHour, lastInHour);
            double peak = SecondsTaken(first, lastInHour) / Seconds.PerHour;
            if (peak > fullest.Peak)
            {
                fullest = fullest with { Peak = peak, PeakStart = new Time(track[first].Enter) };
            }

            int day = track[first].Enter / Seconds.PerDay;
            if (first == 0 || track[first - 1].Enter / Seconds.PerDay < day)
            {
                lastInDay = LastBefore((day + 1) * Seconds.PerDay, lastInDay);
                fullest = fullest with { Day = Math.Max(fullest.Day, SecondsTaken(first, lastInDay) / Seconds.PerDay) };
            }
        }

        return fullest;

        int LastBefore(int time, int searchFrom)
        {
            int last = searchFrom;
            while (last + 1 < track.Count && track[last + 1].Enter < time)
            {
                last++;
            }

            return last;
        }

        double SecondsTaken(int first, int last) =>
            entries[last] - entries[first] + LeastInterval(track[last], track[first]);
    }

    private void AddRuns(Train train)
    {
        TrainRules rules = model.RulesFor(train);
        foreach ((Visit from, Visit to) in train.Visits.Zip(train.Visits.Skip(1)))
        {
            if (model.Network.SectionBetween(from.Station, to.Station) is not Section section)
            {
                continue;
            }

            int seconds = Math.Max(0, to.Arrival.Seconds - from.Departure.Seconds);
            int track = from.Track is int number && number <= TrackCount(section) ? number : AnyTrack;
            runs[section.Index]
                .Add(
                    NewRun(section, from.Station, rules, seconds) with
                    {
                        Enter = from.Departure.Seconds,
                        Track = track,
                    }
                );
        }
    }

    private SectionRun NewRun(Section section, Station from, TrainRules rules, int seconds)
    {
        DirectedSection directed = model.DirectedSections[DirectedSection.IndexOf(section, from)];
        Separation separation = model.Tracks[directed.FirstTrack].Separation;
        return new SectionRun(Enter: 0, seconds, IsForward: from == section.From, AnyTrack, rules, separation);
    }

    private int TrackCount(Section section)
    {
        ReadOnlySpan<DirectedTrack> tracks = model.TracksOf(section);
        return tracks[0].ServesBothDirections ? 1 : tracks.Length;
    }

    /// <summary>A train each way, for a section that has none. On a single track they stop to cross at both ends.</summary>
    private List<SectionRun> AtLineSpeed(Section section)
    {
        bool stands = TrackCount(section) == 1;
        return [RunFrom(section.From), RunFrom(section.To)];

        SectionRun RunFrom(Station from)
        {
            RunningTime time = model.LineSpeedTrain.RunningTimeOver(DirectedSection.IndexOf(section, from));
            return NewRun(section, from, model.LineSpeedTrain, time.Least(starts: stands, stops: stands));
        }
    }

    private Occupancy OccupancyOf(Section section)
    {
        Occupancy fullest = new(runs[section.Index].Count, Peak: 0, PeakStart: default, Day: 0);
        foreach (List<SectionRun> track in RunsByTrack(section))
        {
            fullest = Including(fullest, track);
        }

        return fullest;
    }

    /// <summary>A train that names no track takes the one of its direction that is free the soonest.</summary>
    private List<SectionRun>[] RunsByTrack(Section section)
    {
        List<SectionRun>[] tracks = [.. Enumerable.Range(0, TrackCount(section)).Select(_ => new List<SectionRun>())];
        foreach (SectionRun run in runs[section.Index])
        {
            int number = run.Track > AnyTrack ? run.Track : SoonestFree(run);
            tracks[number - 1].Add(run);
        }

        return tracks;

        int SoonestFree(SectionRun run)
        {
            DirectedSection directed = model.DirectedSections[
                DirectedSection.IndexOf(section, run.IsForward ? section.From : section.To)
            ];
            int best = model.Tracks[directed.FirstTrack].Number;
            foreach (DirectedTrack track in model.TracksOf(directed))
            {
                if (FreeAt(track.Number, run) < FreeAt(best, run))
                {
                    best = track.Number;
                }
            }

            return best;
        }

        long FreeAt(int number, SectionRun run) =>
            tracks[number - 1] is [.., SectionRun last] ? last.Enter + LeastInterval(last, run) : long.MinValue;
    }

    /// <summary>A train on a section, with the separation that holds in its direction.</summary>
    private readonly record struct SectionRun(
        int Enter,
        int Seconds,
        bool IsForward,
        int Track,
        TrainRules Rules,
        Separation Separation
    );
}
