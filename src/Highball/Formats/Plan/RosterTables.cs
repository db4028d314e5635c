using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads and writes a plan's tables of the locomotives stage.</summary>
internal static class RosterTables
{
    public const string FleetName = "fleet.csv";

    /// <summary>The rosters; null if the plan has no table of them. Rows may come in any order.</summary>
    public static List<Roster>? Read(Table? table, Scenario scenario) =>
        table is null
            ? null
            :
            [
                .. TrainRows
                    .ByTrain(table, "locomotive")
                    .Select(rows => new Roster(
                        rows.Key,
                        [
                            .. rows.Select(row => Duty(row, scenario))
                                .OfType<Duty>()
                                .OrderBy(duty => (duty.Start.Seconds, duty.End.Seconds)),
                        ]
                    )),
            ];

    public static OutputFile[] Of(LocomotivesResult result) =>
        [
            CsvTableWriter.Write(
                TableSchema.Rosters.FileName,
                TableSchema.Rosters.Required,
                result.Rosters.SelectMany(
                    roster => roster.Duties,
                    (roster, d) =>
                        new object?[]
                        {
                            roster.Locomotive,
                            Names.Of(d.Activity),
                            d.Train,
                            d.From.Id,
                            d.To.Id,
                            d.Start,
                            d.End,
                        }
                )
            ),
            CsvTableWriter.Write(
                TableSchema.Unhauled.FileName,
                ["train", "reason", "explanation"],
                result.Unhauled.Select(u => new object?[] { u.Train, Names.Of(u.Reason), u.Explanation })
            ),
            CsvTableWriter.Write(
                FleetName,
                [
                    "locomotive",
                    "class",
                    "haul",
                    "station",
                    "start",
                    "end",
                    "haul_h",
                    "haul_km",
                    "ride_km",
                    "light_km",
                    "maintenances",
                ],
                result.Rosters.Select(r =>
                    new object?[]
                    {
                        r.Locomotive,
                        r.Type.Class,
                        r.Type.Haul,
                        r.Duties[0].From.Id,
                        r.Duties[0].Start,
                        r.Duties[^1].End,
                        Math.Round(r.Seconds(Activity.Haul) / 3600m, 2),
                        r.Km(Activity.Haul),
                        r.Km(Activity.Ride),
                        r.Km(Activity.Light),
                        r.Duties.Count(duty => duty.Activity == Activity.Maintenance),
                    }
                )
            ),
        ];

    private static Duty? Duty(Row row, Scenario scenario)
    {
        Activity? activity = row["activity"].Required().Choice(Enum.GetValues<Activity>());
        bool stays = activity is null or Activity.Maintenance;
        string? train = stays ? null : row["train"].Required().Text;
        Station? from = row["from"].Required().Station(scenario.Network);
        Station? to = stays && row["to"].IsBlank ? from : row["to"].Required().Station(scenario.Network);
        Time? start = row["start"].Required().Time(scenario.Settings.StartDate);
        Time? end = row["end"].Required().Time(scenario.Settings.StartDate);
        return activity is null || from is null || to is null || start is null || end is null
            ? null
            : new(activity.Value, train, from, to, start.Value, end.Value);
    }
}
