using Highball.Optimization;

namespace Highball.Tests.Planning;

/// <summary>Gives the stations of a random railway small layouts, which trains pass in seconds.</summary>
internal static class RandomSites
{
    // A passing station whose second track is too short for half the requests, one track, a terminus, and a station
    // whose two tracks each reach one side only, beside a line that runs through.
    private static readonly Layout[] Layouts =
    [
        LayoutOf("a / b", "w,W,a,50,,500 / 1,a,b,510,platform,500 / 2,a,b,500,stabling,300 / e,b,E,50,,500"),
        LayoutOf("a / b", "w,W,a,50,,500 / 1,a,b,500,platform,500 / e,b,E,50,,500"),
        LayoutOf(
            "a,switch,w|e,1|2 / b / c",
            "w,W,a,50,,500 / e,E,a,50,,500 / 1,a,b,510,platform,500 / 2,a,c,510,platform,500"
        ),
        LayoutOf(
            "a / b,switch,m|2,e / c / d",
            "w,W,a,50,,500 / m,a,b,100,,500 / 1,a,c,510,platform,500 / 2,d,b,510,platform,500 / e,b,E,50,,500"
        ),
    ];

    public static Scenario WithLayouts(this Scenario scenario, int seed)
    {
        Rng rng = new(seed, stream: 11);
        StationSettings stations = new()
        {
            IntervalSeconds = rng.Between(1, 3),
            ReversalSeconds = rng.Next(6),
            EndStandSeconds = rng.Next(6),
            Acceleration = 100,
            Braking = 100,
            ShuntingKmh = 500,
        };

        // Under the operating rules, the checker itself demands that the stages agree.
        Settings settings = scenario.Settings with
        {
            Stations = stations,
            Rules = seed % 3 == 0 ? RuleSet.Operating : RuleSet.Basic,
        };
        return new Scenario(scenario.Network, scenario.FixedTrains, scenario.Requests, settings)
        {
            Catalogue = scenario.Catalogue,
            Closures = scenario.Closures,
            Groups = scenario.Groups,
            Fleet = scenario.Fleet,
            Hauls = scenario.Hauls,
            Sites = [.. scenario.Network.Stations.Where(_ => rng.Chance(0.5)).Select(SiteAt)],
        };

        StationSite SiteAt(Station station)
        {
            Layout layout = Layouts[rng.Pick([0, 0, 0, 1, 2, 3])];
            Dictionary<Station, Place[]> exits = scenario
                .Network.SectionsAt(station)
                .Index()
                .ToDictionary(
                    section => section.Item.Beyond(station),
                    section => layout.PlacesNamed(section.Index % 2 == 0 ? "W" : "E")
                );
            return new StationSite(station, layout, exits);
        }
    }

    private static Layout LayoutOf(string innerNodes, string rows) =>
        new Tracks { Nodes = $"W,exit / E,exit / {innerNodes}", Rows = rows }.Read();
}
