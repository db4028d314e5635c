using System.Collections.Concurrent;
using Highball.Model;
using Highball.Occupation;

namespace Highball.Operations;

/// <summary>A way out of a station: a section, and its lanes in that direction.</summary>
internal readonly record struct DirectedSection(int Section, int To, int FirstTrack, int TrackCount);

/// <summary>A scenario's network and settings, in the numbered form that the searches use.</summary>
internal sealed class OperatingModel
{
    private readonly ConcurrentDictionary<decimal, RunningTimes> runningTimes = [];
    private readonly int[] firstLaneOfSection;

    public OperatingModel(Scenario scenario)
    {
        // A leg's times already allow for starting and stopping.
        (Network, Closures) = (scenario.Network, scenario.Closures);
        Settings = scenario.Settings.RunsOnLegs
            ? scenario.Settings with
            {
                StartSeconds = 0,
                StopSeconds = 0,
            }
            : scenario.Settings;
        List<DirectedTrack> lanes = [];
        List<DirectedSection>[] links = [.. Network.Stations.Select(_ => new List<DirectedSection>())];
        firstLaneOfSection = new int[Network.Sections.Count];
        foreach (Section section in Network.Sections)
        {
            Separation spacing = new(section, Settings);
            firstLaneOfSection[section.Index] = lanes.Count;
            foreach (Station from in (Station[])[section.From, section.To])
            {
                int first = lanes.Count;
                int opposite =
                    section.Tracks > 1 ? -1
                    : from == section.From ? first + 1
                    : first - 1;
                for (int track = section.DefaultTrack(from); track <= section.Tracks; track += 2)
                {
                    lanes.Add(new(lanes.Count, section, from, track, opposite, spacing));
                }

                links[from.Index].Add(new(section.Index, section.Beyond(from).Index, first, lanes.Count - first));
            }
        }

        Tracks = [.. lanes];
        SectionsFrom = [.. links.Select(list => list.ToArray())];
        if (Settings.RunsOnLegs)
        {
            ILookup<int, TimedRun> legs = scenario
                .Catalogue.SelectMany(path => TimedPath.RunsOf(path.Train, this))
                .Distinct()
                .ToLookup(leg => leg.Track);
            CatalogueLegs = [.. Tracks.Select(track => legs[track.Index].OrderBy(leg => leg.Enter).ToArray())];
        }
    }

    public Network Network { get; }

    public Settings Settings { get; }

    public IReadOnlyList<SectionClosure> Closures { get; }

    public DirectedTrack[] Tracks { get; }

    /// <summary>The ways out of each station.</summary>
    public DirectedSection[][] SectionsFrom { get; }

    /// <summary>Each lane's catalogue legs in order of entry, if trains must run on those; otherwise null.</summary>
    public TimedRun[][]? CatalogueLegs { get; }

    /// <summary>
    /// The lane that a train takes between two visits: one in its direction, if its track serves that.
    /// </summary>
    public DirectedTrack TrackOf(Visit leaving, Visit next)
    {
        Section section = Network.SectionBetween(leaving.Station, next.Station)!;
        int track = leaving.Track ?? section.DefaultTrack(leaving.Station);
        int offset =
            section.Tracks == 1 ? (leaving.Station == section.From ? 0 : 1)
            : int.IsOddInteger(track) ? track / 2
            : ((section.Tracks + 1) / 2) + (track / 2) - 1;
        return Tracks[firstLaneOfSection[section.Index] + offset];
    }

    public IEnumerable<DirectedTrack> TracksOf(Section section) =>
        Tracks.Skip(firstLaneOfSection[section.Index]).Take(Math.Max(2, section.Tracks));

    public RunningTimes RunningTimesAt(decimal? speedKmh) =>
        runningTimes.GetOrAdd(
            CatalogueLegs is null ? speedKmh ?? decimal.MaxValue : 0,
            static (speed, self) => new(self, speed),
            this
        );
}
