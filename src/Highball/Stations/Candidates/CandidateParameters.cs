namespace Highball.Stations;

/// <summary>The tunables that decide which tracks and routes a call is offered.</summary>
internal sealed record CandidateParameters
{
    public static CandidateParameters Default { get; } = new();

    /// <summary>The most tracks that a stand is offered. More would slow the search more than they help it.</summary>
    public int MostTracks { get; init; } = 12;

    /// <summary>The most tracks that a stand is offered once time runs short.</summary>
    public int MostTracksInHurry { get; init; } = 3;

    /// <summary>Planned trains that are alike share so many different choices of tracks among them.</summary>
    public int TrackChoices { get; init; } = 8;

    /// <summary>For each route that is offered between two places, so many of the best are chosen among.</summary>
    public int RoutesFoundPerRouteOffered { get; init; } = 8;

    /// <summary>
    /// A route is offered only if it takes at most so many times as long as the quickest, plus a margin.
    /// </summary>
    public double SlowestRouteFactor { get; init; } = 2;

    /// <summary>That margin, in seconds.</summary>
    public double SlowestRouteMarginSeconds { get; init; } = 60;

    /// <summary>
    /// How many searches for reversing routes are kept. Each serves one length of train, and is large.
    /// </summary>
    public int MostReversingSearches { get; init; } = 16;
}
