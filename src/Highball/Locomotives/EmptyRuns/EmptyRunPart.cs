namespace Highball.Locomotives;

/// <summary>A part of an empty run that has no real path yet: a ride with a trip, or a run as a light engine.</summary>
/// <param name="Trip">The trip that is ridden with; <see cref="Locomotives.Trip.None"/> for a light engine.</param>
/// <param name="From">The index of the station where the part begins.</param>
/// <param name="To">The index of the station where the part ends.</param>
internal readonly record struct EmptyRunPart(int Trip, int From, int To)
{
    public bool IsLight => Trip == Locomotives.Trip.None;

    public EmptyRunPart Reversed() => new(Trip, To, From);
}
