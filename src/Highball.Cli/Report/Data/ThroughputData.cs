using System.Text.Json.Serialization;
using Highball.Capacity;
using Highball.Model;
using static System.Text.Json.Serialization.JsonIgnoreCondition;

namespace Highball.Cli.Report;

/// <summary>
/// What the network carries, in pairs of trains a day. A station is given by its id. If there is no traffic to carry,
/// there are only the bottlenecks, which are then the overloaded sections.
/// </summary>
internal record ThroughputData
{
    /// <summary>Puts these keys before those of a derived record, which would otherwise come first.</summary>
    protected const int Early = -1;

    internal ThroughputData(Scenario scenario, CapacityStudy study, Throughput? throughput)
    {
        Infrastructure infrastructure = scenario.Infrastructure;
        if (throughput is null)
        {
            IEnumerable<Element> overloaded = SectionLoads
                .Overloaded(scenario, study)
                .Select(section => infrastructure.Elements[infrastructure.OnSections[section.Index][0]]);
            Bottlenecks = [.. overloaded.Select(element => new ElementData(element, study))];
            return;
        }

        FlowRoute[] routes = [.. throughput.Routes.SelectMany(routesOfDemand => routesOfDemand)];
        string boundOver = study.Question.Stations.Length > 2 ? "flows on this route" : "all flows, on any routes";
        Figure figure = CapacityFigures.AtMost(throughput.Value, throughput.Bound, boundOver);
        Capacity = PairsOrNull(routes.Sum(route => route.Units));
        Value = JsonValues.Trimmed(figure.Value);
        Bound = JsonValues.Trimmed(figure.Bound);
        Status = figure.Status;
        BoundOver = figure.BoundOver;
        Bottlenecks = [.. throughput.Bottlenecks.Select(element => ElementData.Bottleneck(element, throughput, study))];
        AsTight = [.. throughput.AsTight.Select(element => new ElementData(element, study))];
        Routes = [.. routes.Select(route => FlowRouteData.Of(route, scenario.Network))];
        Demands = [];
        if (study.Question.Stations.Length == 0)
        {
            Demands =
            [
                .. infrastructure.Demands.Zip(throughput.Routes, (demand, routesOfDemand) =>
                    new DemandData(
                        demand.Origin.Id,
                        demand.Destination.Id,
                        Pairs(demand.Units),
                        Pairs(routesOfDemand.Sum(route => route.Units))
                    )
                ),
            ];
        }
    }

    [JsonPropertyOrder(Early)]
    public decimal? Capacity { get; }

    [JsonPropertyOrder(Early), JsonIgnore(Condition = WhenWritingNull)]
    public decimal? Value { get; }

    [JsonPropertyOrder(Early), JsonIgnore(Condition = WhenWritingNull)]
    public decimal? Bound { get; }

    [JsonPropertyOrder(Early), JsonIgnore(Condition = WhenWritingNull)]
    public string? Status { get; }

    [JsonPropertyOrder(Early), JsonIgnore(Condition = WhenWritingNull)]
    public string? BoundOver { get; }

    [JsonPropertyOrder(Early)]
    public ElementData[] Bottlenecks { get; }

    /// <summary>Other elements that would limit the flow as much as the bottlenecks do.</summary>
    [JsonPropertyOrder(Early), JsonIgnore(Condition = WhenWritingNull)]
    public ElementData[]? AsTight { get; }

    [JsonPropertyOrder(Early), JsonIgnore(Condition = WhenWritingNull)]
    public FlowRouteData[]? Routes { get; }

    [JsonPropertyOrder(Early), JsonIgnore(Condition = WhenWritingNull)]
    public DemandData[]? Demands { get; }

    /// <summary>Converts the solver's units to pairs of trains a day.</summary>
    public static decimal Pairs(double units) => JsonValues.Trimmed(Distribution.Pairs(units));

    /// <summary>An amount that is unknown or unlimited is null.</summary>
    public static decimal? PairsOrNull(double? units) => units < double.PositiveInfinity ? Pairs(units.Value) : null;

    /// <summary>The same for an amount from a linear programme, whose last digits are noise.</summary>
    public static decimal? RoundedPairs(double? units) =>
        units is double known ? JsonValues.Trimmed(CapacityFigures.Rounded(known)) : null;
}

internal sealed record FlowRouteData(decimal Pairs, decimal Km, string[] Stations)
{
    public static FlowRouteData Of(FlowRoute route, Network network)
    {
        IEnumerable<Section?> sections = route.Stations.Zip(route.Stations.Skip(1), network.SectionBetween);
        return new FlowRouteData(
            ThroughputData.Pairs(route.Units),
            JsonValues.Trimmed(sections.Sum(section => section!.LengthKm)),
            [.. route.Stations.Select(station => station.Id)]
        );
    }
}

internal sealed record DemandData(string Origin, string Destination, decimal Wanted, decimal Carried);
