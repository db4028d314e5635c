using System.Text.Json;
using Highball.Capacity;
using Highball.Cli.Output;
using Highball.Formats;
using Highball.Model;

namespace Highball.Cli.Report;

/// <summary>
/// A study as JSON, for the command and for the pages, in the shape that <c>web/src/capacity/data.ts</c> declares.
/// </summary>
internal sealed class CapacityData(Utf8JsonWriter json, Scenario scenario, CapacityStudy study)
{
    private readonly Infrastructure infrastructure = scenario.Infrastructure;

    /// <summary>The sections beyond a limit, under the plan if there is one, the fullest first.</summary>
    public static Section[] Overloaded(Scenario scenario, CapacityStudy study) =>
        [.. Fullest(scenario, study).TakeWhile(section => Strain(scenario, study, section) > 1)];

    public static IEnumerable<Section> Fullest(Scenario scenario, CapacityStudy study) =>
        scenario.Network.Sections.OrderByDescending(section => Strain(scenario, study, section));

    /// <summary>What an element carries, with any outage.</summary>
    public static double UnitsOf(Element element, CapacityStudy study) =>
        Math.Min(
            study.Capacities[element.Index].Mean,
            Array.Find(study.Question.Outages, outage => outage.Element == element)?.Units ?? double.PositiveInfinity
        );

    public void WriteForPage()
    {
        json.WriteStartObject("study");
        Write(withSections: true);
        json.WriteEndObject();
    }

    public void Write(bool withSections)
    {
        json.WriteStrings("stations", study.Question.Stations.Select(station => station.Id));
        WriteCarried(study.Carried);
        if (study.Carried is null)
        {
            json.WriteObjects(
                "bottlenecks",
                Overloaded(scenario, study)
                    .Select(section => infrastructure.Elements[infrastructure.OnSections[section.Index][0]]),
                WriteElement
            );
        }

        WriteChances(study.Reliability);
        json.WriteObjects("outages", study.Question.Outages.Select(outage => outage.Element), WriteElement);
        Nested("intact", study.Intact, WriteCarried);
        Nested("repairs", study.Repairs, WriteRepairs);
        Nested("upgrades", study.Upgrades, WriteUpgrades);
        Nested("extra", study.Extra, WriteExtra);
        if (withSections)
        {
            json.WriteNumber("peak_limit", scenario.Settings.PeakLimit);
            json.WriteNumber("day_limit", scenario.Settings.DayLimit);
            json.WriteObjects("sections", scenario.Network.Sections, WriteSection);
        }
    }

    private static double Strain(Scenario scenario, CapacityStudy study, Section section)
    {
        Occupancy own = (study.Planned ?? study.Timetable)[section.Index];
        return Math.Max(own.Peak / scenario.Settings.PeakLimit, own.Day / scenario.Settings.DayLimit);
    }

    private void Nested<T>(string name, T? part, Action<T> write)
        where T : class
    {
        if (part is not null)
        {
            json.WriteStartObject(name);
            write(part);
            json.WriteEndObject();
        }
    }

    private void Pairs(string name, double? units) =>
        json.WriteDecimal(
            name,
            units is double finite and < double.PositiveInfinity ? Distribution.Pairs(finite) : null
        );

    private void WriteCarried(Throughput? carried)
    {
        Pairs("capacity", carried?.Routes.SelectMany(routes => routes).Sum(route => route.Units));
        if (carried is null)
        {
            return;
        }

        json.WriteFigure(
            CapacityFigures.AtMost(
                carried.Value,
                carried.Bound,
                study.Question.Stations.Length > 2 ? "flows on this route" : "all flows, on any routes"
            )
        );
        json.WriteObjects("bottlenecks", carried.Bottlenecks, element =>
        {
            WriteElement(
                element,
                carried == study.Intact ? study.Capacities[element.Index].Mean : UnitsOf(element, study)
            );
            if (carried.Worth.TryGetValue(element, out (double Price, double? Worth) own))
            {
                json.WriteNumber("price", Math.Round(own.Price, 6));
                json.WriteDecimal("worth", own.Worth is double units ? CapacityFigures.Rounded(units) : null);
            }
        });
        json.WriteObjects("as_tight", carried.AsTight, WriteElement);
        json.WriteObjects("routes", carried.Routes.SelectMany(routes => routes), route =>
        {
            Pairs("pairs", route.Units);
            json.WriteDecimal(
                "km",
                route
                    .Stations.Zip(route.Stations.Skip(1), scenario.Network.SectionBetween)
                    .Sum(section => section!.LengthKm)
            );
            json.WriteStrings("stations", route.Stations.Select(station => station.Id));
        });
        json.WriteObjects(
            "demands",
            study.Question.Stations.Length > 0 ? [] : infrastructure.Demands.Zip(carried.Routes),
            demand =>
            {
                json.WriteString("origin", demand.First.Origin.Id);
                json.WriteString("destination", demand.First.Destination.Id);
                Pairs("wanted", demand.First.Units);
                Pairs("carried", demand.Second.Sum(route => route.Units));
            }
        );
    }

    private void WriteElement(Element element) => WriteElement(element, UnitsOf(element, study));

    private void WriteElement(Element element, double units)
    {
        json.WriteString("element", element.Name);
        json.WriteString("kind", Names.Of(element.Kind));
        json.WriteString("from", element.Section?.From.Id ?? element.Name);
        json.WriteString("to", element.Section?.To.Id ?? element.Name);
        Pairs("capacity", units);
        json.WriteBoolean(
            "derived",
            element is { Capacity: null, Kind: ElementKind.Section } && units == study.Capacities[element.Index].Mean
        );
    }

    private void WriteChances(Reliability? reliability)
    {
        json.WriteDecimal(
            "probability",
            (decimal?)reliability?.Chance?.Value is decimal chance ? Math.Round(chance, 12) : null
        );
        json.WriteString(
            "method",
            reliability?.Method
                ?? (
                    study.Carried is null
                        ? "compression"
                        : study.Question.Stations.Length switch
                        {
                            0 => "linear programme",
                            2 => "maximum flow",
                            _ => "least element",
                        }
                )
        );
        if (reliability is null)
        {
            return;
        }

        Pairs("at_least", study.Question.AtLeast);
        json.WriteNumbers(
            "interval",
            reliability.Chance is (_, double low, double high) ? [Math.Round(low, 12), Math.Round(high, 12)] : []
        );
        json.WriteNumber("samples", reliability.Samples);
        json.WriteStrings("between", [study.Between!.Value.From.Id, study.Between.Value.To.Id]);
        Pairs("expected", reliability.Distribution.Mean);
        double left = 1;
        json.WriteObjects("distribution", reliability.Distribution.Outcomes, outcome =>
        {
            Pairs("capacity", outcome.Value);
            json.WriteNumber("probability", Math.Round(outcome.Probability, 12));
            json.WriteNumber("at_least", Math.Round(Math.Max(0, left), 12));
            left -= outcome.Probability;
        });
    }

    private void WriteRepairs(RepairOrder repairs)
    {
        json.WriteFigure(repairs.LostPairDays);
        json.WriteObjects("order", repairs.Steps, step =>
        {
            json.WriteString("element", step.Outage.Element.Name);
            json.WriteDecimal("days", step.Outage.Days);
            json.WriteDecimal("done", step.Day);
            json.WriteDecimal("then", CapacityFigures.Rounded(step.Value));
        });
    }

    private void WriteUpgrades(UpgradeChoice choice)
    {
        json.WriteDecimal("budget", choice.Budget);
        json.WriteDecimal("cost", choice.Ranked.Where(own => own.IsChosen).Sum(own => own.Upgrade.Cost));
        if (choice.Value is Figure figure)
        {
            json.WriteFigure(figure);
        }

        json.WriteObjects("ranked", choice.Ranked, own =>
        {
            json.WriteString("id", own.Upgrade.Id);
            json.WriteStrings("elements", own.Upgrade.Changes.Select(change => change.Element.Name));
            json.WriteDecimal("cost", own.Upgrade.Cost);
            json.WriteBoolean("chosen", own.IsChosen);
            json.WriteDecimal("alone", own.Alone is double alone ? CapacityFigures.Rounded(alone) : null);
            json.WriteDecimal("together", own.Together is double together ? CapacityFigures.Rounded(together) : null);
        });
    }

    private void WriteExtra(ExtraTrains extra)
    {
        json.WriteFigure(extra.Count);
        json.WriteNumber("outward", extra.Outward);
        json.WriteNumber("back", extra.Trains.Length - extra.Outward);
        Pairs("spare_pairs", extra.SpareUnits);
        json.WriteObjects("trains", extra.Trains, train =>
        {
            json.WriteString("from", train.Visits[0].Station.Id);
            json.WriteString("departure", train.Visits[0].Departure.ToString());
            json.WriteString("arrival", train.Visits[^1].Arrival.ToString());
        });
    }

    private void WriteSection(Section section)
    {
        Element tightest = infrastructure
            .OnSections[section.Index]
            .Select(element => infrastructure.Elements[element])
            .MinBy(element => UnitsOf(element, study))!;
        WriteElement(tightest);
        Pairs(
            "intact_capacity",
            infrastructure.OnSections[section.Index].Min(element => study.Capacities[element].Mean)
        );
        Write(study.Timetable[section.Index]);
        if (study.Planned is not null)
        {
            json.WriteStartObject("planned");
            Write(study.Planned[section.Index]);
            json.WriteEndObject();
        }

        void Write(Occupancy occupancy)
        {
            json.WriteNumber("trains", occupancy.Trains);
            json.WriteNumber("peak", Math.Round(occupancy.Peak, 4));
            json.WriteString("peak_start", occupancy.Trains > 0 ? occupancy.PeakStart.ToString() : null);
            json.WriteNumber("day", Math.Round(occupancy.Day, 4));
        }
    }
}
