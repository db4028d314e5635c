namespace Highball.Operations;

/// <summary>What a train is to the planner, which decides the rules that it must keep.</summary>
internal enum TrainRole
{
    /// <summary>It never moves, and no rule about its own stands or route applies to it.</summary>
    Fixed,

    /// <summary>It is planned, but the catalogue gives its route and its times.</summary>
    CataloguePath,

    Request,

    LightEngine,
}
