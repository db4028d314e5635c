namespace Highball.Locomotives;

/// <summary>
/// The legs that one locomotive hauls, in ascending order. What it does between them follows from those.
/// </summary>
/// <param name="type">Its class and haul.</param>
/// <param name="start">A given locomotive's start; <see cref="Trip.None"/> in a sized fleet.</param>
/// <param name="legs">At least one.</param>
internal sealed class TripSequence(LocomotiveType type, int start, int[] legs)
{
    public LocomotiveType Type => type;

    public int Start => start;

    public int[] Legs => legs;
}

/// <summary>The objectives in their order: unhauled trains, locomotives, and empty running.</summary>
internal readonly record struct FleetScore(int Unhauled, int Used, long Metres)
{
    // The generated text would print Fleet, and its Fleet, without end.
    public override string ToString() => $"{Unhauled} unhauled, {Used} used, {Metres} m";

    /// <summary>The first two alone.</summary>
    public FleetScore Fleet => this with { Metres = 0 };

    public bool IsBetterThan(FleetScore other) =>
        (Unhauled, Used, Metres).CompareTo((other.Unhauled, other.Used, other.Metres)) < 0;
}
