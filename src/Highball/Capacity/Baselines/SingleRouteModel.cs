using Highball.Model;
using Highball.Optimization;

namespace Highball.Capacity;

/// <summary>
/// One route, which carries as much as the least of its elements (Advolotkin). One that it passes twice counts half.
/// </summary>
internal sealed class SingleRouteModel : IFlowModel
{
    private readonly Element[] elements;
    private readonly KeyValuePair<int, int>[] passes;

    /// <summary>The shortest route over these stations in order.</summary>
    /// <exception cref="InputException">No line joins two of them.</exception>
    public SingleRouteModel(Network network, Infrastructure infrastructure, Station[] waypoints)
    {
        (elements, List<Station> stations) = (infrastructure.Elements, [waypoints[0]]);
        foreach (Station next in waypoints.Skip(1))
        {
            stations.AddRange(
                network.SectionBetween(stations[^1], next) is not null
                    ? [next]
                    : new ShortestRoutes(network, stations[^1], section => section.Metres).To(next)?[1..]
                        ?? throw new InputException(
                            new InputFault(
                                "no-route",
                                "--via",
                                $"No line leads from {stations[^1]} to {next}.",
                                "Name stations that sections join."
                            )
                        )
            );
        }

        (Stations, Sections) = (
            [.. stations],
            [.. stations.Zip(stations.Skip(1), (from, to) => network.SectionBetween(from, to)!)]
        );
        passes =
        [
            .. stations
                .Select(station => station.Index)
                .Concat(Sections.SelectMany(section => infrastructure.OnSections[section.Index]))
                .CountBy(element => element),
        ];
    }

    public Station[] Stations { get; }

    public Section[] Sections { get; }

    public Appraisal Appraise(double[] capacities, Deadline deadline)
    {
        (int element, int times) = passes.MinBy(pass => capacities[pass.Key] / pass.Value);
        return new(Math.Floor(capacities[element] / times), 0, [(element, 1.0 / times)]);
    }

    public Throughput Describe(double[] capacities, Deadline deadline)
    {
        double value = Appraise(capacities, deadline).Value;
        return new(
            value,
            value,
            [
                [new(Stations, value)],
            ],
            [
                .. passes
                    .Where(pass => Math.Floor(capacities[pass.Key] / pass.Value) == value)
                    .Select(pass => elements[pass.Key]),
            ]
        );
    }

    /// <summary>The chance of reaching a capacity is the product of the elements' chances.</summary>
    public Reliability Reliability(Distribution[] capacities) =>
        new(
            passes.Aggregate(Distribution.Unlimited, (least, pass) =>
                least.InSeries(
                    pass.Value == 1
                        ? capacities[pass.Key]
                        : capacities[pass.Key].Select(value => Math.Floor(value / pass.Value))
                )
            ),
            "product"
        );
}
