using Highball.Model;

namespace Highball.Operations;

/// <summary>Numbers a network's directed sections, and the tracks that planned trains may take on each.</summary>
internal static class TrackLaying
{
    /// <summary>Lays each section's tracks in one direction, and then in the other.</summary>
    public static (DirectedSection[], DirectedTrack[]) LayTracks(
        Network network,
        Settings settings,
        List<string?> types
    )
    {
        List<DirectedSection> sections = [];
        List<DirectedTrack> tracks = [];
        foreach (Section section in network.Sections)
        {
            List<int> forward = TrackNumbersFrom(section.From, section);
            List<int> backward = TrackNumbersFrom(section.To, section);
            int first = tracks.Count;
            Lay(section, section.From, forward, backward, firstOpposite: first + forward.Count);
            Lay(section, section.To, backward, forward, firstOpposite: first);
        }

        return ([.. sections], [.. tracks]);

        void Lay(Section section, Station from, List<int> numbers, List<int> oppositeNumbers, int firstOpposite)
        {
            Separation separation = new(section, from, settings, types);
            int to = section.Beyond(from).Index;
            sections.Add(new DirectedSection(sections.Count, from.Index, to, tracks.Count, numbers.Count));
            foreach (int number in numbers)
            {
                int position = oppositeNumbers.IndexOf(number);
                int opposite = position < 0 ? DirectedTrack.NoOpposite : firstOpposite + position;
                tracks.Add(new DirectedTrack(tracks.Count, section, from, number, opposite, separation));
            }
        }
    }

    /// <summary>
    /// The tracks that a planned train may take from one end. One track serves both directions. Of several, the odd
    /// ones run one way and the even ones back. Where the other line is allowed it comes last, as a search takes the
    /// first of equally good tracks.
    /// </summary>
    private static List<int> TrackNumbersFrom(Station end, Section section)
    {
        List<int> numbers = [];
        for (int number = section.DefaultTrack(end); number <= section.Tracks; number += 2)
        {
            numbers.Add(number);
        }

        return section.IsBothWays ? [.. numbers.Union(Enumerable.Range(1, section.Tracks))] : numbers;
    }
}
