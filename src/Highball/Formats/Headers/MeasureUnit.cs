namespace Highball.Formats;

/// <summary>A unit that a column of lengths, speeds, durations or masses may be given in.</summary>
/// <param name="Symbol">How the unit is spelt at the end of a column's name, and in the vocabulary.</param>
/// <param name="Name">What messages call the unit.</param>
/// <param name="Measure">What the unit measures.</param>
/// <param name="Size">The unit in metres, km/h, seconds or tonnes. Each is exact by definition.</param>
internal sealed record MeasureUnit(string Symbol, string Name, UnitMeasure Measure, decimal Size)
{
    /// <summary>A converted length or speed is kept to a millionth of its unit.</summary>
    private const int Decimals = 6;

    public static readonly MeasureUnit[] All =
    [
        new("km", "km", UnitMeasure.Length, 1000),
        new("m", "metres", UnitMeasure.Length, 1),
        new("mi", "miles", UnitMeasure.Length, 1609.344m),
        new("ch", "chains", UnitMeasure.Length, 20.1168m),
        new("yd", "yards", UnitMeasure.Length, 0.9144m),
        new("ft", "feet", UnitMeasure.Length, 0.3048m),
        new("kmh", "km/h", UnitMeasure.Speed, 1),
        new("mph", "mph", UnitMeasure.Speed, 1.609344m),
        new("mps", "m/s", UnitMeasure.Speed, 3.6m),
        new("s", "seconds", UnitMeasure.Duration, 1),
        new("min", "minutes", UnitMeasure.Duration, TimeSpan.SecondsPerMinute),
        new("h", "hours", UnitMeasure.Duration, TimeSpan.SecondsPerHour),
        new("tonnes", "tonnes", UnitMeasure.Mass, 1),
        new("kg", "kg", UnitMeasure.Mass, 0.001m),
    ];

    /// <summary>The unit that one of Highball's columns or settings ends in; null if it has none.</summary>
    public static MeasureUnit? OfColumn(string column)
    {
        string lastPart = column[(column.LastIndexOf('_') + 1)..];
        return Array.Find(All, unit => unit.Symbol == lastPart);
    }

    /// <summary>The unit that a word's <see cref="Vocabulary.Key"/> stands for; null if it is no unit.</summary>
    public static MeasureUnit? Named(string key) => Array.Find(All, unit => Vocabulary.Has("unit." + unit.Symbol, key));

    /// <summary>Converts a number of this unit. A duration is not rounded here, as it becomes whole seconds.</summary>
    public decimal Convert(decimal value, MeasureUnit target)
    {
        // A number beyond this is out of every range, and must not overflow before it is refused.
        const decimal Largest = 1e20m;
        decimal converted = Math.Clamp(value, -Largest, Largest) * Size / target.Size;
        return Measure == UnitMeasure.Duration ? converted : Math.Round(converted, Decimals);
    }
}

internal enum UnitMeasure
{
    Length,
    Speed,
    Duration,
    Mass,
}
