using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Reads cells as the railway's quantities, each within its range. Durations become whole seconds. A minimum is rounded
/// up and a maximum is rounded down, so a plan that keeps to the seconds also keeps to what the user wrote.
/// </summary>
internal static class QuantityCells
{
    /// <summary>The longest section, and the greatest distance between trains that a setting may ask for.</summary>
    public const int MostKilometres = 20_000;

    /// <summary>The longest duration that may be given in hours.</summary>
    public const int MostHours = 10_000;

    /// <summary>The word that lifts a limit.</summary>
    public const string Off = "off";

    private const int MostKmh = 1000;
    private const int MostMetres = 100_000;
    private const int MostMinutes = (int)(Time.Horizon / TimeSpan.SecondsPerMinute);
    private const decimal LeastMaximumHours = 0.001m;
    private const decimal LeastWeight = 0.000001m;
    private const decimal MostWeight = 1_000_000_000;
    private const int WeightDecimals = 12;

    /// <summary>
    /// Whole seconds that were converted to minutes or hours come back with an error in the last digit.
    /// </summary>
    private const int SecondDecimals = 18;

    /// <summary>A speed in km/h.</summary>
    public static decimal? Speed(this Cell cell) => cell.Number(1, MostKmh);

    public static decimal? Metres(this Cell cell) => cell.Number(0, MostMetres);

    /// <summary>The length in metres of a train in a station's layout, where a train can't be a point.</summary>
    public static decimal? TrainMetres(this Cell cell) => cell.Number(1, MostMetres);

    /// <summary>What a train is worth, to twelve decimal places, so that any sum of weights is exact.</summary>
    public static decimal? Weight(this Cell cell) =>
        cell.Number(LeastWeight, MostWeight) is decimal weight ? Math.Round(weight, WeightDecimals) : null;

    /// <summary>A percentage, with or without its sign, as a share of 1.</summary>
    public static double? PercentageAsShare(this Cell cell) => (double?)(cell.WithoutUnit('%').Number(1, 100) / 100);

    /// <summary>Whole seconds, up to a day.</summary>
    public static int? Seconds(this Cell cell) => cell.WholeNumber(0, (int)TimeSpan.SecondsPerDay);

    /// <summary>A minimum in minutes, up to a day, such as a headway. Returns seconds.</summary>
    public static int? MinutesAsSeconds(this Cell cell) =>
        RoundedUp(cell.Number(0, TimeSpan.MinutesPerDay) * TimeSpan.SecondsPerMinute);

    /// <summary>The longest delay allowed, in minutes, up to a day. Returns seconds.</summary>
    public static int? DelayMinutesAsSeconds(this Cell cell) =>
        RoundedDown(cell.Number(0, TimeSpan.MinutesPerDay) * TimeSpan.SecondsPerMinute);

    /// <summary>A minimum in minutes, up to the horizon. Returns seconds.</summary>
    public static int? MinimumMinutesAsSeconds(this Cell cell) =>
        RoundedUp(cell.Number(0, MostMinutes) * TimeSpan.SecondsPerMinute);

    /// <summary>A maximum in minutes, or "off", which stands for the horizon. Returns seconds.</summary>
    public static int? MaximumMinutesAsSeconds(this Cell cell) =>
        cell.Says(Off) ? Time.Horizon : RoundedDown(cell.Number(0, MostMinutes) * TimeSpan.SecondsPerMinute);

    public static int? MinimumHoursAsSeconds(this Cell cell) =>
        RoundedUp(cell.Number(0, MostHours) * TimeSpan.SecondsPerHour);

    public static int? MaximumHoursAsSeconds(this Cell cell) =>
        RoundedDown(cell.Number(LeastMaximumHours, MostHours) * TimeSpan.SecondsPerHour);

    /// <summary>Reads a minimum and a maximum in minutes from two columns of a row. Returns seconds.</summary>
    public static (int? Least, int? Most) MinuteRangeAsSeconds(this Row row, string leastColumn, string mostColumn)
    {
        int? least = row[leastColumn].MinimumMinutesAsSeconds();
        int? most = row[mostColumn].MaximumMinutesAsSeconds();
        if (most < least)
        {
            row[mostColumn].Error("out-of-range", $"This is less than {leastColumn}.", "Correct one of the two.");
        }

        return (least, most);
    }

    private static int? RoundedUp(decimal? seconds) =>
        seconds is null ? null : (int)Math.Ceiling(Math.Round(seconds.Value, SecondDecimals));

    private static int? RoundedDown(decimal? seconds) =>
        seconds is null ? null : (int)Math.Floor(Math.Round(seconds.Value, SecondDecimals));
}
