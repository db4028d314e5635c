using System.Xml.Linq;

namespace Highball.Formats;

/// <summary>
/// Turns the mileages of railML 3 into metres. A mileage is a measure in a positioning system, which has a unit, and
/// may have anchors at which the mileage jumps. A net element gives its mileage at some shares of its length.
/// </summary>
internal sealed class RailMl3Mileage(XElement root, LayoutDraft draft)
{
    private const double MetresPerKm = 1000;
    private const double MetresPerHectometre = 100;
    private const double MetresPerMile = 1609.344;
    private const double MetresPerChain = 20.1168;
    private const double MetresPerYard = 0.9144;
    private const double MetresPerFoot = 0.3048;

    private readonly ILookup<string?, XElement> systemsById = root.All("linearPositioningSystem")
        .ToLookup(system => system.Text("id"));

    /// <summary>The metres between a net element's ends by its mileages; null if no system gives two.</summary>
    public double? LengthOf(XElement netElement)
    {
        IEnumerable<string?> systemIds = netElement.All("linearCoordinate").Select(SystemIdOf).Distinct();
        foreach (string? systemId in systemIds)
        {
            MileagePoint[] points = PointsOf(netElement, systemId);
            if (points.Length > 1 && points[0].Share < points[^1].Share)
            {
                return Math.Abs(points[^1].Metres - points[0].Metres) / (points[^1].Share - points[0].Share);
            }
        }

        return null;
    }

    /// <summary>
    /// The metres from a net element's first end to a mileage, kept on the element; null if that can't be told.
    /// </summary>
    public double? PositionOf(XElement coordinate, XElement netElement, double length)
    {
        MileagePoint[] points = PointsOf(netElement, SystemIdOf(coordinate));
        if (points.Length == 0)
        {
            return null;
        }

        double metres = MetresOf(coordinate);
        if (points.Length == 1)
        {
            // One mileage does not say which way the mileage runs, but from an end there is only one way to go.
            double distance = Math.Min(length, Math.Abs(metres - points[0].Metres));
            return points[0].Share switch
            {
                0 => distance,
                1 => length - distance,
                _ => null,
            };
        }

        (MileagePoint before, MileagePoint after) = points
            .Zip(points.Skip(1))
            .MinBy(pair => MetresOutside(metres, pair.First.Metres, pair.Second.Metres));
        if (before.Metres == after.Metres)
        {
            return before.Share * length;
        }

        double fraction = (metres - before.Metres) / (after.Metres - before.Metres);
        return length * Math.Clamp(before.Share + (fraction * (after.Share - before.Share)), 0, 1);
    }

    private static string? SystemIdOf(XElement coordinate) => coordinate.Text("positioningSystemRef");

    private static double MetresOutside(double metres, double one, double other) =>
        Math.Abs(metres - Math.Clamp(metres, Math.Min(one, other), Math.Max(one, other)));

    private static double MeasureOf(XElement element) =>
        element.Number("measure") ?? throw element.Fault($"This {element.Name.LocalName} lacks its measure.");

    private static double MetresPerUnit(XElement system) =>
        (system.Text("units") ?? "m").Trim().ToUpperInvariant().TrimEnd('S') switch
        {
            "M" or "METRE" or "METER" or "MÈTRE" => 1,
            "KM" or "KILOMETRE" or "KILOMETER" or "KILOMÈTRE" => MetresPerKm,
            "HM" or "HECTOMETRE" or "HECTOMETER" => MetresPerHectometre,
            "MI" or "MILE" => MetresPerMile,
            "CH" or "CHAIN" => MetresPerChain,
            "YD" or "YARD" => MetresPerYard,
            "FT" or "FOOT" or "FEET" => MetresPerFoot,
            _ => throw system.Fault(
                $"The units \"{system.Text("units")}\" are none of m, km, hm, miles, chains, yards and feet."
            ),
        };

    /// <summary>A net element's mileages in one system, in order along the element.</summary>
    private MileagePoint[] PointsOf(XElement netElement, string? systemId) =>
        [
            .. from coordinate in netElement.All("linearCoordinate")
            where SystemIdOf(coordinate) == systemId
            let share = coordinate.Parent.Number("intrinsicCoord")
            where share is not null
            orderby share
            select new MileagePoint(share.Value, MetresOf(coordinate)),
        ];

    /// <summary>The metres along a positioning system, from an origin of no meaning, with no jumps.</summary>
    private double MetresOf(XElement coordinate)
    {
        double measure = MeasureOf(coordinate);
        XElement? system = systemsById[SystemIdOf(coordinate)].FirstOrDefault();
        return system is null ? measure : MetresPerUnit(system) * WithoutJumps(measure, system);
    }

    /// <summary>Each anchor gives its measure, and the true distance to the next anchor.</summary>
    private double WithoutJumps(double measure, XElement system)
    {
        int sign = system.Number("endMeasure") < system.Number("startMeasure") ? -1 : 1;
        double? result = null;
        bool isWithinEarlierAnchor = false;
        XElement[] anchors = [.. system.Children("anchor")];
        double anchorDistance = 0;
        foreach (XElement anchor in anchors)
        {
            double beyond = sign * (measure - MeasureOf(anchor));
            double toNext = anchor.Number("measureToNext") ?? 0;
            if (result is null || beyond >= 0)
            {
                if (isWithinEarlierAnchor)
                {
                    draft.Guess(
                        "guessed-position",
                        FormattableString.Invariant(
                            $"The mileage {measure} occurs twice in {system.Text("id")}, and is taken for the second."
                        )
                    );
                }

                result = anchorDistance + beyond;
                isWithinEarlierAnchor = beyond < toNext;
            }

            anchorDistance += toNext;
        }

        return result ?? measure;
    }

    /// <summary>A share of a net element's length from its first end, and the metres of its mileage there.</summary>
    private readonly record struct MileagePoint(double Share, double Metres);
}
