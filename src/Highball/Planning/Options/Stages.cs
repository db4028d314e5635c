namespace Highball.Planning;

/// <summary>The stages of a plan. Paths are always planned, since the other stages build on them.</summary>
[Flags]
public enum Stages
{
    /// <summary>This stage makes a timetable for the requests and the catalogue.</summary>
    Paths = 1,

    /// <summary>
    /// This stage times the trains so that wagon groups make their connections, and services keep their intervals.
    /// </summary>
    Wagons = 2,

    /// <summary>This stage rosters locomotives for all freight trains, and plans their light engines.</summary>
    Locomotives = 4,

    /// <summary>This stage routes all trains through the stations that have a layout.</summary>
    Stations = 8,
}
