using Highball.Model;
using Highball.Operations;

namespace Highball.Capacity;

/// <summary>
/// Divides a network into stretches, which lie between the places where trains can cross. A stretch is one section, or
/// several single-track sections that are joined at halts. A halt is a station or a junction that has room for only one
/// train, so a train that passes it keeps opposing trains off the sections on both sides.
/// </summary>
internal sealed class Stretches
{
    private readonly OperatingModel model;
    private readonly int[] trackCounts;
    private readonly bool[] isHalt;
    private readonly int[] stretchOfSection;
    private readonly List<Section[]> all = [];

    public Stretches(OperatingModel model)
    {
        this.model = model;
        trackCounts =
        [
            .. model.Network.Sections.Select(section => model.TracksOf(section).ToArray().Max(track => track.Number)),
        ];
        isHalt = [.. model.Network.Stations.Select(JoinsSingleTracks)];
        stretchOfSection = new int[model.Network.Sections.Count];
        HashSet<Section> seen = [];
        foreach (Section section in model.Network.Sections)
        {
            if (seen.Add(section))
            {
                all.Add(Collect(section, seen));
            }
        }
    }

    /// <summary>The sections of each stretch.</summary>
    public IReadOnlyList<Section[]> All => all;

    public int TrackCount(Section section) => trackCounts[section.Index];

    public bool IsSingleTrack(Section section) => TrackCount(section) == 1;

    public bool IsHalt(Station station) => isHalt[station.Index];

    /// <summary>The position of a section's stretch in <see cref="All"/>.</summary>
    public int IndexOf(Section section) => stretchOfSection[section.Index];

    /// <summary>
    /// By section: the ends of its stretch, such as "A–D"; null if the section is a stretch by itself.
    /// </summary>
    public string?[] Names()
    {
        string?[] names = [.. all.Select(sections => sections.Length == 1 ? null : NameOf(sections))];
        return Array.ConvertAll(stretchOfSection, stretch => names[stretch]);
    }

    private string NameOf(Section[] sections)
    {
        Station[] stations = [.. sections.SelectMany(section => (Station[])[section.From, section.To]).Distinct()];
        Station[] ends = Array.FindAll(stations, station => !IsHalt(station));
        return string.Join('–', (ends.Length > 1 ? ends : stations).OrderBy(station => station.Index));
    }

    private bool JoinsSingleTracks(Station station)
    {
        IReadOnlyList<Section> sections = model.Network.SectionsAt(station);
        return model.FacilitiesAt(station).Room <= 1 && sections.Count > 1 && sections.All(IsSingleTrack);
    }

    private Section[] Collect(Section first, HashSet<Section> seen)
    {
        List<Section> sections = [first];
        for (int i = 0; i < sections.Count; i++)
        {
            stretchOfSection[sections[i].Index] = all.Count;
            foreach (Station halt in ((Station[])[sections[i].From, sections[i].To]).Where(IsHalt))
            {
                sections.AddRange(model.Network.SectionsAt(halt).Where(seen.Add));
            }
        }

        return [.. sections];
    }
}
