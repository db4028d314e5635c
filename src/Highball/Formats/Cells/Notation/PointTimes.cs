namespace Highball.Formats;

/// <summary>
/// Decides whether times such as 8.30 are hours and minutes, as much of Europe writes them, or decimal numbers of hours
/// or days. One time such as 7.5 or 7.75 shows decimals, and one such as 7.10 shows minutes.
/// </summary>
internal sealed class PointTimes(Notation table)
{
    /// <summary>The hundredths of an hour, below 60, that times at every fifth minute are rounded to.</summary>
    private static readonly long[] UsualHundredths = [8, 17, 25, 33, 42, 50, 58];

    private Evidence? shown;
    private PointMeaning? meaning;

    /// <summary>What the times of a table show. Stronger evidence comes later, and overrules the weaker.</summary>
    private enum Evidence
    {
        None,
        MayBeDays,
        WholeHours,
        MayBeHours,
        Minutes,
        Decimals,
    }

    public PointMeaning Meaning => meaning ??= Decide();

    private Evidence Shown => shown ??= table.TimeTexts.Select(ShownIn).DefaultIfEmpty().Max();

    /// <summary>Rewrites 8.30 as 8:30 if it is certain to mean that, and leaves any other text as it is.</summary>
    public string WithColon(string text)
    {
        bool hasPoint = text.Contains('.') && ClockText.Read(text) is { MayBeDecimal: true };
        return hasPoint && Meaning == PointMeaning.Minutes ? string.Join(':', text.Split('.', 2)) : text;
    }

    private static Evidence ShownIn(string text)
    {
        if (!text.Contains('.'))
        {
            return Evidence.None;
        }

        if (ClockText.Read(text) is not ClockReading clock)
        {
            return NumberCells.Parse(text) is null ? Evidence.None : Evidence.Decimals;
        }

        if (!clock.MayBeDecimal)
        {
            return Evidence.None;
        }

        long minutes = clock.Seconds % TimeSpan.SecondsPerHour / TimeSpan.SecondsPerMinute;
        if (clock.Seconds < TimeSpan.SecondsPerHour)
        {
            return minutes == 0 ? Evidence.None : Evidence.MayBeDays;
        }

        if (minutes == 0)
        {
            return Evidence.WholeHours;
        }

        return UsualHundredths.Contains(minutes) ? Evidence.MayBeHours : Evidence.Minutes;
    }

    private PointMeaning Decide()
    {
        Evidence evidence = Shown >= Evidence.Minutes ? Shown : table.InScenario.Max(other => other.PointTimes.Shown);
        return evidence switch
        {
            Evidence.Decimals => PointMeaning.Decimals,
            Evidence.MayBeDays when !table.Numbers.HasOnlyDecimalCommas => PointMeaning.Decimals,
            Evidence.MayBeHours when !table.Numbers.HasOnlyDecimalCommas => PointMeaning.ProbablyMinutes,
            _ => PointMeaning.Minutes,
        };
    }
}

/// <summary>What follows the point in a time such as 8.30.</summary>
internal enum PointMeaning
{
    Minutes,

    /// <summary>The time is read with minutes, and the user is warned.</summary>
    ProbablyMinutes,

    /// <summary>The time is refused, because nothing shows whether it counts hours or days.</summary>
    Decimals,
}
