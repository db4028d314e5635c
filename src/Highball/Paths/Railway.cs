using System.Collections.Concurrent;
using Highball.Model;

namespace Highball.Paths;

/// <summary>A way out of a station: a section, and its lanes in that direction.</summary>
internal readonly record struct Link(int Section, int To, int FirstLane, int LaneCount);

/// <summary>A scenario's network and settings, in the numbered form that the searches use.</summary>
internal sealed class Railway
{
    private readonly ConcurrentDictionary<decimal, RunningTimes> runningTimes = [];
    private readonly int[] firstLaneOfSection;

    public Railway(Scenario scenario)
    {
        (Network, Settings) = (scenario.Network, scenario.Settings);
        List<Lane> lanes = [];
        List<Link>[] links = [.. Network.Stations.Select(_ => new List<Link>())];
        firstLaneOfSection = new int[Network.Sections.Count];
        foreach (Section section in Network.Sections)
        {
            Spacing spacing = new(section, Settings);
            firstLaneOfSection[section.Index] = lanes.Count;
            foreach (Station from in (Station[])[section.From, section.To])
            {
                int first = lanes.Count;
                int opposite = section.Tracks > 1 ? -1 : from == section.From ? first + 1 : first - 1;
                for (int track = section.DefaultTrack(from); track <= section.Tracks; track += 2)
                {
                    lanes.Add(new(lanes.Count, section, from, track, opposite, spacing));
                }

                links[from.Index].Add(new(section.Index, section.Beyond(from).Index, first, lanes.Count - first));
            }
        }

        Lanes = [.. lanes];
        Links = [.. links.Select(list => list.ToArray())];
    }

    public Network Network { get; }

    public Settings Settings { get; }

    public Lane[] Lanes { get; }

    /// <summary>The ways out of each station.</summary>
    public Link[][] Links { get; }

    /// <summary>The lane on a track: the one from <paramref name="from"/> if the track serves that direction.</summary>
    public Lane LaneOn(Section section, int track, Station from)
    {
        int offset = section.Tracks == 1 ? (from == section.From ? 0 : 1)
            : int.IsOddInteger(track) ? track / 2
            : ((section.Tracks + 1) / 2) + (track / 2) - 1;
        return Lanes[firstLaneOfSection[section.Index] + offset];
    }

    public RunningTimes RunningTimesAt(decimal? speedKmh) =>
        runningTimes.GetOrAdd(speedKmh ?? decimal.MaxValue, static (speed, self) => new(self.Network, self.Settings, speed), this);
}
