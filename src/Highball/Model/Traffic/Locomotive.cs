namespace Highball.Model;

/// <summary>One locomotive of a given fleet.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Station">Where it stands at first.</param>
/// <param name="Available">When it may first move or begin a maintenance; never before it leaves one.</param>
/// <param name="MaintainedAt">When its last maintenance ended, in seconds; negative before the first day.</param>
internal sealed record Locomotive(string Id, Station Station, Time Available, int MaintainedAt)
{
    /// <summary>Null if it may go anywhere.</summary>
    public Haul? Haul { get; init; }

    /// <summary>Null if it may haul only the trains that name no class.</summary>
    public string? Class { get; init; }
}

/// <summary>The sections that some locomotives are kept to.</summary>
internal sealed record Haul(string Id, IReadOnlySet<Section> Sections);

/// <summary>What a freight train needs on every section.</summary>
/// <param name="Locomotives">How many; at least one.</param>
/// <param name="Classes">Each is of one of these; of any, if there are none.</param>
internal sealed record Traction(int Locomotives, IReadOnlyList<string> Classes)
{
    public static Traction Any { get; } = new(1, []);

    public bool IsStated => Locomotives > 1 || Classes.Count > 0;
}
