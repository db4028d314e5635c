using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads the settings table. A blank value keeps the default.</summary>
internal static class SettingsTable
{
    private static readonly string[] Keys =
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
        "maintenance_h",
        "maintenance_interval_h",
        "min_exchange_min",
        "max_exchange_min",
        "shunt_min",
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
            "maintenance_h" => settings with
            {
                MaintenanceSeconds = value.HoursAsSeconds(isLimit: false) ?? settings.MaintenanceSeconds,
            },
            "maintenance_interval_h" => settings with
            {
                MaintenanceIntervalSeconds = value.HoursAsSeconds(isLimit: true) ?? settings.MaintenanceIntervalSeconds,
            },
            _ => settings,
        };
    }

    private static bool Says(Cell cell, string word) => cell.Text.Equals(word, StringComparison.OrdinalIgnoreCase);

    private enum PathSource
    {
        Search,
        Catalogue,
    }
}
