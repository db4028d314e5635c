using Highball.Optimization;

namespace Highball.Benchmarks;

/// <summary>Writes three scenarios for capacity studies: two on the Finnish network, and a large grid.</summary>
internal sealed class CapacityScenarios
{
    public const int LastGridStation = (GridSide * GridSide) - 1;

    private const int GridSide = 100;
    private const int DemandCount = 200;
    private const int UpgradedPairs = 216;

    // These are positions of columns in the Finnish sections table, which starts with from and to.
    private const int KmColumn = 2;
    private const int TracksColumn = 3;

    private readonly Rng rng = new(1);
    private readonly string[] finnishStations;
    private readonly string[] finnishSections;

    public CapacityScenarios(string finland, ScratchFolder scratch)
    {
        finnishStations = File.ReadAllLines(Path.Combine(finland, "stations.csv"));
        finnishSections = File.ReadAllLines(Path.Combine(finland, "sections.csv"));

        UncertainSections = scratch.EmptyFolder("uncertain");
        WriteTable(UncertainSections, "stations", finnishStations);
        WriteTable(UncertainSections, "sections", SectionsWithDistributions());

        DemandsAndUpgrades = scratch.EmptyFolder("wanted");
        WriteTable(DemandsAndUpgrades, "stations", finnishStations);
        WriteTable(DemandsAndUpgrades, "sections", finnishSections);
        WriteTable(DemandsAndUpgrades, "demands", Demands());
        WriteTable(DemandsAndUpgrades, "upgrades", Upgrades());

        LargeGrid = scratch.EmptyFolder("grid");
        WriteTable(LargeGrid, "stations", GridStations());
        WriteTable(LargeGrid, "sections", GridSections());
    }

    /// <summary>The folder of Finland with a distribution for the capacity of every section.</summary>
    public string UncertainSections { get; }

    /// <summary>The folder of Finland with random demands, and an upgrade for every single-track section.</summary>
    public string DemandsAndUpgrades { get; }

    /// <summary>The folder of a grid of 10,000 stations with random capacities.</summary>
    public string LargeGrid { get; }

    private static void WriteTable(string folder, string table, IEnumerable<string> lines) =>
        File.WriteAllLines(Path.Combine(folder, $"{table}.csv"), lines);

    private static bool IsSingleTrack(string[] sectionCells) => sectionCells[TracksColumn] == "1";

    /// <summary>A section is closed, 30% short of its usual capacity, as usual, or 20% above it.</summary>
    private static string Distribution(int usualPairs) =>
        $"0:0.002|{usualPairs * 7 / 10}:0.028|{usualPairs}:0.67|{usualPairs * 12 / 10}:0.3";

    private IEnumerable<string> SectionsWithDistributions()
    {
        yield return $"{finnishSections[0]},capacity";
        foreach (string line in finnishSections.Skip(1))
        {
            int usualPairs = IsSingleTrack(line.Split(',')) ? rng.Between(25, 45) : rng.Between(100, 150);
            yield return $"{line},{Distribution(usualPairs)}";
        }
    }

    /// <summary>Every second station of the table's first part is an origin. Destinations come from the rest.</summary>
    private IEnumerable<string> Demands()
    {
        const int FirstDestination = (2 * DemandCount) + 1;
        string[] ids = [.. finnishStations.Skip(1).Select(line => line.Split(',')[0])];
        yield return "origin,destination,pairs";
        for (int demand = 0; demand < DemandCount; demand++)
        {
            string destination = rng.Pick(ids[FirstDestination..]);
            int pairs = rng.Between(1, 20);
            yield return $"{ids[2 * demand]},{destination},{pairs}";
        }
    }

    /// <summary>An upgrade costs one for each kilometre that is begun.</summary>
    private IEnumerable<string> Upgrades()
    {
        IEnumerable<string[]> singleTrack = finnishSections
            .Skip(1)
            .Select(line => line.Split(','))
            .Where(IsSingleTrack);
        yield return "id,element,capacity,cost";
        foreach ((int index, string[] cells) in singleTrack.Index())
        {
            int cost = 1 + (int)double.Parse(cells[KmColumn], null);
            yield return $"u{index},{cells[0]}|{cells[1]},{UpgradedPairs},{cost}";
        }
    }

    /// <summary>The first and the last station, between which the flow runs, have no limit.</summary>
    private IEnumerable<string> GridStations()
    {
        yield return "id,capacity";
        for (int station = 0; station <= LastGridStation; station++)
        {
            int? pairs = station is 0 or LastGridStation ? null : rng.Between(100, 400);
            yield return $"S{station},{pairs}";
        }
    }

    private IEnumerable<string> GridSections()
    {
        // The first and the last station are joined to a whole side each, so that the flow crosses all of the grid.
        List<(int From, int To)> sections = [.. new SquareGrid(GridSide).Lines()];
        for (int offset = 2; offset < GridSide; offset++)
        {
            sections.Add((0, offset));
            sections.Add((LastGridStation - offset, LastGridStation));
        }

        yield return "from,to,length_km,capacity";
        foreach ((int from, int to) in sections)
        {
            int km = rng.Between(5, 30);
            int pairs = rng.Between(20, 200);
            yield return $"S{from},S{to},{km},{pairs}";
        }
    }
}
