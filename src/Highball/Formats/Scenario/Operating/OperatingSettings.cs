using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads and writes the setting rules, and the settings whose defaults it chooses.</summary>
internal static class OperatingSettings
{
    public const string RulesKey = "rules";

    private const int MostSupplementPercent = 100;
    private const int MostShiftCost = 100;

    /// <summary>A percentage or a cost is kept to so many decimal places, so that sums with it stay exact.</summary>
    private const int RatioDecimals = 4;

    public static readonly string[] Keys =
    [
        RulesKey,
        "min_stand_s",
        "station_margin_s",
        "terminal_stand_min",
        "run_round_min",
        "loco_change_min",
        "light_speed_kmh",
        "supplement_pct",
        "buffer_s",
        "round_s",
        "shift_cost",
    ];

    /// <summary>The defaults of the rules that the table names, in whichever row it names them.</summary>
    public static Settings Defaults(IReadOnlyDictionary<string, Cell> valuesByKey)
    {
        RuleSet? rules = valuesByKey.TryGetValue(RulesKey, out Cell value)
            ? value.Choice([RuleSet.Basic, RuleSet.Operating])
            : null;
        return Settings.DefaultsOf(rules ?? RuleSet.Basic);
    }

    /// <summary>Applies one of the <see cref="Keys"/>. A blank value keeps the default.</summary>
    public static Settings With(Settings settings, string key, Cell value) =>
        key switch
        {
            // A train that stands at all does so for a second, so a least stand of zero means the same as one.
            "min_stand_s" => settings with
            {
                MinStandSeconds = Math.Max(1, value.Seconds() ?? settings.MinStandSeconds),
            },
            "station_margin_s" => settings with
            {
                StationMarginSeconds = value.Seconds() ?? settings.StationMarginSeconds,
            },
            "terminal_stand_min" => settings with
            {
                TerminalStandSeconds = value.Says(QuantityCells.Off)
                    ? null
                    : value.MinutesAsSeconds() ?? settings.TerminalStandSeconds,
            },
            "run_round_min" => settings with { RunRoundSeconds = value.MinutesAsSeconds() ?? settings.RunRoundSeconds },
            "loco_change_min" => settings with
            {
                LocoChangeSeconds = value.MinutesAsSeconds() ?? settings.LocoChangeSeconds,
            },
            "light_speed_kmh" => settings with
            {
                LightSpeedKmh = value.Says(QuantityCells.Off) ? null : value.Speed() ?? settings.LightSpeedKmh,
            },
            "supplement_pct" => settings with
            {
                SupplementPercent = Ratio(value.WithoutUnit('%'), MostSupplementPercent) ?? settings.SupplementPercent,
            },
            "buffer_s" => settings with { BufferSeconds = value.Seconds() ?? settings.BufferSeconds },
            "round_s" => settings with
            {
                RoundSeconds = value.WholeNumber(1, Time.SecondsPerHour) ?? settings.RoundSeconds,
            },
            "shift_cost" => settings with { ShiftCost = Ratio(value, MostShiftCost) ?? settings.ShiftCost },
            _ => settings,
        };

    /// <summary>The rows that name the rules, and each setting that differs from their default.</summary>
    public static IEnumerable<object?[]> Rows(Settings settings)
    {
        if (settings.Rules != RuleSet.Basic)
        {
            yield return [RulesKey, EnumNames.Of(settings.Rules)];
        }

        foreach (
            (object?[] row, object?[] byDefault) in AllRows(settings).Zip(AllRows(Settings.DefaultsOf(settings.Rules)))
        )
        {
            if (!row.SequenceEqual(byDefault))
            {
                yield return row;
            }
        }
    }

    private static decimal? Ratio(Cell cell, int most) =>
        cell.Number(0, most) is decimal ratio
            ? Math.Round(ratio, RatioDecimals, MidpointRounding.ToPositiveInfinity)
            : null;

    private static object?[][] AllRows(Settings settings) =>
        [
            ["min_stand_s", settings.MinStandSeconds],
            ["station_margin_s", settings.StationMarginSeconds],
            ["terminal_stand_min", OrOff(ScenarioTables.MinimumMinutes(settings.TerminalStandSeconds))],
            ["run_round_min", ScenarioTables.MinimumMinutes(settings.RunRoundSeconds)],
            ["reversal_min", ScenarioTables.MinimumMinutes(settings.Stations.ReversalSeconds)],
            ["loco_change_min", ScenarioTables.MinimumMinutes(settings.LocoChangeSeconds)],
            ["light_speed_kmh", OrOff(settings.LightSpeedKmh)],
            ["supplement_pct", settings.SupplementPercent],
            ["buffer_s", settings.BufferSeconds],
            ["round_s", settings.RoundSeconds],
            ["shift_cost", settings.ShiftCost],
        ];

    private static object OrOff(decimal? value) => (object?)value ?? QuantityCells.Off;
}
