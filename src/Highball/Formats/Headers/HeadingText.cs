namespace Highball.Formats;

/// <summary>
/// A heading that is not one of Highball's names, taken apart into a stem and a unit. "Max speed (km/h)" could end in
/// km/h, in hours or in no unit, so every way is kept, and each column looks for the way that suits it.
/// </summary>
internal sealed class HeadingText
{
    /// <summary>"Miles per hour" and "hh:mm:ss" have the most words.</summary>
    private const int MostWordsInUnit = 3;

    /// <summary>A unit with no stem, such as "km", is less telling than any word.</summary>
    private const int RankOfBareUnit = int.MaxValue;

    private readonly List<StemAndUnit> readings = [];

    public HeadingText(string text)
    {
        List<string> words = Vocabulary.WordsOf(text);
        readings.Add(new StemAndUnit(string.Concat(words), Unit: null));
        for (int count = Math.Min(MostWordsInUnit, words.Count); count > 0; count--)
        {
            string ending = string.Concat(words[^count..]);
            MeasureUnit? unit = MeasureUnit.Named(ending);
            if (unit is null && !Vocabulary.Has("form", ending))
            {
                continue;
            }

            List<string> stem = words[..^count];
            readings.Add(new StemAndUnit(string.Concat(stem), unit));
            if (stem.Count > 1 && Vocabulary.Has("in", stem[^1]))
            {
                readings.Add(new StemAndUnit(string.Concat(stem[..^1]), unit));
            }
        }
    }

    public bool HasStem(string key) => readings.Exists(reading => reading.Stem == key);

    /// <summary>The unit that the heading ends in, if it is one that the column could be given in.</summary>
    public MeasureUnit? UnitFor(string column)
    {
        UnitMeasure? measure = MeasureUnit.OfColumn(column)?.Measure;
        return readings
            .Select(reading => reading.Unit)
            .OfType<MeasureUnit>()
            .FirstOrDefault(unit => unit.Measure == measure);
    }

    /// <summary>How well the heading names a column or a setting of a table; null if it does not.</summary>
    public HeadingFit? Fit(string table, string column)
    {
        MeasureUnit? ownUnit = MeasureUnit.OfColumn(column);
        string ownName = Spelling.Key(column);
        string ownStem = ownName[..^(ownUnit?.Symbol.Length ?? 0)];
        foreach ((string stem, MeasureUnit? unit) in readings)
        {
            // A column of times may be headed "Arrival (h)".
            bool marksTime = unit?.Symbol == "h" && Guide.Find(table, column)?.Kind == ColumnKind.Time;
            if (unit is not null && unit.Measure != ownUnit?.Measure && !marksTime)
            {
                continue;
            }

            // The stems of tonnes and max_tonnes say nothing without their unit.
            bool isOwnStem = stem == ownStem && (unit is not null || ownUnit?.Measure != UnitMeasure.Mass);
            int? rank = stem == ownName || isOwnStem ? 0 : Vocabulary.Rank($"{table}.{column}", stem);
            if (stem.Length == 0 && unit is not null && column is "length_km" or "speed_kmh")
            {
                rank = RankOfBareUnit;
            }

            if (rank is not null)
            {
                return new HeadingFit(rank.Value, marksTime ? null : unit);
            }
        }

        return null;
    }

    private sealed record StemAndUnit(string Stem, MeasureUnit? Unit);
}

/// <summary>How a heading names a column.</summary>
/// <param name="Rank">The lower, the more telling the heading is.</param>
/// <param name="Unit">The unit that the heading states; null if it states none.</param>
internal sealed record HeadingFit(int Rank, MeasureUnit? Unit);
