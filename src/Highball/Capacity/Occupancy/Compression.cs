using Highball.Model;
using Highball.Operations;

namespace Highball.Capacity;

/// <summary>
/// Measures how full stretches are, by timetable compression in the manner of UIC 406. The trains of a track keep their
/// order, their running times and their stands at halts, and are pushed as close together as the rules allow. They are
/// then all put behind themselves again, to close the period.
/// </summary>
internal static class Compression
{
    /// <summary>By section: its own trains, and the occupancy of its stretch.</summary>
    public static Occupancy[] Occupancies(StretchTraffic traffic)
    {
        Occupancy[] byStretch = new Occupancy[traffic.Stretches.All.Count];
        for (int stretch = 0; stretch < byStretch.Length; stretch++)
        {
            foreach (List<StretchPassage> track in PassagesByTrack(traffic, stretch))
            {
                byStretch[stretch] = Including(byStretch[stretch], track);
            }
        }

        return
        [
            .. traffic.Model.Network.Sections.Select(section =>
                byStretch[traffic.Stretches.IndexOf(section)] with
                {
                    Trains = traffic.RunsOn(section).Count,
                }
            ),
        ];
    }

    /// <summary>A train that names no track takes the one of its direction that is free the soonest.</summary>
    private static List<StretchPassage>[] PassagesByTrack(StretchTraffic traffic, int stretch)
    {
        Section section = traffic.Stretches.All[stretch][0];
        if (traffic.Stretches.IsSingleTrack(section))
        {
            return
            [
                [.. traffic.PassagesThrough(stretch)],
            ];
        }

        List<StretchPassage>[] tracks =
        [
            .. Enumerable.Range(0, traffic.Stretches.TrackCount(section)).Select(_ => new List<StretchPassage>()),
        ];
        foreach (StretchPassage passage in traffic.PassagesThrough(stretch))
        {
            SectionRun run = passage.Runs[0];
            tracks[(run.Track ?? SoonestFree(run)) - 1].Add(passage);
        }

        return tracks;

        int SoonestFree(SectionRun run)
        {
            DirectedSection directed = traffic.Model.SectionBetween(run.From, section.Beyond(run.From));
            int best = traffic.Model.Tracks[directed.FirstTrack].Number;
            foreach (DirectedTrack track in traffic.Model.TracksOf(directed))
            {
                bool isOfItsDirection = (track.Number - best) % 2 == 0;
                if (isOfItsDirection && FreeAt(track.Number, run) < FreeAt(best, run))
                {
                    best = track.Number;
                }
            }

            return best;
        }

        long FreeAt(int number, SectionRun run) =>
            tracks[number - 1] is [.., StretchPassage last]
                ? last.Enter + last.Runs[0].LeastIntervalTo(run)
                : long.MinValue;
    }

    /// <summary>Raises an occupancy to that of a track's fullest hour, and of its fullest calendar day.</summary>
    private static Occupancy Including(Occupancy fullest, List<StretchPassage> track)
    {
        int end = 0;
        for (int first = 0; first < track.Count; first++)
        {
            int previousEnd = end;
            while (end < track.Count && track[end].Enter < track[first].Enter + Seconds.PerHour)
            {
                end++;
            }

            // An hour that gains no train holds only a part of the trains of the hour before.
            double peak = end == previousEnd ? 0 : SecondsTaken(track[first..end]) / Seconds.PerHour;
            if (peak > fullest.Peak)
            {
                fullest = fullest with { Peak = peak, PeakStart = new Time(track[first].Enter) };
            }
        }

        foreach (IEnumerable<StretchPassage> day in track.GroupBy(passage => passage.Enter / Seconds.PerDay))
        {
            fullest = fullest with { Day = Math.Max(fullest.Day, SecondsTaken(day) / Seconds.PerDay) };
        }

        return fullest;
    }

    /// <summary>The shortest period in which these trains could repeat, when they are pushed together.</summary>
    private static double SecondsTaken(IEnumerable<StretchPassage> passages)
    {
        // By section: the first and the last of the runs that are separated alike.
        Dictionary<int, List<RunsAlike>> placed = [];
        foreach (StretchPassage passage in passages)
        {
            long start = passage.Runs.Max(run => EarliestEntry(run) - (run.Enter - passage.Enter));
            foreach (SectionRun run in passage.Runs)
            {
                Place(new PlacedRun(run, start + run.Enter - passage.Enter));
            }
        }

        long period = 0;
        foreach (List<RunsAlike> onSection in placed.Values)
        {
            foreach (PlacedRun first in onSection.Select(alike => alike.First))
            {
                period = Math.Max(period, EarliestEntry(first.Run) - first.Enter);
            }
        }

        return period;

        long EarliestEntry(SectionRun run)
        {
            long earliest = 0;
            foreach (RunsAlike alike in placed.GetValueOrDefault(run.Section.Index) ?? [])
            {
                earliest = Math.Max(earliest, alike.Last.Enter + alike.Last.Run.LeastIntervalTo(run));
            }

            return earliest;
        }

        void Place(PlacedRun next)
        {
            placed.TryAdd(next.Run.Section.Index, []);
            List<RunsAlike> onSection = placed[next.Run.Section.Index];
            int position = onSection.FindIndex(alike => alike.Last.Run.IsSeparatedLike(next.Run));
            if (position < 0)
            {
                onSection.Add(new RunsAlike(next, next));
            }
            else
            {
                onSection[position] = onSection[position] with { Last = next };
            }
        }
    }

    /// <summary>A run, with its entry in the compressed timetable.</summary>
    private readonly record struct PlacedRun(SectionRun Run, long Enter);

    private readonly record struct RunsAlike(PlacedRun First, PlacedRun Last);
}
