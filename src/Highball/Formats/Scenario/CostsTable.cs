using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads the costs table, for comparing ways to move wagons. A blank value keeps the default.</summary>
internal static class CostsTable
{
    private const decimal LeastWagonHourCost = 0.000001m;
    private const decimal MostHourCost = 1_000_000_000;
    private const int MostAccumulation = 1000;
    private const int MostExchangeHours = 1000;

    private static readonly string[] Keys =
    [
        "wagon_hour",
        "locomotive_hour",
        "accumulation",
        "raised_accumulation",
        "train_wagons",
        "unsynchronised_h",
    ];

    public static Costs Read(Table? table)
    {
        Costs costs = new();
        foreach ((string key, Cell value) in KeyValueRows.Read(table, TableSchema.Costs, Keys))
        {
            costs = With(costs, key, value);
        }

        return costs;
    }

    private static Costs With(Costs costs, string key, Cell value) =>
        key switch
        {
            "wagon_hour" => costs with
            {
                WagonHour = value.Number(LeastWagonHourCost, MostHourCost) ?? costs.WagonHour,
            },
            "locomotive_hour" => costs with { LocomotiveHour = value.Number(0, MostHourCost) ?? costs.LocomotiveHour },
            "accumulation" => costs with { Accumulation = value.Number(0, MostAccumulation) ?? costs.Accumulation },
            "raised_accumulation" => costs with
            {
                RaisedAccumulation = value.Number(0, MostAccumulation) ?? costs.RaisedAccumulation,
            },
            "train_wagons" => costs with
            {
                TrainWagons = value.WholeNumber(1, GroupsTable.MostWagons) ?? costs.TrainWagons,
            },
            "unsynchronised_h" => costs with { UnsynchronisedHours = value.Number(0, MostExchangeHours) },
            _ => costs,
        };
}
