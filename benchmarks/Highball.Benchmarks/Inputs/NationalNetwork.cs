using Highball.Optimization;

namespace Highball.Benchmarks;

/// <summary>
/// The network of a <see cref="NationalWeek"/>: a grid of junctions, with stations on the lines between them. Every
/// third row and column is single track. Locomotives can change at every junction, and one junction in four is a depot.
/// </summary>
internal sealed class NationalNetwork
{
    public const int StationsAtFullSize = 2000;

    private const int UsualStationsPerLine = 6;
    private const int SecondsPerKm = 33;
    private const int SupplementSeconds = 60;
    private const double LongLoopShare = 0.8;

    // These place the grid on the map, in degrees.
    private const double FirstLatitude = 47;
    private const double FirstLongitude = 6;
    private const double LatitudePerRow = 0.55;
    private const double LongitudePerColumn = 0.85;

    private readonly Rng rng;
    private readonly Dictionary<(int From, int To), List<string>> stationsByLine = [];
    private readonly Dictionary<(string From, string To), int> runningSeconds = [];

    /// <param name="size">The share of the full size.</param>
    /// <param name="rng">The source of chance, for the network and for routes over it.</param>
    public NationalNetwork(double size, Rng rng)
    {
        this.rng = rng;

        // Each junction starts two lines, and the side is rounded up.
        double junctions = size * StationsAtFullSize / ((2 * UsualStationsPerLine) + 1);
        Grid = new SquareGrid((int)Math.Round(Math.Sqrt(junctions) + 0.5));
        AddJunctions();

        (int From, int To)[] lines = [.. Grid.Lines()];
        int stationCount = NationalWeek.Scaled(StationsAtFullSize, size);
        foreach ((int index, (int from, int to)) in lines.Index())
        {
            int stationsBetween = (stationCount - StationRows.Count) / (lines.Length - index);
            AddLine(index, from, to, stationsBetween);
        }
    }

    public SquareGrid Grid { get; }

    /// <summary>Rows of id, lat, lon, tracks, loop_length_m, depot and loco_change.</summary>
    public List<string[]> StationRows { get; } = [];

    /// <summary>Rows of from, to, length_km, tracks and speed_kmh.</summary>
    public List<string[]> SectionRows { get; } = [];

    /// <summary>The stations of each line, with the junctions at its ends.</summary>
    public IEnumerable<List<string>> Lines => stationsByLine.Values;

    public static string JunctionId(int junction) => $"J{junction}";

    public int RunningSeconds(string from, string to) => runningSeconds[(from, to)];

    /// <summary>The junctions of a walk over so many lines, from a given junction or else from a random one.</summary>
    public List<int> RandomWalk(int lines, int? start = null) =>
        Grid.WalkOutward(start ?? rng.Next(Grid.JunctionCount), lines, rng);

    /// <summary>The junctions of a train's route, which is two to four lines long.</summary>
    public List<int> RandomTrainWalk(int? start = null) => RandomWalk(rng.Between(2, 4), start);

    /// <summary>The ids of all the stations on a walk.</summary>
    public List<string> StationsAlong(List<int> walk)
    {
        List<string> stations = [JunctionId(walk[0])];
        foreach ((int from, int to) in walk.Zip(walk.Skip(1)))
        {
            IEnumerable<string> line =
                from < to ? stationsByLine[(from, to)] : Enumerable.Reverse(stationsByLine[(to, from)]);
            stations.AddRange(line.Skip(1));
        }

        return stations;
    }

    private static string[] Coordinates(double row, double column) =>
        [$"{FirstLatitude + (LatitudePerRow * row):0.000}", $"{FirstLongitude + (LongitudePerColumn * column):0.000}"];

    private void AddJunctions()
    {
        for (int junction = 0; junction < Grid.JunctionCount; junction++)
        {
            int row = Grid.RowOf(junction);
            int column = Grid.ColumnOf(junction);
            string depot = int.IsEvenInteger(row) && int.IsEvenInteger(column) ? "yes" : "";
            StationRows.Add([JunctionId(junction), .. Coordinates(row, column), "", "", depot, "yes"]);
        }
    }

    private void AddLine(int index, int from, int to, int stationsBetween)
    {
        IEnumerable<string> between = Enumerable.Range(1, stationsBetween).Select(i => $"S{index}.{i}");
        List<string> line = [JunctionId(from), .. between, JunctionId(to)];
        stationsByLine[(from, to)] = line;

        bool isInRow = Grid.RowOf(from) == Grid.RowOf(to);
        int rowOrColumn = isInRow ? Grid.RowOf(from) : Grid.ColumnOf(from);
        bool isSingleTrack = rowOrColumn % 3 == 1;
        for (int i = 1; i < line.Count; i++)
        {
            AddSection(line[i - 1], line[i], isSingleTrack);
            if (i <= stationsBetween)
            {
                double share = i / (line.Count - 1.0);
                double row = double.Lerp(Grid.RowOf(from), Grid.RowOf(to), share);
                double column = double.Lerp(Grid.ColumnOf(from), Grid.ColumnOf(to), share);
                string tracks = isSingleTrack ? "3" : "4";
                string loopMetres = rng.Chance(LongLoopShare) ? "750" : "600";
                StationRows.Add([line[i], .. Coordinates(row, column), tracks, loopMetres, "", ""]);
            }
        }
    }

    private void AddSection(string from, string to, bool isSingleTrack)
    {
        int km = rng.Between(5, 12);
        SectionRows.Add([from, to, $"{km}", isSingleTrack ? "1" : "2", "120"]);
        int seconds = SupplementSeconds + (km * SecondsPerKm);
        runningSeconds[(from, to)] = seconds;
        runningSeconds[(to, from)] = seconds;
    }
}
