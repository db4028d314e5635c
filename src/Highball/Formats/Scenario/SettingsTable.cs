using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads the settings table. A blank value keeps the default.</summary>
internal static class SettingsTable
{
    public static readonly string[] Keys =
    [
        "headway_min",
        "clearance_min",
        "min_distance_km",
        "start_s",
        "stop_s",
        "stretch",
        "start_date",
        "paths_from",
        "turnaround_min",
        "locomotive_worth_h",
        "maintenance_h",
        "maintenance_interval_h",
        "min_exchange_min",
        "max_exchange_min",
        "shunt_min",
        "route_interval_s",
        "reversal_min",
        "acceleration",
        "braking",
        "shunting_kmh",
        "train_length_m",
        "station_delay_min",
        "end_stand_min",
        "track_change_s",
        "routes_per_pair",
        "peak_limit_pct",
        "day_limit_pct",
        "upgrade_budget",
    ];

    public static Settings Read(Table? table)
    {
        Settings settings = new();
        Cell? longest = null;
        foreach ((string key, Cell value) in Entries(table, Keys))
        {
            (settings, longest) = (With(settings, key, value), key == "max_exchange_min" ? value : longest);
        }

        if (settings.MostExchangeSeconds < settings.LeastExchangeSeconds)
        {
            longest?.Error("out-of-range", "This is less than min_exchange_min.", "Correct one of the two.");
        }

        return settings;
    }

    /// <summary>The rows of a table of keys and values whose keys are known, each once.</summary>
    public static IEnumerable<(string Key, Cell Value)> Entries(Table? table, string[] keys)
    {
        Dictionary<string, int> rowsByKey = [];
        foreach (Row row in table?.Rows ?? [])
        {
            Cell name = row["key"].Required();
            if (keys.FirstOrDefault(key => Spelling.Key(key) == Spelling.Key(name.Text)) is not string key)
            {
                name.Warn(
                    "unknown-setting",
                    "This setting is ignored.",
                    Spelling.NearestHeading(name.Text, keys) is string meant
                        ? $"Did you mean {meant}?"
                        : $"The settings are {Words.List(keys, keys.Length)}."
                );
            }
            else if (!rowsByKey.TryAdd(key, row.Number))
            {
                name.Error("duplicate-id", $"Row {rowsByKey[key]} has the same setting.", "Remove one of them.");
            }
            else
            {
                yield return (key, row["value"]);
            }
        }
    }

    private static Settings With(Settings settings, string key, Cell value)
    {
        return key switch
        {
            "paths_from" => settings with
            {
                RunsOnLegs = value.Choice([PathSource.Search, PathSource.Catalogue]) == PathSource.Catalogue,
            },
            "headway_min" => settings with { HeadwaySeconds = value.MinutesAsSeconds() ?? settings.HeadwaySeconds },
            "clearance_min" => settings with
            {
                ClearanceSeconds = value.MinutesAsSeconds() ?? settings.ClearanceSeconds,
            },
            "min_distance_km" when !Says(value, "off") => settings with { MinDistanceKm = value.Number(0, 20_000) },
            "start_s" => settings with { StartSeconds = value.WholeNumber(0, 86_400) ?? settings.StartSeconds },
            "stop_s" => settings with { StopSeconds = value.WholeNumber(0, 86_400) ?? settings.StopSeconds },
            "stretch" => settings with { Stretch = value.Number(1, 1000) ?? settings.Stretch },
            "start_date" => settings with { StartDate = value.Date() },
            "min_exchange_min" => settings with
            {
                LeastExchangeSeconds = value.LongMinutes(isLimit: false) ?? settings.LeastExchangeSeconds,
            },
            "max_exchange_min" => settings with
            {
                MostExchangeSeconds = value.LongMinutes(isLimit: true) ?? settings.MostExchangeSeconds,
            },
            "shunt_min" => settings with { ShuntSeconds = value.MinutesAsSeconds() ?? settings.ShuntSeconds },
            "turnaround_min" => settings with
            {
                TurnaroundSeconds = value.MinutesAsSeconds() ?? settings.TurnaroundSeconds,
            },
            "locomotive_worth_h" => settings with
            {
                LocomotiveWorthSeconds = (int?)(3600 * value.Number(0, 1000)) ?? 0,
            },
            "maintenance_h" => settings with
            {
                MaintenanceSeconds = value.HoursAsSeconds(isLimit: false) ?? settings.MaintenanceSeconds,
            },
            "maintenance_interval_h" => settings with
            {
                MaintenanceIntervalSeconds = value.HoursAsSeconds(isLimit: true) ?? settings.MaintenanceIntervalSeconds,
            },
            "peak_limit_pct" => settings with { PeakLimit = (double?)(value.Percentage() / 100) ?? settings.PeakLimit },
            "day_limit_pct" => settings with { DayLimit = (double?)(value.Percentage() / 100) ?? settings.DayLimit },
            "upgrade_budget" => settings with { UpgradeBudget = value.Number(0, 1_000_000_000_000_000) },
            _ => settings with { Stations = With(settings.Stations, key, value) },
        };
    }

    private static StationSettings With(StationSettings s, string key, Cell value) =>
        key switch
        {
            "route_interval_s" => s with { IntervalSeconds = value.WholeNumber(1, 3600) ?? s.IntervalSeconds },
            "reversal_min" => s with { ReversalSeconds = value.MinutesAsSeconds() ?? s.ReversalSeconds },
            "acceleration" => s with { Acceleration = (double?)value.Number(0.01m, 10) ?? s.Acceleration },
            "braking" => s with { Braking = (double?)value.Number(0.01m, 10) ?? s.Braking },
            "shunting_kmh" => s with { ShuntingKmh = (double?)value.Speed() ?? s.ShuntingKmh },
            "train_length_m" => s with { TrainMetres = (double?)value.Number(1, 100_000) ?? s.TrainMetres },
            "station_delay_min" => s with { MostDelay = (int?)(60 * value.Number(0, 1440)) ?? s.MostDelay },
            "end_stand_min" => s with { EndStandSeconds = value.MinutesAsSeconds() ?? s.EndStandSeconds },
            "track_change_s" => s with { ChangeSeconds = value.WholeNumber(0, 86_400) ?? s.ChangeSeconds },
            "routes_per_pair" => s with { RoutesPerPair = value.WholeNumber(1, 100) ?? s.RoutesPerPair },
            _ => s,
        };

    private static bool Says(Cell cell, string word) => cell.Text.Equals(word, StringComparison.OrdinalIgnoreCase);

    private enum PathSource
    {
        Search,
        Catalogue,
    }
}
