namespace Highball.Dispatching;

/// <summary>The tunables of <see cref="FirstSchedule"/>.</summary>
internal sealed record FirstScheduleParameters
{
    public static FirstScheduleParameters Default { get; } = new();

    /// <summary>An attempt is given up after so many successive rounds in which no train gets a path.</summary>
    public int MostFailedRounds { get; init; } = 8;

    /// <summary>
    /// After a failed attempt, a stuck train moves into the first of so many equal parts of the order.
    /// </summary>
    public int OrderParts { get; init; } = 4;

    /// <summary>The longest guess at a parked train's stay, as a multiple of the longest journey.</summary>
    public double LongestGuessedStay { get; init; } = 3;

    /// <summary>A guess is a uniform random share of the longest, raised to this power to favour short stays.</summary>
    public double GuessedStayExponent { get; init; } = 2;

    /// <summary>The noise in a path search is a random power of two, with an exponent below this.</summary>
    public int NoiseBits { get; init; } = 24;

    /// <summary>The probability, after the first attempt, that a train waits as near to its start as it can.</summary>
    public double WaitEarlyChance { get; init; } = 0.5;
}
