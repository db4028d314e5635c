using System.Globalization;
using System.Text.RegularExpressions;

namespace Highball.Formats;

/// <summary>Reads a time of day as the languages of Europe write it: 7:05, 7.05, 7h05, 7 Uhr, klo 7 or 7 PM.</summary>
internal static partial class ClockText
{
    private const int HoursPerHalfDay = 12;

    /// <summary>The time; null if the text is none.</summary>
    public static ClockReading? Read(ReadOnlySpan<char> text) =>
        ReadPlain(text) is long seconds ? new ClockReading(seconds, MayBeDecimal: false) : ReadWithWords(text);

    /// <summary>Reads H:MM or H:MM:SS, which nearly every time is, without a regular expression.</summary>
    public static long? ReadPlain(ReadOnlySpan<char> text)
    {
        int colon = text.IndexOf(':');
        if (colon < 0 || !int.TryParse(text[..colon], NumberStyles.None, CultureInfo.InvariantCulture, out int hours))
        {
            return null;
        }

        long? rest = text[colon..] switch
        {
            [':', char tens, char ones] => BelowSixty(tens, ones) * TimeSpan.SecondsPerMinute,
            [':', char tens, char ones, ':', char secondsTens, char secondsOnes] => (
                BelowSixty(tens, ones) * TimeSpan.SecondsPerMinute
            ) + BelowSixty(secondsTens, secondsOnes),
            _ => null,
        };
        return (hours * TimeSpan.SecondsPerHour) + rest;
    }

    private static int? BelowSixty(char tens, char ones) =>
        tens is >= '0' and <= '5' && char.IsAsciiDigit(ones) ? ((tens - '0') * 10) + (ones - '0') : null;

    private static ClockReading? ReadWithWords(ReadOnlySpan<char> text)
    {
        Match match = text.IsEmpty ? Match.Empty : Clock().Match(text.ToString());
        if (!match.Success)
        {
            return null;
        }

        // A word such as "Uhr" shows that a number is a time of day. A unit such as "h" may also follow decimals.
        bool isTwelveHour = Has("am") || Has("pm");
        bool saysClock = isTwelveHour || Has("clock");
        string mark = match.Groups["mark"].Value;

        // Without minutes, "8" is a plain number, and "0830h" is not 830 hours.
        bool isWholeHour = (saysClock || Has("unit")) && match.Groups["hours"].Length <= 2;
        long hours = Number("hours");
        if (
            (!Has("minutes") && !isWholeHour)
            || (mark == "," && !saysClock)
            || (isTwelveHour && hours > HoursPerHalfDay)
        )
        {
            return null;
        }

        if (isTwelveHour)
        {
            hours = (hours % HoursPerHalfDay) + (Has("pm") ? HoursPerHalfDay : 0);
        }

        long seconds =
            (Number("days") * TimeSpan.SecondsPerDay)
            + (hours * TimeSpan.SecondsPerHour)
            + (Number("minutes") * TimeSpan.SecondsPerMinute)
            + Number("seconds");
        return new ClockReading(seconds, MayBeDecimal: mark == "." && !saysClock && !Has("seconds"));

        bool Has(string group) => match.Groups[group].Success;

        long Number(string group) =>
            Has(group) ? long.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;
    }

    [GeneratedRegex(
        """
            ^( (?<clock> klo | kl | kell | plkst | klokken | klockan | godz | ora | ore | alle(\s+ore)? | um | om | at
                       | à | às | a\s+las? | a\s+les | saat | ώρα | στις | la | u | v | o | ob | в | во | о | у ) \.? \s* )?
            (?<hours> [0-9]{1,9} )
            ( \s? (?<mark> [:.,] ) \s? (?<minutes> [0-5][0-9] ) ( \k<mark> (?<seconds> [0-5][0-9] ) ([.,]0+)? )? )?
            ( \s* ( (?<clock> uhr | uur | u | óra | o['’]clock )
                  | (?<unit> h | hs | hrs? | heures? | horas? | hod | hodin | godz | val | sati | ч | час(а|ов)? | год )
                  ) \.?
              (?(minutes) | ( \s* (?<minutes> [0-5][0-9] ) ( \s* (min|mn|m|perc|мин|хв|') \.? )?
                              ( \s* :? (?<= [^0-9] ) (?<seconds> [0-5][0-9] ) \s* (s|sec|с)? )? )? ) )?
            ( \s* ( (?<am> a\.?\s?m\.? | π\.?μ\.? ) | (?<pm> p\.?\s?m\.? | μ\.?μ\.? ) ) )?
            ( \s* \+ (?<days> [1-9] ) | \s* \( \+ (?<days> [1-9] ) \) )?
            $
            """,
        RegexOptions.IgnorePatternWhitespace
            | RegexOptions.ExplicitCapture
            | RegexOptions.IgnoreCase
            | RegexOptions.CultureInvariant
    )]
    private static partial Regex Clock();
}

/// <summary>A time of day as it is written.</summary>
/// <param name="Seconds">The seconds since midnight.</param>
/// <param name="MayBeDecimal">Whether the text is like 8.30, which could also be a number of hours or days.</param>
internal readonly record struct ClockReading(long Seconds, bool MayBeDecimal);
