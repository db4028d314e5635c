using Highball.Formats;
using Highball.Model;

namespace Highball.Benchmarks;

/// <summary>
/// A station of the size that Branishtov, Shirvanyan and Tumchenko give: 108 tracks, 14 exits and 222 switches. A yard
/// and the lines lie on either side of the platforms. Each throat is four tracks with crossovers, between two fans.
/// </summary>
internal sealed class LargeStation
{
    private const int Platforms = 36;
    private const int SidingsPerSide = 36;
    private const int WestExits = 8;
    private const int EastExits = 6;
    private const int ThroatTracks = 4;
    private const int CrossoversPerThroat = 20;

    private const double PlatformMetres = 450;
    private const double SidingMetres = 600;
    private const double LineMetres = 300;
    private const double LadderStepMetres = 30;
    private const double CrossoverMetres = 40;
    private const double ThroatStepMetres = 50;

    private readonly List<Track> tracks = [];
    private readonly List<LayoutNode> nodes = [];

    public static Layout Build()
    {
        LargeStation station = new();
        int[] platforms = station.AddNumberedTracks("P", Platforms, PlatformMetres, TrackKind.Platform);
        station.AddSide("W", Array.ConvertAll(platforms, EndNumbers.First), WestExits);
        station.AddSide("E", Array.ConvertAll(platforms, EndNumbers.Second), EastExits);
        return new Layout([.. station.tracks], [.. station.nodes], []);
    }

    private void AddSide(string side, int[] platformEnds, int exits)
    {
        int[] sidings = AddNumberedTracks($"{side}S", SidingsPerSide, SidingMetres, TrackKind.Stabling);
        int[] lines = AddNumberedTracks($"{side}L", exits, LineMetres, TrackKind.Plain);
        foreach (int siding in sidings)
        {
            nodes.Add(
                new LayoutNode($"b{EndNumbers.First(siding)}", NodeKind.BufferStop, [EndNumbers.Second(siding)], [])
            );
        }

        foreach ((int index, int line) in lines.Index())
        {
            nodes.Add(
                new LayoutNode($"{side}{index + 1}", NodeKind.Exit, [EndNumbers.Second(line)], []) { Line = side }
            );
        }

        int[] throatEnds = AddFan(platformEnds);
        int[] outerEnds = AddFan([.. lines.Concat(sidings).Select(EndNumbers.First)]);
        AddCrossovers(throatEnds);
        foreach ((int throatEnd, int outerEnd) in throatEnds.Zip(outerEnds))
        {
            nodes.Add(new LayoutNode($"j{throatEnd}", NodeKind.Joint, [throatEnd], [outerEnd]));
        }
    }

    /// <summary>Returns the indices of the new tracks.</summary>
    private int[] AddNumberedTracks(string prefix, int count, double metres, TrackKind kind)
    {
        int first = tracks.Count;
        for (int number = 1; number <= count; number++)
        {
            tracks.Add(new Track(tracks.Count, $"{prefix}{number}", metres) { Kind = kind });
        }

        return [.. Enumerable.Range(first, count)];
    }

    /// <summary>Returns the index of the new track.</summary>
    private int AddPlainTrack(double metres)
    {
        int index = tracks.Count;
        tracks.Add(new Track(index, $"t{index}", metres));
        return index;
    }

    private void AddSwitch(int toe, int straight, int diverging) =>
        nodes.Add(new LayoutNode($"s{nodes.Count}", NodeKind.Switch, [toe], [straight, diverging]));

    /// <summary>
    /// Gathers track ends by a ladder for each track of the throat, and returns the ladders' free ends.
    /// </summary>
    private int[] AddFan(int[] ends)
    {
        int endsPerLadder = (ends.Length + ThroatTracks - 1) / ThroatTracks;
        return [.. ends.Chunk(endsPerLadder).Select(AddLadder)];
    }

    private int AddLadder(int[] ends)
    {
        int freeEnd = ends[0];
        foreach (int end in ends.Skip(1))
        {
            int step = AddPlainTrack(LadderStepMetres);
            AddSwitch(toe: EndNumbers.First(step), straight: freeEnd, diverging: end);
            freeEnd = EndNumbers.Second(step);
        }

        return freeEnd;
    }

    /// <summary>
    /// Lengthens the throat's tracks, whose free ends are updated. Each pair of neighbours gets a crossover in turn,
    /// and each such round leads the other way than the round before.
    /// </summary>
    private void AddCrossovers(int[] freeEnds)
    {
        const int Pairs = ThroatTracks - 1;
        for (int crossover = 0; crossover < CrossoversPerThroat; crossover++)
        {
            int lower = crossover % Pairs;
            int round = crossover / Pairs;
            if (int.IsEvenInteger(round))
            {
                AddCrossover(freeEnds, from: lower, to: lower + 1);
            }
            else
            {
                AddCrossover(freeEnds, from: lower + 1, to: lower);
            }
        }
    }

    private void AddCrossover(int[] freeEnds, int from, int to)
    {
        int link = AddPlainTrack(CrossoverMetres);
        int fromOnward = AddPlainTrack(ThroatStepMetres);
        int toOnward = AddPlainTrack(ThroatStepMetres);
        AddSwitch(toe: freeEnds[from], straight: EndNumbers.First(fromOnward), diverging: EndNumbers.First(link));
        AddSwitch(toe: EndNumbers.First(toOnward), straight: freeEnds[to], diverging: EndNumbers.Second(link));
        freeEnds[from] = EndNumbers.Second(fromOnward);
        freeEnds[to] = EndNumbers.Second(toOnward);
    }
}
