using Highball.Model;

namespace Highball.Operations;

/// <summary>Something at a station that only so many trains can hold at once.</summary>
/// <param name="Station">The station's index.</param>
/// <param name="Capacity">How many trains can hold it at once.</param>
internal sealed record StationResource(int Station, int Capacity);

/// <summary>A move at a junction that must keep a margin to other moves.</summary>
/// <param name="Resource">A train may make the move only at an instant when no other train holds this resource.</param>
/// <param name="Blocks">
/// The resources of the other moves. A train that makes this move holds each of them while less than the margin lies
/// between then and its own move.
/// </param>
internal sealed record GuardedMove(int Resource, List<(int Resource, int MarginSeconds)> Blocks);

/// <summary>
/// Every rule about what several trains may do at one station, as numbered resources of limited capacity.
/// <list type="bullet">
/// <item>A station's tracks are one resource, whose number is the station's index.</item>
/// <item>
/// A list of loops is one resource for each different length. The k longest loops hold k trains, and a standing train
/// needs one of them if it is too long for the next loop. That is the rule that the k-th longest train fits the k-th
/// longest loop.
/// </item>
/// <item>Each move that a junction margin names is a resource, which the moves that cross it hold.</item>
/// </list>
/// </summary>
internal sealed class StationResources
{
    private readonly List<StationResource?> resources;

    // By station. A resource whose length is null is needed by a standing train of any length.
    private readonly List<(int Resource, decimal? NeededAboveM)>[] loops;

    // By directed section.
    private readonly GuardedMove?[] departures;
    private readonly GuardedMove?[] arrivals;

    public StationResources(Network network, Settings settings)
    {
        MarginSeconds = settings.StationMarginSeconds;
        CountsEnds = settings.TerminalStandSeconds is not null;
        resources =
        [
            .. network.Stations.Select(station =>
                station.Tracks is int tracks ? new StationResource(station.Index, tracks) : null
            ),
        ];
        loops = [.. network.Stations.Select(AddLoops)];
        HasLoopLists = Array.Exists(loops, atStation => atStation.Count > 0);
        departures = new GuardedMove?[2 * network.Sections.Count];
        arrivals = new GuardedMove?[2 * network.Sections.Count];
        foreach (JunctionMargin margin in settings.JunctionMargins.Where(margin => margin.Seconds > 0))
        {
            Station station = network.FindStation(margin.Station)!;
            GuardedMove one = Guard(network, station, margin.Move);
            GuardedMove other = Guard(network, station, margin.OtherMove);
            one.Blocks.Add((other.Resource, margin.Seconds));
            if (other != one)
            {
                other.Blocks.Add((one.Resource, margin.Seconds));
            }
        }

        IsEmpty = resources.TrueForAll(resource => resource is null);
    }

    /// <summary>The resources by number. The entry of a station whose tracks have no limit is null.</summary>
    public IReadOnlyList<StationResource?> All => resources;

    /// <summary>Whether no station limits anything.</summary>
    public bool IsEmpty { get; }

    /// <summary>For how long after its departure a train still holds a station's track.</summary>
    public int MarginSeconds { get; }

    /// <summary>Whether a train holds a track at its first and last stations too.</summary>
    public bool CountsEnds { get; }

    /// <summary>Whether some station limits how many trains may stand in its loops.</summary>
    public bool HasLoopLists { get; }

    public bool LimitsTracksAt(int station) => resources[station] is not null;

    /// <summary>The resources that a planned train of this length holds while it stands between its ends.</summary>
    public int[] LoopsNeeded(int station, decimal? lengthM) =>
        [
            .. loops[station]
                .Where(loop => loop.NeededAboveM is null || lengthM > loop.NeededAboveM)
                .Select(loop => loop.Resource),
        ];

    /// <summary>The move by which a train enters a directed section; null if no margin names it.</summary>
    public GuardedMove? DepartureOver(int directedSection) => departures[directedSection];

    /// <summary>The move by which a train leaves a directed section; null if no margin names it.</summary>
    public GuardedMove? ArrivalOver(int directedSection) => arrivals[directedSection];

    private int Add(Station station, int capacity)
    {
        resources.Add(new StationResource(station.Index, capacity));
        return resources.Count - 1;
    }

    private List<(int Resource, decimal? NeededAboveM)> AddLoops(Station station)
    {
        List<(int Resource, decimal? NeededAboveM)> added = [];
        IReadOnlyList<decimal> lengths = station.LoopLengthsM;
        for (int count = 1; count <= lengths.Count; count++)
        {
            decimal? nextLength = count < lengths.Count ? lengths[count] : null;
            if (nextLength != lengths[count - 1])
            {
                added.Add((Add(station, count), nextLength));
            }
        }

        return added;
    }

    private GuardedMove Guard(Network network, Station station, JunctionMove move)
    {
        Station neighbour = network.FindStation(move.Neighbour)!;
        Section section = network.SectionBetween(station, neighbour)!;
        int directedSection = DirectedSection.IndexOf(section, from: move.IsArrival ? neighbour : station);
        GuardedMove?[] moves = move.IsArrival ? arrivals : departures;
        return moves[directedSection] ??= new GuardedMove(Add(station, capacity: 1), Blocks: []);
    }
}
