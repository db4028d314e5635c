namespace Highball.Model;

/// <summary>A freight train that is wanted. It may leave at <c>Ready</c> and may arrive at <c>Due</c>.</summary>
internal sealed record Request(string Id, Station Origin, Station Destination, Time Ready, Time Due)
{
    /// <summary>What running it is worth; greater than zero.</summary>
    public decimal Weight { get; init; } = 1;

    /// <summary>Its train type, for running times and headways by type; null if it has none.</summary>
    public string? Type { get; init; }

    /// <summary>Its top speed; null if only the sections limit it.</summary>
    public decimal? SpeedKmh { get; init; }

    public IReadOnlyList<Station> Via { get; init; } = [];

    /// <summary>Its length; null if it fits every loop.</summary>
    public decimal? LengthM { get; init; }

    /// <summary>The most wagons of groups on any section; null for no limit.</summary>
    public int? MaxWagons { get; init; }

    /// <summary>Whether a plan that starts from an earlier one must keep its path.</summary>
    public bool IsPinned { get; init; }

    public Service? Service { get; init; }

    public Traction Traction { get; init; } = Traction.Any;

    /// <summary>
    /// The origin, the via stations and the destination, with a station named twice in succession counted once.
    /// A request with a single waypoint goes nowhere, and no path serves it.
    /// </summary>
    public List<Station> Waypoints()
    {
        List<Station> waypoints = [Origin];
        foreach (Station station in Via.Append(Destination))
        {
            if (station != waypoints[^1])
            {
                waypoints.Add(station);
            }
        }

        return waypoints;
    }
}
