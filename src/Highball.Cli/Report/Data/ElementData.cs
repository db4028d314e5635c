using System.Text.Json.Serialization;
using Highball.Formats;
using Highball.Model;
using static System.Text.Json.Serialization.JsonIgnoreCondition;

namespace Highball.Cli.Report;

/// <summary>A station, section or structure, with the pairs of trains a day that it carries.</summary>
internal record ElementData
{
    private const int PriceDecimals = 6;

    /// <summary>Puts these keys before those of a derived record, which would otherwise come first.</summary>
    private const int Early = -1;

    internal ElementData(Element element, CapacityStudy study, bool ignoresOutage = false)
    {
        double intactUnits = study.Capacities[element.Index].Mean;
        double units = ignoresOutage ? intactUnits : SectionLoads.UnitsOf(element, study);
        Element = element.Name;
        Kind = EnumNames.Of(element.Kind);
        From = element.Section?.From.Id ?? element.Name;
        To = element.Section?.To.Id ?? element.Name;
        Capacity = ThroughputData.PairsOrNull(units);
        Derived = element is { Capacity: null, Kind: ElementKind.Section } && units == intactUnits;
        Stretch = element.Section is null ? null : study.Stretches[element.Section.Index];
    }

    [JsonPropertyOrder(Early)]
    public string Element { get; }

    [JsonPropertyOrder(Early), WrittenAs(typeof(ElementKind))]
    public string Kind { get; }

    [JsonPropertyOrder(Early)]
    public string From { get; }

    [JsonPropertyOrder(Early)]
    public string To { get; }

    [JsonPropertyOrder(Early)]
    public decimal? Capacity { get; }

    /// <summary>Whether the capacity was worked out from running times, because the tables give none.</summary>
    [JsonPropertyOrder(Early)]
    public bool Derived { get; }

    /// <summary>The ends of the stretch that the section is a part of, if halts join it to other sections.</summary>
    [JsonPropertyOrder(Early), JsonIgnore(Condition = WhenWritingNull)]
    public string? Stretch { get; }

    /// <summary>The probability of the pairs that were asked for, if this bottleneck alone had no limit.</summary>
    [JsonIgnore(Condition = WhenWritingNull)]
    public decimal? ProbabilityWithout { get; init; }

    /// <summary>A bottleneck's dual price in the linear programme.</summary>
    [JsonIgnore(Condition = WhenWritingNull)]
    public double? Price { get; init; }

    /// <summary>What one more pair of trains through a bottleneck is worth.</summary>
    [JsonIgnore(Condition = WhenWritingNull)]
    public NumberOrNull? Worth { get; init; }

    public static ElementData Bottleneck(Element element, Throughput throughput, CapacityStudy study)
    {
        ElementData data = new(element, study, ignoresOutage: throughput == study.Intact);
        if (!throughput.Worth.TryGetValue(element, out var gain))
        {
            double? chance = throughput.ChanceWithout.GetValueOrDefault(element);
            return data with { ProbabilityWithout = CapacityData.RoundedProbability(chance) };
        }

        return data with
        {
            Price = Math.Round(gain.Price, PriceDecimals),
            Worth = new NumberOrNull(ThroughputData.RoundedPairs(gain.Worth)),
        };
    }
}

/// <summary>A section's tightest element, with the section's occupancy by the fixed trains.</summary>
internal sealed record SectionLoadData : ElementData
{
    internal SectionLoadData(Section section, Element[] elements, CapacityStudy study)
        : base(elements.MinBy(element => SectionLoads.UnitsOf(element, study))!, study)
    {
        IntactCapacity = ThroughputData.PairsOrNull(elements.Min(element => study.Capacities[element.Index].Mean));
        (Trains, Peak, PeakStart, Day) = OccupancyData.Of(study.Timetable[section.Index]);
        Planned = study.Planned is null ? null : OccupancyData.Of(study.Planned[section.Index]);
    }

    /// <summary>The capacity without any outage.</summary>
    public decimal? IntactCapacity { get; }

    public int Trains { get; }

    public double Peak { get; }

    public string? PeakStart { get; }

    public double Day { get; }

    /// <summary>The occupancy with the plan's trains too, if there is a plan.</summary>
    [JsonIgnore(Condition = WhenWritingNull)]
    public OccupancyData? Planned { get; }
}

/// <summary>The shares of its peak hour and of a day for which a section is occupied.</summary>
internal sealed record OccupancyData(int Trains, double Peak, string? PeakStart, double Day)
{
    private const int Decimals = 4;

    public static OccupancyData Of(Occupancy occupancy) =>
        new(
            occupancy.Trains,
            Math.Round(occupancy.Peak, Decimals),
            occupancy.Trains > 0 ? occupancy.PeakStart.ToString() : null,
            Math.Round(occupancy.Day, Decimals)
        );
}
