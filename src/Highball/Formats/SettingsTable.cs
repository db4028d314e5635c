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
        // These belong to the format, but no stage reads them.
        "min_exchange_min",
        "max_exchange_min",
        "shunt_min",
    ];

    public static Settings Read(Table? table)
    {
        Settings settings = new();
        Dictionary<string, int> rowsByKey = [];
        foreach (Row row in table?.Rows ?? [])
        {
            Cell name = row["key"].Required();
            if (Keys.FirstOrDefault(key => Spelling.Key(key) == Spelling.Key(name.Text)) is not string key)
            {
                name.Warn(
                    "unknown-setting",
                    "This setting is ignored.",
                    Spelling.NearestHeading(name.Text, Keys) is string meant
                        ? $"Did you mean {meant}?"
                        : $"The settings are {Words.List(Keys, Keys.Length)}."
                );
            }
            else if (!rowsByKey.TryAdd(key, row.Number))
            {
                name.Error("duplicate-id", $"Row {rowsByKey[key]} has the same setting.", "Remove one of them.");
            }
            else
            {
                settings = With(settings, key, row["value"]);
            }
        }

        return settings;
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
