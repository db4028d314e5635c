using System.Globalization;

namespace Highball.Model;

/// <summary>An instant, in whole seconds from midnight of the scenario's first day. It runs past 24:00.</summary>
public readonly record struct Time
{
    /// <summary>The last instant of any scenario, 9999:59:59. Sums of a few times still fit in 32 bits.</summary>
    internal const int Horizon = (10_000 * 3600) - 1;

    internal Time(int seconds) => Seconds = seconds;

    /// <summary>Seconds from midnight of the first day.</summary>
    public int Seconds { get; }

    /// <summary>The instant as <c>HH:MM:SS</c>, with as many hours as it takes.</summary>
    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{Seconds / 3600:00}:{Seconds / 60 % 60:00}:{Seconds % 60:00}");
}
