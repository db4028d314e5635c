using Highball.Model;
using Highball.Operations;

namespace Highball.Capacity;

/// <summary>
/// Measures how full sections are, in the manner of UIC 406. The trains of a track keep their order and their running
/// times, and are pushed as close as the rules allow. The first is then put behind the last again, to close the period.
/// </summary>
internal sealed class Compression
{
    private const int Hour = 3600;
    private const int Day = 86_400;

    private readonly Scenario scenario;
    private readonly List<SectionRun>[] runs;

    public Compression(Scenario scenario, IEnumerable<Train> trains)
    {
        (this.scenario, runs) = (scenario, [.. scenario.Network.Sections.Select(_ => new List<SectionRun>())]);
        foreach (Train train in trains)
        {
            for (int i = 1; i < train.Visits.Count; i++)
            {
                (Visit from, Visit to) = (train.Visits[i - 1], train.Visits[i]);
                if (scenario.Network.SectionBetween(from.Station, to.Station) is Section section)
                {
                    runs[section.Index]
                        .Add(
                            new(
                                from.Departure.Seconds,
                                Math.Max(0, to.Arrival.Seconds - from.Departure.Seconds),
                                from.Station == section.From,
                                from.Track <= section.Tracks ? from.Track ?? 0 : 0
                            )
                        );
                }
            }
        }

        Array.ForEach(runs, own =>
            own.Sort((one, other) => (one.Enter, one.Seconds).CompareTo((other.Enter, other.Seconds)))
        );
    }

    public Occupancy[] Occupancies() => [.. scenario.Network.Sections.Select(OccupancyOf)];

    /// <summary>The pairs of trains on a section on the first day: half its trains.</summary>
    public double UnitsOn(Section section) => Distribution.Unit * runs[section.Index].Count(run => run.Enter < Day) / 2;

    /// <summary>
    /// The pairs a day that fill a section to the daily limit. On a single track they alternate. Otherwise each follows
    /// a train that is drawn at random from the section's mix of running times.
    /// </summary>
    public Distribution Derived(Section section)
    {
        (Settings settings, Separation spacing) = (scenario.Settings, new(section, scenario.Settings));
        int[] seconds =
            runs[section.Index].Count > 0
                ? [.. runs[section.Index].Select(run => run.Seconds).Order()]
                :
                [
                    new Ratio(section.LengthKm, section.SpeedKmh).Ceiling(Hour)
                        + (section.Tracks == 1 ? settings.StartSeconds + settings.StopSeconds : 0),
                ];
        double catchingUp =
            seconds.Select((own, rank) => (double)own * ((2 * rank) - seconds.Length + 1)).Sum()
            / seconds.Length
            / seconds.Length;
        double cycle =
            section.Tracks == 1
                ? 2 * (seconds.Average() + spacing.Clearance)
                : (seconds.Average(spacing.Margin) + catchingUp) / (section.Tracks / 2);
        return Distribution.Of(
            Math.Floor((10 * settings.DayLimit * Day / Math.Max(1, cycle)) + 1e-9) * (Distribution.Unit / 10)
        );
    }

    private static long Gap(SectionRun first, SectionRun second, Separation spacing) =>
        first.IsForward != second.IsForward
            ? (long)first.Seconds + spacing.Clearance
            : Math.Max(
                spacing.Margin(first.Seconds),
                (long)first.Seconds - second.Seconds + spacing.Margin(second.Seconds)
            );

    /// <summary>A train that names no track takes the one of its direction that is free the soonest.</summary>
    private static List<SectionRun>[] ByTrack(Section section, List<SectionRun> all, Separation spacing)
    {
        List<SectionRun>[] tracks = [.. Enumerable.Range(0, section.Tracks).Select(_ => new List<SectionRun>())];
        foreach (SectionRun run in all)
        {
            int track =
                run.Track > 0 ? run.Track - 1
                : section.Tracks > 1 && !run.IsForward ? 1
                : 0;
            for (int other = track + 2; run.Track <= 0 && other < tracks.Length; other += 2)
            {
                track = FreeAt(other, run) < FreeAt(track, run) ? other : track;
            }

            tracks[track].Add(run);
        }

        return tracks;

        long FreeAt(int track, SectionRun run) =>
            tracks[track] is [.., SectionRun last] ? last.Enter + Gap(last, run, spacing) : long.MinValue;
    }

    private Occupancy OccupancyOf(Section section)
    {
        (Separation spacing, Occupancy most) = (
            new(section, scenario.Settings),
            new(runs[section.Index].Count, 0, default, 0)
        );
        foreach (
            List<SectionRun> track in runs[section.Index].Count == 0
                ? []
                : ByTrack(section, runs[section.Index], spacing)
        )
        {
            // A headway can be longer than an opposing train's turn, so the last train of the same direction counts
            // too.
            (long[] pushed, int[] last) = (new long[track.Count], [-1, -1]);
            for (int i = 0; i < track.Count; last[track[i].IsForward ? 1 : 0] = i++)
            {
                foreach (int before in last)
                {
                    pushed[i] =
                        before < 0
                            ? pushed[i]
                            : Math.Max(pushed[i], pushed[before] + Gap(track[before], track[i], spacing));
                }
            }

            for (int first = 0, inHour = 0, inDay = 0; first < track.Count; first++)
            {
                (inHour, inDay) = (
                    LastBefore(track[first].Enter + Hour, inHour),
                    LastBefore(((track[first].Enter / Day) + 1) * Day, inDay)
                );
                most =
                    Taken(first, inHour) / Hour is double peak && peak > most.Peak
                        ? most with
                        {
                            Peak = peak,
                            PeakStart = new(track[first].Enter),
                        }
                        : most;
                most =
                    first == 0 || track[first - 1].Enter / Day < track[first].Enter / Day
                        ? most with
                        {
                            Day = Math.Max(most.Day, Taken(first, inDay) / Day),
                        }
                        : most;
            }

            int LastBefore(int time, int from)
            {
                while (from + 1 < track.Count && track[from + 1].Enter < time)
                {
                    from++;
                }

                return from;
            }

            double Taken(int first, int end) => pushed[end] - pushed[first] + Gap(track[end], track[first], spacing);
        }

        return most;
    }

    /// <summary>A train on a section. Its track is 0 if it names none.</summary>
    private readonly record struct SectionRun(int Enter, int Seconds, bool IsForward, int Track);
}
